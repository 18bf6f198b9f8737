"""The "LED shift register" analyzer: a chain's events as results."""

from __future__ import annotations

from .analyzer import Analyzer, finding_result, result, warning_result
from .core import wording
from .core.chips import find_chip
from .core.errors import LedtraceError
from .core.events import DecodeWarning, Event, Fault, Latch, ModeSwitch, Readback
from .core.settings import ShiftSettings, configure
from .core.shift.burst import Burst
from .core.shift.currents import drives_outputs
from .frames import Input
from .shift_bus import SETUP, Bus
from .shift_parallel import ParallelInput
from .shift_spi import SpiInput
from .timeline import Result


class ShiftRegister(Analyzer):
    def start(self, first: Input) -> None:
        # Logic 2 shows every setting for every chip, so those of other chips are passed over.
        taken = find_chip(self.chip).options
        settings = configure(self.chip, **{k: v for k, v in self.options.items() if k in taken})
        assert isinstance(settings, ShiftSettings)
        self._width = settings.width
        self._bus = Bus(settings, self._show)
        self._readback: list[Result] = []
        self._crowded = False
        self._input: ParallelInput | SpiInput
        if first.is_parallel():
            self._input = ParallelInput(self._bus)
        elif settings.chip.transparent:
            raise LedtraceError(f"SPI cannot see the {self.chip}'s clocks under LE. {SETUP}")
        else:
            self._input = SpiInput(self._bus)

    def feed(self, frame: Input) -> None:
        self._input.feed(frame)

    def _show(self, events: list[Event], burst: Burst, start: int, until: int) -> None:
        """Events of `burst`. Those of its latch are placed from `start` to `until`."""
        results = []
        spans = {}
        inferred = self._bus.inferred
        for event in events:
            if isinstance(event, Readback):
                for chip, word in reversed(list(enumerate(event.words))):
                    if word is not None:
                        spans[chip] = burst.read_span(chip, self._width, event.words)
                        self._readback.append(self._read(event, chip, spans[chip]))
            elif isinstance(event, Fault):
                span = spans.get(event.chip, (event.start, event.end))
                self._readback.append(self._fault(event, span))
            elif isinstance(event, Latch):
                results += self._words(event, burst, (start, until))
                text = f"Latch{' (inferred)' if inferred else ''}: {wording.latch_facts(event)}"
                le_clocks = event.le_clocks if self._bus.sees_le_clocks else None
                fields = {"clocks": event.clocks, "le_clocks": le_clocks, "inferred": inferred}
                results.append(result(start, until, "latch", text, **fields))
            elif isinstance(event, ModeSwitch):
                results.append(self._mode(event, start, until))
            elif isinstance(event, DecodeWarning):
                remark = " (the latch is inferred)" if inferred else ""
                results.append(warning_result(event, start, until, remark))
        # What explains a fault may not be given until the latch.
        for finding in self.findings.add(events + self._bus.chain.warnings_so_far()):
            if finding.fault:
                span = spans.get(finding.fault.chip, (finding.start, finding.end))
                self._readback.append(finding_result(finding, *span))
            else:
                results.append(finding_result(finding, start, until))
        if results and self._bus.note:
            results.append(result(start, until, "note", self._bus.note))
            self._bus.note = ""
        if results:
            self.timeline.place(self._sharing(results), until)
            self._readback = []
            self._crowded = False
        elif self._bus.unending and any(held.type == "fault" for held in self._readback):
            # No latch may follow, so show them now, and leave half of the burst for its words.
            half = burst.span(0, max(burst.count // 2, 1))
            self.timeline.place(
                [held._replace(start=half[0], end=half[1]) for held in self._readback]
            )
            self._readback = []
            self._crowded = True

    def _sharing(self, results: list[Result]) -> list[Result]:
        """A chip's word, readback and faults are on the same clocks, and divide them."""
        slots = {r.data["chip"]: r[:2] for r in results if r.type == "word"}
        for held in self._readback:
            start, end = slots.get(held.data["chip"], held[:2])
            results.append(held._replace(start=start, end=end))
        return results

    def _words(self, latch: Latch, burst: Burst, fallback: tuple[int, int]) -> list[Result]:
        results = []
        spans = burst.word_spans(len(latch.words), self._width)
        for chip, word in reversed(list(enumerate(latch.words))):
            span = spans[chip] or fallback
            if self._crowded:
                span = burst.span(0, burst.count)
            value = wording.hex_word(word, self._width)
            text = f"Chip {chip}: {value}"
            current = latch.current_ma[chip] if latch.current_ma else None
            gain = latch.gain_percent[chip] if latch.gain_percent else None
            lit = wording.outputs(word) if drives_outputs(latch) else None
            if lit and word is not None:
                text += f", on: {lit}"
            if latch.gain_percent:
                text += f", gain {wording.chip_gain(gain, current)}"
            text += wording.doubt(latch.reason)
            results.append(
                result(
                    *span,
                    "word",
                    text,
                    chip=chip,
                    word=value,
                    outputs=lit,
                    gain_percent=gain,
                    current_ma=current,
                    inferred=self._bus.inferred or self._bus.unseen,
                )
            )
        return results

    def _read(self, readback: Readback, chip: int, span: tuple[int, int]) -> Result:
        value = wording.hex_word(readback.words[chip], self._width)
        inferred = self._bus.sdo.inferred(chip == len(readback.words) - 1)
        text = f"Chip {chip} read back: {value}{' (inferred)' if inferred else ''}"
        return result(*span, "readback", text, chip=chip, readback=value, inferred=inferred)

    @staticmethod
    def _fault(fault: Fault, span: tuple[int, int]) -> Result:
        return result(
            *span,
            "fault",
            wording.fault(fault.chip, fault.output, fault.kind, fault.reason),
            chip=fault.chip,
            output=fault.output,
            kind=fault.kind,
            certain=fault.certain,
            reason=fault.reason,
        )

    def _mode(self, switch: ModeSwitch, start: int, end: int) -> Result:
        inferred = self._bus.method_doubts[switch.method]
        text = f"Mode{' (inferred)' if inferred else ''}: "
        text += wording.mode_switch(switch.mode, switch.method)
        fields = {"mode": switch.mode, "method": switch.method, "inferred": inferred}
        return result(start, end, "mode", text, **fields)
