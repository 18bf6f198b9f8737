"""Learning SDO's delay as the bursts come. `delays` has the rule, and a worked example.

Trying every delay is slow, so it is done only while there is something to learn.
"""

from collections import namedtuple

from .delays import Delays

# delay     In bits; 0 until SDO has either proved one, or ruled out the expected one.
# proved    No other delay fits.
# confirms  The expected delay explains SDO's changes, even if others do too.
# inverted  SDO fits only upside down.
# final     The proof is so ample that there is no need to go on.
Echoed = namedtuple("Echoed", "delay proved confirms inverted final")
NO_ECHO = Echoed(delay=0, proved=False, confirms=False, inverted=False, final=False)

# In changes of SDO that agree: a few varied words for the one, and one word for the other.
_AMPLE_SUPPORT = 24
_SUPPORT_IF_INVERTED = 8

# The bits that are compared: enough to show a delay of several bursts, and quick to compare.
_BURSTS_KEPT = 10
_LEAST_BITS_KEPT = 1024
_MOST_BITS_KEPT = 1 << 18

_LOOKS_AT_NEW_DATA = 6  # it may take so many bursts to come out of a longer chain
_MOST_REMEMBERED = 1024  # bursts, which are no news when they come again
# After so many looks with no end, it rests until the capture is twice as long, and tries some more.
_FIRST_TRIES = 64
_LATER_TRIES = 12


def bits_kept(expected: int) -> int:
    return min(max(_BURSTS_KEPT * expected, _LEAST_BITS_KEPT), _MOST_BITS_KEPT)


class Echo:
    """A position is a count of clocks from the start. It rests up to position `rests_until`."""

    def __init__(self, width: int, found: Echoed = NO_ECHO, rests_until: int = 0) -> None:
        self.found = found
        self.rests_until = rests_until
        self.position = 0  # up to which it has taken the bits
        self._width = width
        self._sdi = self._sdo = ""
        self._seen = set()  # type: set[int]
        self._looks_left = 0
        self._tries_left = _FIRST_TRIES

    def state(self) -> object:
        """One rest is like another, so what the fast path learnt in the last still holds."""
        if not self.listens():
            return self.found
        return self._looks_left, self._tries_left, len(self._seen)

    def listens(self) -> bool:
        return not self.found.final and self.position >= self.rests_until

    def keep(self, position: int, sdi: str, sdo: str) -> None:
        """Start afresh from these bits, which end at that position."""
        self.position = position
        self._sdi = sdi[len(sdi) - len(sdo) :]
        self._sdo = sdo

    def learn(self, position: int, sdi: str, sdo: str, expected: int) -> None:
        """Take the bits from that position on. The first may have been taken before."""
        taken = max(self.position - position, 0)
        if taken >= len(sdo):
            return
        kept = bits_kept(expected)
        self._sdi = (self._sdi + sdi[taken:])[-kept:]
        self._sdo = (self._sdo + sdo[taken:])[-kept:]
        self.position = position + len(sdo)
        if self.position > self.rests_until and self._is_worth_a_look(sdi):
            self._look(expected)
            self._count_the_look()

    def _is_worth_a_look(self, sdi: str) -> bool:
        if hash(sdi) not in self._seen:
            if len(self._seen) >= _MOST_REMEMBERED:
                self._seen.clear()
            self._seen.add(hash(sdi))
            self._looks_left = _LOOKS_AT_NEW_DATA
        return self._looks_left > 0

    def _count_the_look(self) -> None:
        self._looks_left -= 1
        self._tries_left -= 1
        if not self._tries_left:
            self._tries_left = _LATER_TRIES
            self.rests_until = 2 * self.position

    def _look(self, expected: int) -> None:
        delays = Delays(int(self._sdi, 2), int(self._sdo, 2), len(self._sdi), self._width)
        best = delays.best(expected)
        inverted = _fits_better_inverted(delays, expected, best)
        if inverted or delays.is_only_darker(expected, best):
            best = 0
        before = self.found
        if best and delays.is_sole(best, expected):
            ample = delays.score(best).support >= _AMPLE_SUPPORT
            found = NO_ECHO._replace(delay=best, proved=True, final=ample)
        elif before.proved and delays.fits(before.delay):
            found = before
        else:
            delay = 0 if delays.fits(expected) else best
            found = NO_ECHO._replace(delay=delay, inverted=inverted)
        confirms = delays.fits(expected) and (before.confirms or best == expected)
        self.found = found._replace(confirms=confirms)


def _fits_better_inverted(delays: Delays, expected: int, best: int) -> bool:
    """Than at the `best` delay the right way up, or 0 if there is none."""
    if best == expected or not delays.cost(expected):
        return False
    inverted = delays.with_sdo_inverted()
    delay = inverted.best(expected)
    if not delay:
        return False
    support = inverted.score(delay).support
    if best:
        return bool(support > delays.score(best).support)
    return bool(support >= _SUPPORT_IF_INVERTED)
