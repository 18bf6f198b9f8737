"""The length of a shift-register chain, and bursts that do not fit it.

It is what the user gives; else the delay from SDI to SDO; else the usual burst that is a whole
number of chips; and before any such burst, the clock count rounded up. Firmware may send too few
words, a dummy byte, or zeros to clock a result out, so a burst's length proves nothing.
"""

from collections import namedtuple
from collections.abc import Iterable

from ..wording import plural
from .echo import Echo

Length = namedtuple("Length", "bits tap usual known settled sdo_delay proved sdo_inverted")
NO_LENGTH = Length(0, 0, 0, False, False, 0, False, False)


def measure_length(bursts: "Iterable[tuple[str, str]]", width: int, chips: int = 0) -> Length:
    """From the bits on SDI and SDO ("" if it is not probed) in each latched burst."""
    length, position = ChainLength(chips, width), 0
    for sdi, sdo in bursts:
        if sdi:
            length.count(position, len(sdi), cut=position == 0)
        if sdo and not length.echo.done:
            length.listen(position, sdi, sdo)
        position += len(sdi)
    return length.value()


def least_sent(width: int) -> int:
    """The fewest bits that firmware sends at a time, to chips of this width."""
    return 8 if width % 8 == 0 else width


class ChainLength:
    """`bits` is the chain's length, and `tap` that of the part up to the probed SDO.

    It is `known` unless it is only rounded up, and `settled` once it is unlikely to change.
    Bursts are told by their `position`, the clocks before them, so one that a survey has taken
    in is not counted again.
    """

    def __init__(self, chips: "int | None", width: int) -> None:
        self.bits = self.tap = self.given = (chips or 0) * width
        self.known = self.settled = bool(chips)
        self.usual = 0
        self.echo = Echo(width)
        self.width = width
        self.byte = least_sent(width)
        self._votes = {0: 0}
        self._rounded = self._counted = self._least = 0

    def count(self, position: int, clocks: int, cut: bool, times: int = 1) -> None:
        """Take in latched bursts. One that may be `cut` gives way to any other."""
        times = min(times, (position + times * clocks - self._counted) // clocks)
        if times <= 0:
            return
        self._counted = position + times * clocks
        self._rounded = clocks + -clocks % self.width
        if clocks % self.width == 0:
            votes = self._votes
            votes[clocks] = votes.get(clocks, 0) + (1 if cut else 2 * times)
            if clocks != self.usual:
                self.usual = max(filter(None, votes), key=self._rank)
        self._update()

    def _rank(self, clocks: int) -> "tuple[bool, int, int]":
        """Of two lengths as common, the shorter is a partial update. Of more, as on a shared bus,
        the longer ones hold other devices' bytes."""
        many = len(self._votes) > 3
        return clocks >= self._least, self._votes[clocks], -clocks if many else clocks

    def count_unlatched(self, clocks: int) -> None:
        """The burst at the capture's end can only show that the chain is longer."""
        if not self.usual:
            self._rounded = max(self._rounded, clocks + -clocks % self.width)
        elif not self.settled and clocks % self.width == 0 and clocks > self.usual:
            self.usual, self._votes[clocks] = clocks, 1
        self._update()

    def listen(self, position: int, sdi: str, sdo: str) -> None:
        if not position:  # no test came between, so what did not come out is still inside
            delays = range(self.width, min(len(sdo), 64 * self.width) + 1, self.width)
            self._least = next((x for x in delays if sdi.startswith(sdo[x:])), 0)
        self.echo.learn(position, sdi, sdo, self.given or self.usual or self._rounded or len(sdi))
        self._update()

    def _update(self) -> None:
        delay = self.echo.delay
        self.bits = self.given or delay or self.usual or self._rounded
        self.tap = delay or self.bits
        self.known = bool(self.given or delay or self.usual)
        self.settled = bool(self.given or self.echo.proved or self._votes[self.usual] > 1)

    def value(self) -> Length:
        echo = self.echo
        facts = (self.bits, self.tap, self.usual, self.known, self.settled)
        return Length(*facts + (echo.delay, echo.proved, echo.inverted))

    def text(self, bits: int) -> str:
        return "{} of {}".format(plural(bits // self.width, "chip"), plural(self.width, "bit"))

    def contradiction(self) -> str:
        """What SDO says against the user's word, if anything."""
        if self.tap == self.bits:
            return ""
        return (
            "SDO repeats SDI after {}, which is {}, but the chips option says {}. Correct it{}"
        ).format(
            plural(self.tap, "clock"),
            self.text(self.tap),
            self.bits // self.width,
            ", or move the probe to the last chip's SDO" if self.tap < self.bits else "",
        )

    def surplus(self, clocks: int) -> str:
        """For a burst that is longer than the chain by whole bytes."""
        return (
            "{} before the latch, where a chain of {} takes {}. The first {} pass through it and "
            "are never shown, which is harmless if they are a dummy byte, clock a result out, or "
            "are for another device on the bus. If the board has more chips, {}"
        ).format(
            plural(clocks, "clock"),
            self.text(self.bits),
            self.bits,
            clocks - self.bits,
            "set --chips" if self.given or not self.echo.delay else "SDO is not the last one's",
        )

    def misfit(self, clocks: int, cause: str) -> str:
        """For any other burst that is not the chain's length. `cause` is one that is known."""
        wanted = "each chip takes {}".format(self.width)
        if self.known:
            source = " (by SDO's delay)" if self.echo.delay and not self.given else ""
            wanted = "a chain of {}{} takes {}".format(self.text(self.bits), source, self.bits)
        if not cause and clocks % self.width:
            cause = "LE came in the middle of a word, or a clock was lost or added"
        return "{} before the latch, but {}: {}".format(
            plural(clocks, "clock"),
            wanted,
            cause or "the firmware sends too few words, or the chain's length is set wrong",
        )
