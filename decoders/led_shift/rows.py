"""The true row at each latch, or none.

The row lines mean nothing until they have shown whether they are a binary address, select lines or
a shift register's, and that takes a few rows. An LED test in those rows should name its row too.
So with SDO connected, the packets for the stacked decoder are held back meanwhile.
"""

from collections import namedtuple
from collections.abc import Sequence

from .copies import Copies
from .core.rows import RowDriver
from .core.rows_finder import LEAST_CLOCKS
from .core.rows_watch import RowWatch
from .lines import OE, ROWS, SDI, SDO, row_word
from .packets import Packets
from .row_track import RowTrack
from .sigrok.plugin import Plugin

# Four rows prove a binary address or select lines, and an LED test may take four latches in each.
_MOST_LATCHES_HELD = 16

# The values of a 'ROW' packet are filled in as it is let go.
Packet = namedtuple("Packet", "start end kind values")


class Rows:
    """`asked` is the kind of driver, if the user gave it. `lines` are those worth waiting on."""

    def __init__(
        self,
        plugin: Plugin,
        packets: Packets,
        connected: "Sequence[int]",
        levels: "Sequence[int]",
        now: int,
        asked: "str | None",
    ) -> None:
        self._packets = packets
        self._asked = asked
        self._copies = Copies(connected, levels)
        self._track = RowTrack(plugin, now, levels)
        self._levels = levels
        self._moved = set()  # type: set[int]
        self._held = []  # type: list[Packet]
        self._latches_to_hold = _MOST_LATCHES_HELD if SDO in connected else 0
        self.lines = self._copies.lines
        self._start_watch(now, self.lines)

    def _start_watch(self, now: int, own: "list[int]") -> None:
        self._own = own
        count = own[-1] - ROWS[0] + 1 if own else 0
        lit = self._levels[OE] != 1
        self._watch = RowWatch(count, row_word(self._levels, own), lit, now, self._asked)

    def needs_sdi_edges(self) -> bool:
        """Whether a row channel may yet prove to be a copy of SDI."""
        return self._copies.may_be_copied(SDI)

    def see(self, now: int, levels: "Sequence[int]") -> bool:
        """Call it at each edge of any line. Return whether a row line of its own has moved."""
        before, self._levels = self._levels, levels
        self._copies.see(now, levels)
        if levels[OE] != before[OE]:
            self._watch.light(now, levels[OE] == 0)
        if levels[ROWS[0] :] == before[ROWS[0] :]:
            return False
        self.lines = self._copies.lines
        moved = [line for line in self.lines if levels[line] != before[line]]
        self._moved.update(moved)
        self._track.add(now, levels)
        self._choose_lines(now)
        if not any(line in self._own for line in moved):
            return False
        self._watch.move(now, row_word(levels, self._own))
        return True

    def _choose_lines(self, now: int) -> None:
        own = self._copies.own_lines()
        if own != self._own:
            self._start_watch(now, own)

    def latch(self, now: int, clocks: int, lights: bool) -> None:
        """LE rises after so many clocks. `lights` is whether its data turns any output on."""
        self._choose_lines(now)
        if clocks >= LEAST_CLOCKS:  # so that noise at power-up proves no driver
            self._watch.latch(now, lights)
        if self._moved.isdisjoint(self._own):
            self._let_go(None)
            return
        may_test = self._levels[OE] != 1
        is_worth_holding = may_test or bool(self._held)
        self._held.append(Packet(now, now, "ROW", ()))
        driver = self._driver(now)
        if not driver and is_worth_holding and self._latches_to_hold:
            self._latches_to_hold -= 1
        else:
            self._let_go(driver)

    def send(self, start: int, end: int, kind: str, *values: object) -> None:
        """With row lines, all packets pass here, to keep their order."""
        if self._held:
            self._held.append(Packet(start, end, kind, values))
        else:
            self._packets.send(start, end, kind, *values)

    def finish(self, end: int) -> None:
        driver = None if self._moved.isdisjoint(self._own) else self._driver(end)
        self._let_go(driver)
        if driver:
            self._track.advance(end, driver, self._own)
            self._track.end_row(end)

    def _driver(self, now: int) -> "RowDriver | None":
        if self._copies.is_unsure():
            return None
        self._watch.row(now)
        return self._watch.driver

    def _let_go(self, driver: "RowDriver | None") -> None:
        held, self._held = self._held, []
        for start, end, kind, values in held:
            if kind == "ROW":
                values = self._rows_at(start, driver)
            self._packets.send(start, end, kind, *values)

    def _rows_at(self, tick: int, driver: "RowDriver | None") -> "tuple[int | None, int | None]":
        if not driver:
            return None, None
        self._track.advance(tick, driver, self._own)
        if self._watch.runs_apart():  # as on chips with their own memory: a latch is for no row
            return None, None
        return self._track.row, self._track.first_row
