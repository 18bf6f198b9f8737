"""Differences between two one-wire senders: widths, reset, length and gain."""

from ...core.one_wire.layout import gain_word
from ...core.one_wire.record import OneWireRecord
from ...core.settings import OneWireSettings
from ...core.timing import Timebase
from ...core.wording import duration, gain_levels, plural
from .result import Comparison, Range
from .side import Side, common_lanes

# Two units' oscillators, and two probes' thresholds, make widths differ by less than this share.
_WIDTH_LEEWAY = 0.05
# The wait between frames also takes in whatever else the firmware does.
_RESET_LEEWAY = 0.15
_WIDTHS = ("A zero is high for", "A one is high for", "A bit lasts")  # as the record has them


class _Lane:
    def __init__(self, side: Side, index: int) -> None:
        record, settings = side.decoding.records[index], side.decoding.settings
        assert isinstance(record, OneWireRecord) and isinstance(settings, OneWireSettings)
        assert side.timebase
        self.record = record
        self.chip = settings.chip
        self.timebase: Timebase = side.timebase

    def resets_ns(self) -> Range:
        slack, record = self.timebase.slack, self.record
        return Range(
            self.timebase.ns(record.shortest_reset - slack),
            self.timebase.ns(record.longest_reset + slack),
        )

    def gains(self) -> list[str]:
        words = self.record.gain_words.counts
        return [gain_levels(gain_word(self.chip, word)[0], None) for word in words]


def compare_one_wire(a: Side, b: Side, result: Comparison) -> None:
    lanes = common_lanes(a, b)
    for index_a, index_b in lanes:
        lane_a, lane_b = _Lane(a, index_a), _Lane(b, index_b)
        where = f" (lane {a.decoding.lanes()[index_a]})" if len(lanes) > 1 else ""
        for compare in (_compare_widths, _compare_resets, _compare_lengths, _compare_gains):
            compare(lane_a, lane_b, where, result)


def _compare_widths(a: _Lane, b: _Lane, where: str, result: Comparison) -> None:
    for words, in_a, in_b in zip(_WIDTHS, a.record.widths, b.record.widths, strict=True):
        if in_a and in_b:
            range_a, range_b = (
                Range(in_a.least_ns, in_a.most_ns),
                Range(in_b.least_ns, in_b.most_ns),
            )
            differs = range_a.is_apart_from(range_b, _WIDTH_LEEWAY)
            message = f"{words} {duration(in_a.ns)} in A, and {duration(in_b.ns)} in B{where}"
            result.add("widths", differs, round(in_a.ns), round(in_b.ns), message)


def _compare_resets(a: _Lane, b: _Lane, where: str, result: Comparison) -> None:
    if not (a.record.longest_reset and b.record.longest_reset):
        result.not_compared.append(f"The reset{where}: that takes two frames in each capture.")
        return
    differs = a.resets_ns().is_apart_from(b.resets_ns(), _RESET_LEEWAY)
    in_a, in_b = a.timebase.ns(a.record.shortest_reset), b.timebase.ns(b.record.shortest_reset)
    message = f"The shortest reset lasts {duration(in_a)} in A, and {duration(in_b)} in B{where}"
    result.add("reset", differs, round(in_a), round(in_b), message)


def _compare_lengths(a: _Lane, b: _Lane, where: str, result: Comparison) -> None:
    in_a, in_b = a.record.usual_bits, b.record.usual_bits
    if not (in_a and in_b):
        result.not_compared.append(f"The length{where}: that takes a whole frame in each capture.")
        return
    differs = in_a not in b.record.lengths.counts and in_b not in a.record.lengths.counts
    message = f"A frame has {plural(in_a, 'bit')} in A, and {in_b:,} in B{where}"
    result.add("length", differs, in_a, in_b, message)


def _compare_gains(a: _Lane, b: _Lane, where: str, result: Comparison) -> None:
    """Two parts of one fade share no gain either, so one of the senders must keep to its own."""
    in_a, in_b = a.gains(), b.gains()
    if not (in_a and in_b):
        return
    if not set(in_a).isdisjoint(in_b) or min(len(in_a), len(in_b)) == 1:
        differs = set(in_a).isdisjoint(in_b)
        message = f"The gain is {_gain_text(in_a)} in A, and {_gain_text(in_b)} in B{where}"
        result.add("gain", differs, in_a, in_b, message)
    else:
        result.not_compared.append(f"The gain{where}: it changes in both captures.")


def _gain_text(gains: list[str]) -> str:
    return gains[0] if len(gains) == 1 else f"{gains[0]} at first"
