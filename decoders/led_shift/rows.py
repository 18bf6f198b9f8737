"""The row address lines, of which a host may have connected some that nobody asked for.

With no channels named, sigrok-cli assigns them all in order, and PulseView gives ROW0 any signal
named "0". So there is no row until a line has moved, and none at all if a line is a copy of CLK.
(On a capture of eight channels, sigrok-cli's ROW3 is the next sample's CLK.)
"""

from collections.abc import Callable, Sequence

_CLOCKS_TO_TELL = 2


class Rows:
    """`lines` are those in use, `first` is the address at the start and `row` the latest."""

    def __init__(
        self, lines: "Sequence[int]", pins: "Sequence[int]", now: int, show: "Callable[..., None]"
    ) -> None:
        self._lowest = lines[0]
        self.lines = [line for line in lines if pins[line] in (0, 1)]
        self.first = self.row = self._address(pins[self._lowest :])
        self._show = show
        self._since = now
        self._moved = False
        self._clocks = 0
        self._edges = {}  # type: dict[int, int]
        self._like_clk = set(self.lines)

    def _address(self, pins: "Sequence[int]") -> int:
        return sum(pins[line - self._lowest] << line - self._lowest for line in self.lines)

    def are_real(self) -> bool:
        return self._moved and self._clocks > 0 and not self._like_clk

    def see(self, now: int, pins: "Sequence[int]") -> bool:
        """Return whether the address has changed."""
        row = self._address(pins)
        if row == self.row:
            return False
        for line in self._like_clk:
            if (row ^ self.row) >> line - self._lowest & 1:
                self._edges[line] = now
        self._moved = True
        self.end_row(now)
        self.row = row
        return True

    def clock(self, now: int) -> None:
        self._clocks += 1
        if self._like_clk:
            self._like_clk = {x for x in self._like_clk if now - self._edges.get(x, -2) <= 1}
            if self._like_clk and self._clocks == _CLOCKS_TO_TELL:
                self.lines = []

    def end_row(self, end: int) -> None:
        start, self._since = self._since, end
        if self.are_real() and end > start:
            text = str(self.row)
            self._show(start, end, "row", "Row " + text, text)
