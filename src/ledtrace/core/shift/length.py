"""The length of a shift-register chain.

It is what the user gives; else the delay from SDI to SDO; else the usual burst that is a whole
number of chips; and before any such burst, the clock count rounded up. Firmware may send too few
words, a dummy byte, or zeros to clock a result out, so a burst's length proves nothing. Clocks
with no latch after them are not counted at all.
"""

from collections import namedtuple
from collections.abc import Iterable

from ..timing import FOREVER
from .delays import MOST_CHIPS_TRIED
from .echo import NO_ECHO, Echo
from .usual import UsualBurst

# bits          The chain's length.
# tap           That of the part up to the probed SDO.
# usual         The usual burst, or 0.
# given         The user gave the length.
# known         It is more than a count of clocks rounded up.
# settled       It is unlikely to change.
# sdo_delay     In bits; 0 until SDO has either proved one, or ruled out the expected one.
# proved        No other delay fits SDO.
# confirmed     SDO agrees with the length, though it may with others too.
# sdo_inverted  SDO fits only upside down.
Length = namedtuple(
    "Length", "bits tap usual given known settled sdo_delay proved confirmed sdo_inverted"
)

# All that a finder has learnt from a capture's opening, for another to start from. It has counted
# the bursts of so many clocks, and listened to SDO for so many.
Learnt = namedtuple("Learnt", "usual votes rounded least_bits echo counted listened")
_NOTHING = Learnt(usual=0, votes=(), rounded=0, least_bits=0, echo=NO_ECHO, counted=0, listened=0)


def least_sent(width: int) -> int:
    """The fewest bits that firmware sends at a time, to chips of this width."""
    return 8 if width % 8 == 0 else width


def measure_length(bursts: "Iterable[tuple[str, str]]", width: int, chips: int = 0) -> Length:
    """From the bits on SDI and SDO ("" if it is not probed) in each latched burst."""
    finder = LengthFinder(width, chips)
    for number, (sdi, sdo) in enumerate(bursts):
        finder.count(len(sdi), may_be_cut=number == 0)
        finder.listen(sdi, sdo)
        finder.advance(len(sdi))
    return finder.length


class LengthFinder:
    """For each burst, call `count`, `listen` and `advance`. `length` is what is known by then."""

    def __init__(self, width: int, chips: "int | None", learnt: "Learnt | None" = None) -> None:
        learnt = learnt or _NOTHING
        self._width = width
        self._given = (chips or 0) * width
        self._usual = UsualBurst(learnt.usual, learnt.votes)
        self._echo = Echo(width, learnt.echo, rests_until=learnt.listened)
        self._rounded = learnt.rounded
        self._least_bits = learnt.least_bits
        self._position = 0  # the clocks before the burst in hand
        self._counted = learnt.counted  # no burst is counted twice
        self.length = self._conclude()

    def count(self, clocks: int, may_be_cut: bool, padded: bool = False) -> None:
        """Take in a latched burst. If it is `padded`, only its last whole words are data."""
        if not clocks or self._position + clocks <= self._counted:
            return
        self._counted = self._position + clocks
        if padded and clocks > self._width:
            clocks -= clocks % self._width
        is_usual_again = clocks == self._usual.clocks and self._usual.is_sure()
        self._rounded = self._round_up(clocks)
        if clocks % self._width == 0:
            self._usual.add(clocks, may_be_cut, self._least_bits)
        if not is_usual_again:
            self.length = self._conclude()

    def listen(self, sdi: str, sdo: str) -> None:
        """Take in the bits of the burst so far."""
        before = self._echo.found
        if before.final or not sdo:
            return
        if self._position == 0:
            self._least_bits = self._shortest_chain(sdi, sdo)
        expected = self._expected()
        if not self.length.settled:  # the only burst so far may have been cut
            expected = max(expected, len(sdi) - len(sdi) % self._width) or len(sdi)
        self._echo.learn(self._position, sdi, sdo, expected)
        if self._echo.found != before:
            self.length = self._conclude()

    def advance(self, clocks: int) -> None:
        self._position += clocks

    def lose(self) -> None:
        """Some clocks went unseen."""
        self._echo.keep(self._echo.position, "", "")

    def learnt(self) -> Learnt:
        usual, echo = self._usual, self._echo
        return Learnt(
            usual=usual.clocks,
            votes=usual.state(),
            rounded=self._rounded,
            least_bits=self._least_bits,
            echo=echo.found,
            counted=self._counted,
            listened=echo.position,
        )

    def _round_up(self, clocks: int) -> int:
        return clocks + -clocks % self._width

    def _expected(self) -> int:
        return int(self._given or self._usual.clocks or self._rounded)

    def _shortest_chain(self, sdi: str, sdo: str) -> int:
        """No test comes within the first burst, so what did not come out again is still inside."""
        longest = min(len(sdo), MOST_CHIPS_TRIED * self._width)
        for delay in range(self._width, longest + 1, self._width):
            if sdi.startswith(sdo[delay:]):
                return delay
        return 0

    def _conclude(self) -> Length:
        echo, usual = self._echo.found, self._usual
        bits = self._given or echo.delay or self._expected()
        return Length(
            bits=bits,
            tap=echo.delay or bits,
            usual=usual.clocks,
            given=bool(self._given),
            known=bool(self._given or echo.delay or usual.clocks),
            settled=bool(self._given or echo.proved or usual.is_sure()),
            sdo_delay=echo.delay,
            proved=echo.proved,
            confirmed=echo.proved or echo.confirms,
            sdo_inverted=echo.inverted,
        )

    # For passing over latches in bulk; see `ShiftChain.state`.

    def state(self) -> object:
        counts = self._position >= self._counted
        return self.length, counts, self._usual.state(), self._echo.state()

    def listens(self) -> bool:
        return self._echo.listens()

    def most_skipped(self) -> int:
        """The clocks until it begins to count or to listen again."""
        resumes = [self._counted]
        if not self._echo.found.final:
            resumes.append(self._echo.rests_until)
        ahead = [at - self._position for at in resumes if at > self._position]
        return int(min(ahead, default=FOREVER))

    def skip(self, clocks: int, sdi: str, sdo: str) -> None:
        self._position += clocks
        self._echo.keep(self._position, sdi, sdo)


NO_LENGTH = LengthFinder(width=1, chips=None).length
