"""The link layer of the CLK/SDI/LE bus, an edge at a time. It knows wires and no chips.

Within one sample, SDI and OE take their new values first, then comes CLK's edge, then LE's.
SDO moves some 20 ns after CLK rises, often within the same sample, so it is read a sample before.
If CLK's probe lags, SDO seems to move just before the clock, and is read where it was still.
"""

from collections.abc import Sequence
from operator import sub

from ..chips.shift_measures import Measure
from ..timing import LONG_AGO, Spans, tally
from .clk_pulses import ClkPulses
from .floating import FloatingLe
from .leading import Leading
from .link_rules import MEASURES, NEAR_LE, is_just_before

MOST_GATHERED = 256  # clocks, so that a long burst is shown as it comes
_FEWEST_AT_ONCE = 4  # fewer clocks are quicker one by one


class Sink:
    """What both forms of the link tell."""

    def clocks(self, times: "Sequence[int]", sdi: str, sdo: str, spans: Spans) -> None:
        """Rising clocks with no LE edge among them, and the bits at them ("" without SDO).

        `spans` holds those that `shortest_spans` asks for, and the clocks that shared their
        sample with an edge of SDI or LE. It may come with no clocks.
        """

    def address(self, row: "int | None", shown: "int | None") -> None:
        """The row at the LE rise that is told next, and the first that its data lights."""

    def le_edge(self, tick: int, clk: int, oe: "int | None") -> None:
        """LE moved, with CLK and OE at these levels. OE is None if it is not probed."""


