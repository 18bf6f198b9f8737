"""The frame whose bits are still arriving."""

from collections.abc import Sequence
from itertools import chain, islice

from ..cause import Doubt
from ..timing import FOREVER


class OpenFrame:
    """`count` bits have come, from tick `start` to `end`.

    lead_ns  How long the line was low before the first; FOREVER if that was a reset.
    doubts   What stands against it, each with the count of bits when it last arose.
    """

    def __init__(self, lead_ns: float, now: int) -> None:
        self.lead_ns = lead_ns
        self.start = now
        self.end = now
        self.count = 0
        self.doubts = {}  # type: dict[Doubt, int]
        self._pieces = []  # type: list[str]
        self._rises = []  # type: list[Sequence[int]]

    def add(self, times: "Sequence[int]", bits: str, end: int) -> None:
        if not self.count:
            self.start = times[0]
        self.end = end
        self.count += len(bits)
        self._pieces.append(bits)
        self._rises.append(times)

    def follows_reset(self) -> bool:
        return self.lead_ns == FOREVER

    def led_by(self, low_ns: float) -> None:
        self.lead_ns = max(self.lead_ns, low_ns)

    def doubt(self, doubt: Doubt) -> None:
        self.doubts[doubt] = self.count

    def bits(self) -> str:
        return "".join(self._pieces)

    def rises(self, most: int) -> "list[int]":
        """When each of its first bits rose."""
        return list(islice(chain.from_iterable(self._rises), most))
