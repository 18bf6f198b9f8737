"""The delay from SDI to SDO, which is the length of the chain up to the probed chip.

An LED test turns ones into zeros, so a `lost` one says little against a delay; nothing turns a
zero into a one, so a `gained` one says much. Only SDO's changes speak for a delay, and data that
repeats speaks as well for others. Assumed: a chain is at most four times as long, or four chips
longer, than the shortest that explains SDO.
"""

from collections import namedtuple

Score = namedtuple("Score", "overlap gained lost support")

_LEAST_SUPPORT, _AMPLE_SUPPORT = 2, 24
_LEAST_WINDOW, _MOST_WINDOW = 1024, 1 << 18
_LOOKS = 6  # new data may take so many bursts to come out
_REMEMBERED = 1024


def _ones(bits: int) -> int:
    return bin(bits).count("1")


class _Scores(dict):  # type: ignore[type-arg]
    """How well each delay, even a negative one, explains what was read."""

    def __init__(self, sent: int, read: int, size: int) -> None:
        self._sent, self._read, self.size = sent, read, size
        self._changes = (read ^ read >> 1) & (1 << size - 1) - 1

    def __missing__(self, delay: int) -> Score:
        overlap = max(self.size - abs(delay), 0)
        mask = (1 << overlap) - 1 << max(-delay, 0)
        sent = (self._sent >> delay if delay > 0 else self._sent << -delay) & mask
        read = self._read & mask
        same = ~(read ^ sent) & mask
        support = _ones(self._changes & same & (same >> 1 | ~mask >> 1))
        self[delay] = score = Score(overlap, _ones(read & ~sent), _ones(sent & ~read), support)
        return score

    def cost(self, delay: int) -> int:
        return int(4 * self[delay].gained + self[delay].lost)

    def fits(self, delay: int) -> bool:
        return bool(4 * self[delay].gained <= self[delay].support)

    def shows(self, delay: int) -> bool:
        """Whether it fits too well for chance."""
        overlap, _, lost, support = self[delay]
        few_lost = overlap >= 32 or lost <= (overlap - 8) // 4
        return self.fits(delay) and support >= _LEAST_SUPPORT and few_lost

    def rivals(self, other: int, delay: int) -> bool:
        return self[other].support > 0 and self.cost(other) <= 2 * self.cost(delay) + 3


def _best(scores: _Scores, expected: int, word: int) -> int:
    """The delay that SDO shows, the expected one if that will do; or 0."""
    near = range(expected - 16 * word, expected + 16 * word, word)
    delays = {expected // 2, 2 * expected, 3 * expected}.union(near, range(0, 64 * word, word))
    found = [
        delay
        for delay in sorted(delays)
        if 0 < delay < scores.size and delay % word == 0 and scores.shows(delay)
        if delay == expected or 2 * delay <= scores.size or scores[delay].support >= 16
    ]
    best = max(found, key=lambda delay: 4 * scores[delay].support - scores.cost(delay), default=0)
    return expected if expected in found and scores.rivals(expected, best) else best


def _is_sole(scores: _Scores, delay: int, expected: int, word: int) -> bool:
    """Data that repeats after `step` bits fits a delay that much shorter as well as that much
    longer. Where SDO shows the data's very start, and agrees with the bursts, neither counts."""
    steps = set(range(word, min(max(3 * delay, 4 * word), 64 * word) + 1, word))
    steps.update((delay, 2 * delay, 3 * delay))
    if any(scores.rivals(delay - step, delay) for step in steps):
        return False
    return delay == expected or not any(
        scores.shows(delay + step) and scores.rivals(delay + step, delay) for step in steps
    )


class Echo:
    """Learns as the bursts come.

    `delay` is in bits, and 0 until SDO has either `proved` one or ruled out the expected one.
    SDO `confirms` the expected one if that explains its changes, even if others do too.
    """

    def __init__(self, word: int) -> None:
        self.delay = 0
        self.proved = self.confirms = self.inverted = self.done = False
        self._word = word
        self._sdi = self._sdo = ""
        self._taken = 0
        self._seen = set()  # type: set[int]
        self._looks = self._tries = 0

    def add(self, position: int, sdi: str, sdo: str, burst: int) -> bool:
        """Take the bits from clock `position` on; return whether any were not taken before."""
        skipped = max(self._taken - position, 0)
        if skipped >= len(sdo):
            return False
        window = min(max(10 * burst, _LEAST_WINDOW), _MOST_WINDOW)
        self._sdi = (self._sdi + sdi[skipped:])[-window:]
        self._sdo = (self._sdo + sdo[skipped:])[-window:]
        self._taken = position + len(sdo)
        return True

    def forget(self) -> None:
        """Some clocks went unseen."""
        self._sdi = self._sdo = ""

    def is_news(self, sdi: str) -> bool:
        """Whether such a burst could teach it anything."""
        return self._looks > 0 or hash(sdi) not in self._seen

    def learn(self, position: int, sdi: str, sdo: str, expected: int) -> None:
        if not self.add(position, sdi, sdo, expected) or not self.is_news(sdi):
            return
        if hash(sdi) not in self._seen:
            if len(self._seen) >= _REMEMBERED:
                self._seen.clear()
            self._seen.add(hash(sdi))
            self._looks = _LOOKS
        self._looks -= 1
        self._tries += 1
        # An SDO that tells nothing is looked at ever more rarely.
        if self._tries < 64 or self._tries % (1 << self._tries.bit_length() - 4) == 0:
            self._measure(expected)

    def _measure(self, expected: int) -> None:
        sent, read, size, word = int(self._sdi, 2), int(self._sdo, 2), len(self._sdi), self._word
        scores = _Scores(sent, read, size)
        best = _best(scores, expected, word)
        self.confirms = scores.fits(expected) and (self.confirms or best == expected)
        if best and _is_sole(scores, best, expected, word):
            self.delay, self.proved = best, True
            self.done = scores[best].support >= _AMPLE_SUPPORT
        elif not (self.proved and scores.fits(self.delay)):
            self.delay, self.proved = 0 if scores.fits(expected) else best, False
        self.inverted = False
        if not self.proved and scores.cost(expected):
            scores = _Scores(sent, ~read & (1 << size) - 1, size)
            other = _best(scores, expected, word)
            self.inverted = not best and scores[other].support >= 8 and other > 0
