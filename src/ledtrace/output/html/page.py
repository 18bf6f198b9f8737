"""Decoding a capture for the report, and filling in the page."""

import os
from collections.abc import Callable

from jinja2 import Environment, PackageLoader, StrictUndefined

from ...core import VERSION, wording
from ...core.errors import LedtraceError
from ...core.events import DecodeWarning, Event
from ...core.settings import ShiftSettings
from ...engine.decoding import Decoding
from ...survey.stretch import Stretch
from ...survey.wiring import describe
from ..phrases import WordedSummary
from ..safe import printable
from .one_wire import OneWireView
from .shift import ShiftView
from .widths import Widths

_LISTED_FOR_EACH_CODE = 20
_MOST_FAULTS = 64


class Report:
    """`error` says why only part of the capture is in it, if so."""

    def __init__(self, decoding: Decoding) -> None:
        self.decoding = decoding
        self.summary = WordedSummary(decoding)
        self.error: str | None = None
        settings = decoding.settings
        self._view = (
            ShiftView(self.summary, settings)
            if isinstance(settings, ShiftSettings)
            else OneWireView(self.summary)
        )
        self._widths = Widths(decoding)
        self._warnings: dict[str, list[DecodeWarning]] = {}

    def read(self, see: Callable[[list[Event]], None]) -> None:
        try:
            for events in self.decoding.batches(self._watch):
                self.summary.add(events)
                self._view.add(events)
                for event in events:
                    if isinstance(event, DecodeWarning):
                        listed = self._warnings.setdefault(event.code, [])
                        if len(listed) < _LISTED_FOR_EACH_CODE:
                            listed.append(event)
                see(events)
        except LedtraceError as error:
            self.error = str(error)
        self._view.finish()

    def _watch(self, chunk: Stretch) -> None:
        self._view.watch(chunk)
        self._widths.watch(chunk)

    def html(self) -> str:
        decoding, summary = self.decoding, self.summary
        timebase = decoding.capture.timebase
        templates = Environment(
            loader=PackageLoader(__package__),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        templates.filters["printable"] = printable
        templates.globals |= {"plural": wording.plural, "duration": wording.duration}
        grade, verdict = summary.verdict(self.error)
        faults = summary.fault_lines()
        return templates.get_template(f"{decoding.settings.chip.bus}.html").render(
            version=VERSION,
            name=os.path.basename(os.path.normpath(decoding.path)),
            chip=decoding.settings.chip,
            timebase=timebase,
            rate=wording.frequency(timebase.rate) if timebase else "no sample rate",
            length=summary.how_long(decoding.end),
            axis=[
                summary.how_long(decoding.end * quarter / 4) if quarter else "0"
                for quarter in range(5)
            ],
            wiring=describe(decoding.capture, decoding.wiring),
            roles=decoding.wiring,
            notes=decoding.capture.notes,
            error=self.error,
            grade=grade,
            verdict=verdict[0].upper() + verdict[1:],
            faults=faults[:_MOST_FAULTS],
            more_faults=max(len(faults) - _MOST_FAULTS, 0),
            summary=summary,
            warnings=self._warnings,
            view=self._view,
            timeline=self._view.timeline(),
            histograms=self._widths.histograms(),
        )
