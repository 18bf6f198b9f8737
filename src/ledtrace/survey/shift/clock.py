"""A line taken as the clock, and where the edges of other lines fall among its pulses."""

from functools import cached_property

import numpy as np

from ...readers.capture import Ticks
from ..line import Bits, Line, Signals, near_usual, share, usual

# Before a board has power, its inputs float. Traffic begins with the first run of even periods.
_MOST_NOISE = 16  # pulses
_EVEN_RUN = 5  # periods, which fit in a byte
_EVEN_PERIOD = 0.4  # of the usual one; software's clock varies so much
# Pulses before that run are clocks too, if they are as wide as the rest and only an interrupt
# parts them.
_LIKE_WIDTH = 0.2
_LONGEST_INTERRUPT = 64  # periods

_LEAST_RESTS = 2  # longer than that, to show several transfers

_PAUSE = 1.5  # periods; a gap between bytes is at least half a period
_AT_REST = 2  # periods from any pulse; data may move up to a period before or after its clock
_RESTS_OFTEN = 0.05  # of the time; back-to-back bursts rest for less
_FAR_FEWER = 3

# At so few samples a period, a sample's leeway would let any widths pass for alike.
_COARSE_PERIOD = 4
_EVEN_WIDTH = 0.3  # of the usual one
_EVEN_SHARE = 0.8  # the rest may be stretched by gaps between bytes, or by interrupts
_EVEN_SHARE_IF_COARSE = 0.75
_PULSES_JUDGED = 4000  # more tell nothing new
_PERIODS_JUDGED = 32_000  # enough for the rests after a few long bursts


class Clock:
    """`ticks` are its rising edges from `start`, which is past any noise of powering up.

    `rises` are all of them, with that noise and any spikes.
    """

    def __init__(self, line: Line, signals: Signals) -> None:
        self.line = line
        self.signals = signals
        self.rises = np.ascontiguousarray(line.rises())  # which is quicker to search
        ticks = line.without_spikes(signals.timebase).rises()
        self.period = max(usual(np.diff(ticks)), 1)
        self.ticks = np.ascontiguousarray(ticks[self._noise_before(ticks) :])
        self.start = int(self.ticks[0]) - _AT_REST * self.period if len(ticks) else 0

    def _noise_before(self, ticks: Ticks) -> int:
        """How many of its first pulses are no clocks."""
        periods = np.diff(ticks[: _MOST_NOISE + _EVEN_RUN])
        even = np.abs(periods - self.period) <= _EVEN_PERIOD * self.period + 1
        runs = [n for n in range(_MOST_NOISE) if even[n : n + _EVEN_RUN].sum() == _EVEN_RUN]
        first = runs[0] if runs else 0
        are_alike = near_usual(self.line.first(_PULSES_JUDGED).widths(), _LIKE_WIDTH)[:first].all()
        are_close = (periods[:first] < _LONGEST_INTERRUPT * self.period).all()
        return 0 if are_alike and are_close else first

    def count(self, ticks: Ticks) -> Ticks:
        """The clocks up to each tick. Within a sample, the clock comes first."""
        return self.ticks.searchsorted(ticks, "right")

    @cached_property
    def _fenced(self) -> Ticks:
        """The ticks, with one long before and one long after."""
        far = 2 * _AT_REST * self.period + self.signals.end - self.start
        return np.concatenate(([self.start - far], self.ticks, [self.signals.end + far]))

    def around(self, ticks: Ticks) -> tuple[Ticks, Ticks]:
        """The time since the last clock and until the next; very long where there is none."""
        before = self.count(ticks)
        return ticks - self._fenced[before], self._fenced[before + 1] - ticks

    def pauses_at(self, ticks: Ticks) -> Bits:
        since, until = self.around(ticks)
        return np.asarray(since + until > _PAUSE * self.period + 1)

    def rests_at(self, ticks: Ticks) -> Bits:
        since, until = self.around(ticks)
        return np.asarray(np.minimum(since, until) > _AT_REST * self.period)

    @cached_property
    def _periods(self) -> Ticks:
        return np.diff(self.ticks[:_PERIODS_JUDGED])

    def covered(self, window: float) -> float:
        """How much of the time lies in a `window` of so many ticks at each clock."""
        periods = self._periods
        return float(np.minimum(periods, window).sum() / periods.sum()) if len(periods) else 1.0

    @cached_property
    def rest_share(self) -> float:
        """How much of the time it rests."""
        return 1 - self.covered(2 * _AT_REST * self.period)

    @property
    def rests_often(self) -> bool:
        return self.rest_share > _RESTS_OFTEN

    def holds_to_its_bursts(self, edges: Ticks) -> bool:
        """Whether far fewer of another line's edges fall in its rests than luck would put there."""
        by_luck = max(self.rest_share, _RESTS_OFTEN)
        return share(self.rests_at(edges[:_PULSES_JUDGED])) < by_luck / _FAR_FEWER

    @property
    def has_several_transfers(self) -> bool:
        """Whether it rests again and again, for longer than an interrupt takes."""
        rests = np.flatnonzero(self._periods > _LONGEST_INTERRUPT * self.period)
        return len(rests) >= _LEAST_RESTS

    @property
    def is_coarse(self) -> bool:
        return self.period <= _COARSE_PERIOD * self.signals.sample()

    @property
    def is_slow(self) -> bool:
        """Whether it has samples to spare, so that its pulses are what they seem."""
        return self.period > 2 * _COARSE_PERIOD * self.signals.sample()

    @cached_property
    def is_even(self) -> bool:
        """Whether its highs or its lows are all alike, as those of data are not."""
        if self.period <= _COARSE_PERIOD:  # its periods are then of two neighbouring lengths
            periods = self._periods
            pairs = [(periods == n) | (periods == n + 1) for n in range(2, _COARSE_PERIOD + 2)]
            return max(map(share, pairs)) >= _EVEN_SHARE_IF_COARSE
        return max(share(near_usual(x, _EVEN_WIDTH)) for x in self._highs_and_lows) >= _EVEN_SHARE

    @cached_property
    def _highs_and_lows(self) -> tuple[Ticks, Ticks]:
        line = self.line.first(2 * _PULSES_JUDGED)
        return line.widths(), line.inverted().widths()

    @property
    def may_lose_pulses(self) -> bool:
        """Whether its highs or lows last a single sample, so that others may fall between two."""
        return min(map(usual, self._highs_and_lows)) <= self.signals.sample()