class ShiftLink:
    """Call the edge methods in time order, and within a sample in the order they stand here.

    `oe` is OE's level, and `lit` says whether it has been low so far, or is not probed.
    If it `learns`, it finds out as it goes whether SDI and LE lead the clock; see `leading`.
    """

    def __init__(
        self, sink: Sink, least: "dict[str, int]", oe: "int | None", learns: bool = False
    ) -> None:
        self.oe = oe
        self.lit = not oe
        self.needs_oe_edges = Measure.OE_LOW in least
        self._sink = sink
        self._least = dict.fromkeys(list(MEASURES) + list(NEAR_LE) + [Measure.SDI_LATE], 0)
        self._least.update(least)
        # Spans of at least so many ticks need no closer look.
        self._plain_period = least[Measure.CLK_PERIOD]
        self._plain_setup = max(self._least[Measure.SDI_SETUP], 1)
        self._plain_hold = max(self._least[Measure.SDI_HOLD], self._least[Measure.SDI_LATE])
        # What is known of the sender.
        self._floating = FloatingLe(least[Measure.LE_NOISE])
        self._sdi_leading = Leading() if learns else None
        self._le_leading = Leading() if learns else None
        # The latest edge of each kind, and CLK's latest pulses.
        self._rise = self._fall = self._sdi_moved = LONG_AGO
        self._sdo_moved = self._sdo_moved_before = LONG_AGO
        self._le_moved = self._le_rose = self._oe_fell = self._row_moved = LONG_AGO
        self._highs = ClkPulses(Measure.CLK_HIGH, least)
        self._lows = ClkPulses(Measure.CLK_LOW, least)
        # What has been gathered for the sink, after so many clocks that it has been `told`.
        self._told = 0
        self._times = []  # type: list[int]
        self._sdi = self._sdo = ""
        self._spans = {}  # type: Spans

    def needs_sdi_edges(self) -> bool:
        """If not, those that come with CLK low, or with its fall, may go untold."""
        can_time_them = self._least[Measure.SDI_SETUP] or self._least[Measure.SDI_HOLD]
        return bool(can_time_them or self._sdi_leading)

    def row_edge(self, tick: int) -> None:
        if self._row_moved < self._le_rose:
            self._measure(Measure.ROW_TIE, self._le_rose, tick)
        self._row_moved = tick

    def sdi_edge(self, tick: int, clk: int = 0) -> None:
        """`clk` is CLK's level in that sample."""
        self._sdi_moved = tick
        if self._sdi_leading:
            self._sdi_leading.edge(tick - self._rise)
        if tick - self._rise < self._plain_hold:
            if clk:
                self._measure(Measure.SDI_LATE, self._rise, tick)
            self._measure(Measure.SDI_HOLD, self._rise, tick)

    def oe_edge(self, tick: int, level: int) -> None:
        """Unless `needs_oe_edges`, those long after LE's rise may be told late, or in part."""
        self.oe = level
        if level:
            self._measure(Measure.OE_LOW, self._oe_fell, tick)
            self._measure(Measure.DETECTION, self._le_rose, tick)
            return
        if self._oe_fell < self._le_rose:
            self._measure(Measure.OE_TIE, self._le_rose, tick)
        self._oe_fell = tick
        self.lit = True

    def clk_fall(self, tick: int) -> None:
        if self._fall < self._le_rose:
            self._measure(Measure.FALL_TIE, self._le_rose, tick)
        self._fall = tick
        if self._rise > 0:
            self._highs.add(self._rise, tick - self._rise, self._spans)

    def clk_rise(self, tick: int, sdi: str, sdo: str) -> None:
        """`sdo` is SDO's level in the sample before."""
        if len(self._times) >= MOST_GATHERED:
            self.flush()
        if tick - self._rise < self._plain_period:
            self._measure(Measure.CLK_PERIOD, self._rise, tick)
        if self._fall > self._rise:
            self._lows.add(self._fall, tick - self._fall, self._spans)
        if self._sdi_leading:
            self._learn(tick)
        if tick - self._sdi_moved < self._plain_setup:
            self._short_setup(tick)
        if self._sdo_moved > self._fall and self._sdo_is_early(tick):
            sdo = "0" if sdo == "1" else "1"
        self._rise = tick
        self._times.append(tick)
        self._sdi += sdi
        self._sdo += sdo

    def clk_run(self, rises: "list[int]", falls: "list[int]", sdi: str, sdo: str) -> None:
        """As `clk_rise` and `clk_fall`, for many in a row with no other edge told among them.

        Only the first clock is next to another line's edge, so the others are taken at once,
        unless a pulse among them is short.
        """
        if falls and (not rises or falls[0] < rises[0]):
            self.clk_fall(falls[0])
            falls = falls[1:]
        for clock, rise in enumerate(rises):
            if clock == 1 and self._take_at_once(rises[1:], falls[1:], sdi[1:], sdo[1:]):
                return
            self.clk_rise(rise, sdi[clock], sdo[clock : clock + 1])
            if clock < len(falls):
                self.clk_fall(falls[clock])

    def sdo_edge(self, tick: int) -> None:
        """Only those that come after CLK's fall are needed."""
        self._sdo_moved_before, self._sdo_moved = self._sdo_moved, tick

    def le_edge(self, tick: int, level: int, clk: int) -> None:
        if self._floating.is_noise(tick, level, self._told + len(self._times)):
            if level:
                tally(self._spans, Measure.LE_NOISE, tick, 0)
            return
        self._le_moved = tick
        if self._le_leading:
            self._le_leading.edge(tick - self._rise)
        if level:
            self._le_rises(tick)
        if tick == self._rise:
            if self._le_leading:
                self._le_leading.clock(0)
            if self._le_leading and self._le_leading.leads() and self._times:
                self._le_before_the_clock(tick)
                return
            tally(self._spans, Measure.LE_TIE, tick, 0)
        self.flush()
        self._sink.le_edge(tick, clk, self.oe)

    def flush(self) -> None:
        """Hand on what has been gathered. Call it when the clock rests, and at the end."""
        if self._times or self._spans:
            self._told += len(self._times)
            gathered = (self._times, self._sdi, self._sdo, self._spans)
            self._times, self._sdi, self._sdo, self._spans = [], "", "", {}
            self._sink.clocks(*gathered)

    def _take_at_once(self, rises: "list[int]", falls: "list[int]", sdi: str, sdo: str) -> bool:
        """Return whether the clocks were plain enough for it."""
        if len(rises) < _FEWEST_AT_ONCE or rises[0] - self._sdi_moved < self._plain_setup:
            return False
        highs = list(map(sub, falls, rises))
        lows = list(map(sub, rises, [self._fall] + falls))
        high_lengths, low_lengths = set(highs), set(lows)
        if not (self._highs.are_plain(high_lengths) and self._lows.are_plain(low_lengths)):
            return False
        if min(min(high_lengths) + min(low_lengths), rises[0] - self._rise) < self._plain_period:
            for start, end in zip([self._rise] + rises, rises):
                self._measure(Measure.CLK_PERIOD, start, end)
        self._highs.add_plain(highs)
        self._lows.add_plain(lows)
        self._rise, self._fall = rises[-1], falls[-1]
        self._times += rises
        self._sdi += sdi
        self._sdo += sdo
        return True

    def _measure(self, measure: str, start: int, end: int) -> None:
        if end - start < self._least[measure]:
            tally(self._spans, measure, start, end - start)

    def _short_setup(self, tick: int) -> None:
        self._measure(Measure.SDI_SETUP, self._sdi_moved, tick)
        if tick == self._sdi_moved and not (self._sdi_leading and self._sdi_leading.leads()):
            tally(self._spans, Measure.SDI_TIE, tick, 0)

    def _sdo_is_early(self, tick: int) -> bool:
        """Whether SDO's last edge answers this clock, so that the bit is its level before that."""
        least, moved, before = self._least, self._sdo_moved, self._sdo_moved_before
        window, high = least.get(Measure.SDO_EARLY), self._fall - self._rise
        if not window or not is_just_before(tick - moved, high, window):
            return False
        if before > self._fall and is_just_before(tick - before, high, window):
            return False  # a spike, which has left the level as it was
        answers_last_clock = moved - self._rise < least[Measure.SDO_SETTLED]
        answers_a_test = moved - self._le_rose < least[Measure.TEST_SETTLED]
        return not (answers_last_clock or answers_a_test)

    def _le_rises(self, tick: int) -> None:
        self._le_rose = tick
        if tick == self._fall:
            self._measure(Measure.FALL_TIE, tick, tick)
        if tick == self._oe_fell:
            self._measure(Measure.OE_TIE, tick, tick)
        if tick == self._row_moved:
            self._measure(Measure.ROW_TIE, tick, tick)

    def _le_before_the_clock(self, tick: int) -> None:
        """The last clock gathered shares this sample, and is told after LE's edge."""
        sdi, sdo = self._sdi[-1:], self._sdo[-1:]
        self._times, self._sdi, self._sdo = self._times[:-1], self._sdi[:-1], self._sdo[:-1]
        self.flush()
        self._sink.le_edge(tick, 0, self.oe)
        self._times, self._sdi, self._sdo = [tick], sdi, sdo

    def _learn(self, tick: int) -> None:
        """At a rising clock. LE is taken to lead only where SDI may."""
        if self._sdi_leading and self._le_leading:
            self._sdi_leading.clock(tick - self._sdi_moved)
            self._le_leading.clock(tick - self._le_moved)
            if self._sdi_leading.is_ruled_out():
                self._sdi_leading = self._le_leading = None
