"""The two Logic 2 analyzers. README.md has their set-ups.

Logic 2 gives settings no defaults, so the first choice, 0 and "" mean automatic. Saved captures
hold these settings by name and by choice: rename none of them, and add no setting.
"""

from __future__ import annotations

from ledtrace_hla.analyzer import Analyzer, whole
from ledtrace_hla.core.chips import ONE_WIRE_CHIPS
from ledtrace_hla.one_wire import OneWire
from ledtrace_hla.shift import ShiftRegister
from saleae.analyzers import (
    AnalyzerFrame,
    ChoicesSetting,
    HighLevelAnalyzer,
    NumberSetting,
    StringSetting,
)

CHIPS_LABEL = "Chips in the chain (0: from the data)"


def _result_types(names: str) -> dict[str, dict[str, str]]:
    return {name: {"format": "{{{data.text}}}"} for name in names.split()}


def _decode(analyzer: Analyzer, frame: AnalyzerFrame) -> list[AnalyzerFrame] | None:
    return [AnalyzerFrame(*fields) for fields in analyzer.decode(frame)] or None


class LedShiftRegister(HighLevelAnalyzer):  # type: ignore[misc]
    chip = ChoicesSetting(label="Chip", choices=("DM13C", "DM11C", "SE13C", "SM16237", "74HC595"))
    chips = NumberSetting(label=CHIPS_LABEL, min_value=0, max_value=100000)
    mode = ChoicesSetting(label="Detection mode at the start", choices=("open", "short"))
    rext = NumberSetting(label="Rext in ohms (0: unknown)", min_value=0, max_value=10000000)
    assume_commands = ChoicesSetting(
        label="SM16237: assume 3/11/12-clock commands", choices=("no", "yes")
    )
    gain_clocks = NumberSetting(
        label="SM16237: clocks under LE that write gain (0: unknown)", min_value=0, max_value=1000
    )
    gain_bit = NumberSetting(label="SM16237: bit that holds G0", min_value=0, max_value=11)

    result_types = _result_types("word readback fault mode latch warning setup finding note")

    def __init__(self) -> None:
        self._analyzer = ShiftRegister(
            "shift" if self.chip == "74HC595" else self.chip,
            chips=whole(self.chips),
            mode=self.mode,
            rext=self.rext or None,
            assume_commands=self.assume_commands == "yes",
            gain_clocks=whole(self.gain_clocks),
            gain_bit=(whole(self.gain_bit) or 0) if self.gain_clocks else None,
        )

    def decode(self, frame: AnalyzerFrame) -> list[AnalyzerFrame] | None:
        return _decode(self._analyzer, frame)


class LedOneWire(HighLevelAnalyzer):  # type: ignore[misc]
    chip = ChoicesSetting(label="Chip", choices=tuple(chip.name for chip in ONE_WIRE_CHIPS))
    chips = NumberSetting(label=CHIPS_LABEL, min_value=0, max_value=60000)
    order = StringSetting(label="Colour order, such as GRBW (empty: the chip's)")
    invert = ChoicesSetting(label="Inverted line (Simple Parallel only)", choices=("no", "yes"))
    threshold_ns = NumberSetting(
        label="Shortest high of a 1, in ns (0: measure it)", min_value=0, max_value=10000
    )
    reset_us = NumberSetting(
        label="Shortest reset, in us (0: the chip's)", min_value=0, max_value=1000000
    )

    result_types = _result_types("pixel gain frame warning setup finding")

    def __init__(self) -> None:
        self._analyzer = OneWire(
            self.chip,
            chips=whole(self.chips),
            order=(self.order or "").strip() or None,
            invert=self.invert == "yes",
            threshold_ns=self.threshold_ns or None,
            reset_us=self.reset_us or None,
        )

    def decode(self, frame: AnalyzerFrame) -> list[AnalyzerFrame] | None:
        return _decode(self._analyzer, frame)
