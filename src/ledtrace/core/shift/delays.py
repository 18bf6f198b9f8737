"""Which delay from SDI to SDO some bits show. It is the length of the chain up to the probed chip.

An LED test turns ones into zeros, so a one that is `lost` says little against a delay. Nothing
turns a zero into a one, so one that is `gained` says much. Only SDO's changes `support` a delay.
Take one 8-bit chip with an open LED at OUT2, which is sent three bytes:

    SDI             10110100 00011101 11111111
    SDO             00000000 10110000 00011001
    SDI, 8 later             10110100 00011101     2 lost, 0 gained: it fits, with 6 changes
    SDI, 16 later                     10110100     3 lost, 2 gained: it does not

Data that repeats every 8 bits would fit 16 as well as 8, and so prove neither. Assumed: a chain is
at most four times as long, or four chips longer, than the shortest that explains SDO.
"""

from collections import namedtuple

from .bits import count_ones

# `overlap` counts the bits that could be compared.
Score = namedtuple("Score", "overlap gained lost support")

# A gained one weighs as much as so many lost ones, and undoes so many changes that agree.
_GAINED_WEIGHT = 4
# A rise and a fall in their places. One change alone is as likely to be a chain that fills up.
_LEAST_SUPPORT = 2
# A delay that is not the expected one, and is seen in under half of the bits, needs far more.
_SUPPORT_FOR_A_LONG_DELAY = 16
# With few bits to compare, many delays fit by chance if ones may be lost. So the first byte must
# be exact, and one in four of the rest may be lost, until there are enough.
_ENOUGH_OVERLAP = 32
_EXACT_BITS = 8
_BITS_FOR_A_LOST_ONE = 4
# Another delay is ruled out only if its cost is over twice as much, and a few lost ones more.
_RIVAL_RATIO = 2
_RIVAL_MARGIN = 3

# The delays that are tried, in chips: all short ones, and those around the expected one.
MOST_CHIPS_TRIED = 64
_CHIPS_AROUND_EXPECTED = 16
# What is assumed above.
_MOST_TIMES_LONGER = 4
_MOST_CHIPS_LONGER = 4


def outweighs(support: int, gained: int) -> bool:
    """Whether the changes of SDO that agree make up for its gained ones. It takes arrays too."""
    return _GAINED_WEIGHT * gained <= support


def cost_of(gained: int, lost: int) -> int:
    """In lost ones. It takes arrays too."""
    return _GAINED_WEIGHT * gained + lost


