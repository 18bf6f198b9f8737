"""Lines of a clocked bus that can look like one-wire bits, and how their neighbours give them away.

A clock at 800 kHz in bursts of 48 is just like two white pixels, and so is data of 0xAAAA. Only a
neighbour that keeps time with the line can show that. A UART or a fan beside it shows nothing.
"""

from ..readers.capture import NO_EDGES
from .line import Line, Signals, share
from .one_wire_line import Lines, PulseLine
from .shift.beat import Beat
from .shift.clock import Clock
from .shift.data import DataMotion
from .usual import Names

_SAME_PACE = 1.5  # data has at least twice its clock's period; another strip has about the same
_SPI_PERIODS_NS = (1100, 1850)  # of an SPI port's bits, as slow as the WS281x datasheets allow
_LEAST_SPI_CLOCKS = 2.5  # an SPI port takes three or more for a bit; data of 0x55 takes two
_SPLIT_HIGHS = 0.25  # of the highs; data has none that is shorter than a clock, but for spikes
_BUSIEST_DATA = 0.75  # of its clock's edges; SPI's bits have two in six, and a copy has all
_WHOLE_BYTES = 0.9  # of the clocks that a latch cuts; a first or a last burst may be cut
_EDGES_A_BURST = 4  # two pulses of a latch
_BYTE = 8


class Neighbours:
    """The `signals` of all channels that move, of which some were read as `lines` of bits."""

    def __init__(self, signals: Signals, lines: Lines, names: Names) -> None:
        self._signals = signals
        self._lines = lines
        self._names = names
        self._clocks: dict[int, Clock] = {}

    def give_away(self, place: int) -> bool:
        """Whether they show a line to be a shift register's clock, or its data."""
        line = self._lines[place]
        others = [x for x in self._signals.lines if not _has_its_pace(self._lines.get(x), line)]
        faster = [x for x in others if _is_faster_clock(self._lines.get(x), line)]
        clocks = [x for x in faster if self._is_data_of(place, clock=x)]
        if any(_is_plain_data(line, self._lines[clock]) for clock in clocks):
            return True
        if line.is_unmistakable():
            return False
        if place in self._names.of_role("clk"):
            return True
        if any(self._is_data_of(other, clock=place) for other in others if other not in clocks):
            return True
        if clocks and line.is_plain() and not line.has_period(*_SPI_PERIODS_NS):
            return True  # a repeating pattern, and no SPI port's bits
        if place in self._names.of_role("din"):
            return False
        # A clock with constant data still has its latch. A strip may have one such neighbour too:
        # a trigger pin, or the select line of an SPI port.
        latches = [other for other in others if self._is_latch_of(other, clock=place)]
        return len(latches) >= (1 if line.is_like_a_clock() and not clocks else 2)

    def _beat(self, clock: int, latch: Line) -> Beat:
        if clock not in self._clocks:
            self._clocks[clock] = Clock(self._signals.lines[clock], self._signals)
        return Beat(self._clocks[clock], latch, _BYTE)

    def _is_data_of(self, place: int, clock: int) -> bool:
        lines = self._signals.lines
        if len(lines[place].edges) > _BUSIEST_DATA * len(lines[clock].edges):
            return False
        unlatched = self._beat(clock, Line(0, NO_EDGES))
        return DataMotion(unlatched, lines[place]).keeps_to_the_clock

    def _is_latch_of(self, place: int, clock: int) -> bool:
        line = self._signals.lines[place]
        beat = self._beat(clock, line)
        frames = len(self._lines[clock].frames.firsts)
        if not frames < len(line.edges) <= _EDGES_A_BURST * (beat.burst_count + 1):
            return False
        return beat.follows_steadily and (beat.whole_share >= _WHOLE_BYTES or beat.marks_pauses)


def _is_faster_clock(other: PulseLine | None, line: PulseLine) -> bool:
    if other is None or not other.is_plain():
        return False
    is_busier = len(other.pulses.highs) > len(line.pulses.highs)
    is_too_fast_for_bits = not len(other.pulses.highs)  # all its pulses are glitches
    return other.period < line.period and (is_busier or is_too_fast_for_bits)


def _is_plain_data(line: PulseLine, clock: PulseLine) -> bool:
    """Whether a line's highs last whole clocks, and come too often to be bits made of them."""
    are_split = line.pulses.highs < clock.period - line.pulses.timebase.slack
    return share(are_split) < _SPLIT_HIGHS and line.period < _LEAST_SPI_CLOCKS * clock.period


def _has_its_pace(other: PulseLine | None, line: PulseLine) -> bool:
    """Whether both may be strips."""
    if other is None or not line.period / _SAME_PACE < other.period < line.period * _SAME_PACE:
        return False
    return other is line or other.shows_bits()
