"""What a capture amounts to. The text output ends with it, and the report leads with it."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from ..core.events import DecodeWarning, Event, Fault, Frame, Latch, Readback
from ..core.settings import ShiftSettings
from ..core.wording import duration, frequency, plural
from ..engine.decoding import Decoding

# These say what the capture missed, and nothing about the board.
HARMLESS = ("cut-off",)


@dataclass
class FaultyLed:
    first: Fault
    seen: int = 0
    certain: int = 0


@dataclass
class Warned:
    first: DecodeWarning
    cases: int = 0
    events: int = 0


@dataclass
class Broken:
    """A datasheet limit, with the worst that was measured against it."""

    wanted: str
    first: DecodeWarning
    worst_ns: float = 0
    excess: float = -1
    cases: int = 0


class Summary:
    def __init__(self, decoding: Decoding) -> None:
        self.decoding = decoding
        self.counts: Counter[str] = Counter()
        self.faults: dict[tuple[int, int, str], FaultyLed] = {}
        self.warnings: dict[str, Warned] = {}
        self.broken: dict[str, Broken] = {}
        self.chips = 0
        self.tests_read = 0
        self.sdo_was_low = False
        self.current_ma: float | None = None

    def add(self, events: list[Event]) -> None:
        for event in events:
            self.counts[event.type] += 1
            if isinstance(event, Latch):
                self.chips = len(event.words)
                if event.current_ma and not event.gain_percent:
                    self.current_ma = event.current_ma[0]
            elif isinstance(event, Frame):
                self.chips = max(self.chips, len(event.pixels))
            elif isinstance(event, Readback):
                self.tests_read += bool(event.detection)
                ones = (1 << getattr(self.decoding.settings, "width", 0)) - 1
                self.sdo_was_low = self.sdo_was_low or bool(set(event.words) - {ones, None})
            elif isinstance(event, Fault):
                key = (event.chip, event.output, event.kind)
                faulty = self.faults.setdefault(key, FaultyLed(event))
                faulty.seen += 1
                faulty.certain += event.certain
            elif isinstance(event, DecodeWarning):
                self._add_warning(event)

    def _add_warning(self, event: DecodeWarning) -> None:
        warned = self.warnings.setdefault(event.code, Warned(event))
        warned.cases += event.count
        warned.events += 1
        breaches: list[Any] = event.limits or []
        for breach in breaches:
            limit = next(x for x in self.decoding.settings.chip.limits if x.name == breach["name"])
            broken = self.broken.setdefault(limit.name, Broken(limit.wanted(), event))
            broken.cases += breach["count"]
            if limit.excess(breach["measured_ns"]) > broken.excess:
                broken.worst_ns = breach["measured_ns"]
                broken.excess = limit.excess(broken.worst_ns)

    def verdict(self, error: str | None) -> tuple[str, str]:
        """A grade ("bad", "doubt" or "good"), and the finding in a line."""
        if error:
            return "doubt", "only part of the capture was decoded; there: " + self.verdict(None)[1]
        certain = {key[:2] for key, faulty in self.faults.items() if faulty.certain}
        doubtful = {key[:2] for key in self.faults} - certain
        codes = [code for code in self.warnings if code not in HARMLESS]
        parts = [plural(len(certain), "faulty LED")] if certain else []
        parts += [plural(len(doubtful), "suspect LED")] if doubtful else []
        parts += ["warnings: " + ", ".join(codes)] if codes else []
        if parts:
            return "bad" if certain else "doubt", "; ".join(parts)
        if not self.counts["latch"] + self.counts["frame"]:
            return "doubt", "nothing was latched"
        if self.tests_read and self.sdo_was_low:
            return "good", "no faulty LED among those tested"
        return "good", "no broken rule seen"

    def caveats(self) -> list[str]:
        """What this capture cannot tell."""
        settings, timebase = self.decoding.settings, self.decoding.capture.timebase
        notes = []
        if isinstance(settings, ShiftSettings) and settings.chip.detects:
            if "sdo" not in self.decoding.wiring:
                notes.append("SDO was not probed, so the LED tests' results were not seen.")
            elif not self.tests_read:
                notes.append(
                    "No LED test was read back: one needs a latch with OE low, then clocks."
                )
            elif not self.sdo_was_low:
                notes.append("SDO was never low, and a line stuck high would hide every fault.")
            if self.faults and settings.mode == "open":
                notes.append(
                    "Detection is taken to start in open mode, as after power-on (--mode)."
                )
        elif isinstance(settings, ShiftSettings) and settings.chip.gain_scale:
            notes.append("No LED faults are reported: the datasheet omits how they are read.")
        limits = settings.chip.limits
        if not limits:
            notes.append("No timing limits are checked for this chip.")
        elif timebase is None:
            notes.append("No timing was checked: the file has no sample rate (give --samplerate).")
        elif coarse := [x for x in limits if not x.checkable(timebase)]:
            notes.append(
                f"{frequency(timebase.rate / max(timebase.slack, 1))} is too coarse to check these "
                "minimums: " + ", ".join(f"{x.name} {duration(x.min_ns)}" for x in coarse) + "."
            )
        return notes
