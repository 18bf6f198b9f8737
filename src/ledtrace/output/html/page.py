"""Decoding a capture for the report, and filling in the page."""

import os
from collections.abc import Callable

from jinja2 import Environment, PackageLoader, StrictUndefined

from ...core import VERSION, wording
from ...core.errors import LedtraceError
from ...core.events import DecodeWarning, Event
from ...core.settings import ShiftSettings
from ...core.timing import Timebase
from ...diagnosis.coverage import Coverage
from ...diagnosis.facts import Facts
from ...diagnosis.finding import Diagnosis, listed
from ...diagnosis.panel_findings import scan_lines
from ...diagnosis.verdict import diagnose
from ...diagnosis.widths import Widths
from ...engine.decoding import Decoding
from ...engine.run import Run
from ...survey.stretch import Stretch
from ...survey.wiring import describe
from .. import phrases
from ..safe import printable
from .histograms import histograms
from .one_wire import OneWireView
from .shift import ShiftView

_LISTED_FOR_EACH_CODE = 20
_BUSES = {"shift": "shift registers", "one-wire": "one-wire LEDs"}


class Report:
    """`error` says why only part of the capture is in it, if so."""

    def __init__(self, decoding: Decoding) -> None:
        self.decoding = decoding
        self.error: str | None = None
        self._facts = Facts(decoding)
        settings = decoding.settings
        self._view = (
            ShiftView(self._facts, settings)
            if isinstance(settings, ShiftSettings)
            else OneWireView(decoding, settings.chip)
        )
        self._widths = Widths(decoding)
        self._warnings: dict[str, list[DecodeWarning]] = {}

    def read(self, see: Callable[[list[Event | Run]], None]) -> Diagnosis:
        try:
            for items in self.decoding.runs(self._watch):
                self._facts.add(items)
                self._view.add(items)
                for item in items:
                    if isinstance(item, DecodeWarning):
                        firsts = self._warnings.setdefault(item.code, [])
                        if len(firsts) < _LISTED_FOR_EACH_CODE:
                            firsts.append(item)
                see(items)
        except LedtraceError as error:
            self.error = str(error)
        self._view.finish()
        return diagnose(self._facts, self.error)

    def _watch(self, stretch: Stretch) -> None:
        for watcher in (self._facts, self._view, self._widths):
            watcher.watch(stretch)

    def html(self, diagnosis: Diagnosis) -> str:
        decoding, timebase = self.decoding, self.decoding.capture.timebase
        templates = Environment(
            loader=PackageLoader(__package__),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            optimized=False,  # each template runs once
        )
        templates.filters["printable"] = printable
        templates.filters["sentence"] = lambda text: printable(text[:1].upper() + text[1:])
        templates.globals |= {
            "plural": wording.plural,
            "duration": wording.duration,
            "phrases": phrases,
            "listed": listed,
        }
        quarters = [phrases.time_in_page(timebase, decoding.end * n / 4) for n in range(1, 5)]
        # The limits of all the chips that fit would contradict each other, and are left out.
        limits = decoding.settings.chip.limits if decoding.named else ()
        return templates.get_template(f"{decoding.settings.chip.bus}.html").render(
            version=VERSION,
            name=os.path.basename(os.path.normpath(decoding.path)),
            chip=decoding.settings.chip,
            timebase=timebase,
            rate=_rate(timebase),
            chips=decoding.settings.chip.name if decoding.named else _BUSES[decoding.survey.bus],
            scan_lines=scan_lines(self._facts),
            axis=["0", *quarters],
            wiring=describe(decoding.capture, decoding.wiring),
            roles=decoding.wiring,
            notes=[f"{note}." for note in (decoding.assumed, *decoding.capture.notes) if note],
            diagnosis=diagnosis,
            facts=self._facts,
            limits=limits,
            judged=list(filter(Coverage(self._facts).judges, limits)),
            warnings=self._warnings,
            view=self._view,
            histograms=histograms(self._widths, limits, timebase),
        )


def _rate(timebase: Timebase | None) -> str:
    if not timebase:
        return "with no sample rate"
    return f"at {wording.frequency(timebase.rate)}" if timebase.slack else "with exact times"