class Delays:
    """Holds the latest `size` bits of both lines against each other; the newest is bit 0."""

    def __init__(self, sent: int, read: int, size: int, width: int) -> None:
        self._sent = sent
        self._read = read
        self._size = size
        self._width = width
        # Bit n is set if SDO changed from bit n + 1 to bit n.
        self._changes = (read ^ (read >> 1)) & _low_bits(size - 1)
        self._scores = {}  # type: dict[int, Score]

    def with_sdo_inverted(self) -> "Delays":
        return Delays(self._sent, self._read ^ _low_bits(self._size), self._size, self._width)

    def best(self, expected: int) -> int:
        """The delay that SDO shows, the expected one if that will do; or 0."""
        shown = [delay for delay in self._not_hopeless(expected) if self._shows(delay)]
        shown = [delay for delay in shown if delay == expected or self._is_well_seen(delay)]
        best = max(shown, key=self._merit, default=0)
        if expected in shown and self._rivals(expected, best):
            return expected
        return best

    def is_sole(self, delay: int, expected: int) -> bool:
        """Whether no other delay does as well.

        Data that repeats after some bits fits a delay that much shorter, even a negative one, as
        well as one that much longer. But where the bits hold the data's very start, the shorter
        fails, and the longer then counts only if the bursts do not agree with this delay.
        """
        repeats = self._possible_repeats(delay)
        if any(self._rivals(delay - repeat, delay) for repeat in repeats):
            return False
        if delay == expected:
            return True
        longer = [delay + repeat for repeat in repeats]
        return not any(self._shows(other) and self._rivals(other, delay) for other in longer)

    def is_only_darker(self, expected: int, best: int) -> bool:
        """Whether the expected delay differs from a longer, `best` one only by lost ones.

        With data that repeats, a chain that fills up slowly looks just like one whose LEDs all fail
        until their supply comes up.
        """
        score = self.score(expected)
        if best <= expected or score.gained:
            return False
        return bool(score.support >= self.score(best).support)

    def fits(self, delay: int) -> bool:
        """Whether SDO does not rule it out."""
        score = self.score(delay)
        return outweighs(score.support, score.gained)

    def cost(self, delay: int) -> int:
        score = self.score(delay)
        return cost_of(score.gained, score.lost)

    def score(self, delay: int) -> Score:
        if delay not in self._scores:
            self._scores[delay] = self._compare(delay)
        return self._scores[delay]

    def _compare(self, delay: int) -> Score:
        overlap = max(self._size - abs(delay), 0)
        if delay >= 0:
            compared = _low_bits(overlap)
            sent = (self._sent >> delay) & compared
        else:
            compared = _low_bits(overlap) << -delay
            sent = (self._sent << -delay) & compared
        read = self._read & compared
        agree = ~(read ^ sent) & compared
        # A change counts if the bit after it agrees, and the bit before it does not disagree.
        disagree = read ^ sent
        support = count_ones(self._changes & agree & ~(disagree >> 1))
        return Score(overlap, count_ones(read & ~sent), count_ones(sent & ~read), support)

    def _worth_trying(self, expected: int) -> "list[int]":
        width = self._width
        around = _CHIPS_AROUND_EXPECTED * width
        delays = {expected // 2, 2 * expected, 3 * expected}
        delays.update(range(expected - around, expected + around, width))
        delays.update(range(0, MOST_CHIPS_TRIED * width, width))
        return [delay for delay in sorted(delays) if 0 < delay < self._size and delay % width == 0]

    def _not_hopeless(self, expected: int) -> "list[int]":
        """It is quick to see that most gain more ones than all of SDO's changes could outweigh."""
        every_bit = _low_bits(self._size)
        zeros_sent = self._sent ^ every_bit
        found = []
        for delay in self._worth_trying(expected):
            gained = count_ones(self._read & (zeros_sent >> delay))
            if outweighs(count_ones(self._changes & (every_bit >> delay)), gained):
                found.append(delay)
        return found

    def _possible_repeats(self, delay: int) -> "set[int]":
        width = self._width
        longest = max((_MOST_TIMES_LONGER - 1) * delay, _MOST_CHIPS_LONGER * width)
        repeats = set(range(width, min(longest, MOST_CHIPS_TRIED * width) + 1, width))
        repeats.update(times * delay for times in range(1, _MOST_TIMES_LONGER))
        return repeats

    def _shows(self, delay: int) -> bool:
        """Whether it fits too well for chance."""
        score = self.score(delay)
        if not self.fits(delay) or score.support < _LEAST_SUPPORT:
            return False
        may_be_lost = (score.overlap - _EXACT_BITS) // _BITS_FOR_A_LOST_ONE
        return bool(score.overlap >= _ENOUGH_OVERLAP or score.lost <= may_be_lost)

    def _is_well_seen(self, delay: int) -> bool:
        return 2 * delay <= self._size or self.score(delay).support >= _SUPPORT_FOR_A_LONG_DELAY

    def _merit(self, delay: int) -> int:
        return int(_GAINED_WEIGHT * self.score(delay).support - self.cost(delay))

    def _rivals(self, other: int, delay: int) -> bool:
        """Whether the `other` explains SDO nearly as well."""
        if not self.score(other).support:
            return False
        return self.cost(other) <= _RIVAL_RATIO * self.cost(delay) + _RIVAL_MARGIN


def _low_bits(count: int) -> int:
    return (1 << count) - 1
