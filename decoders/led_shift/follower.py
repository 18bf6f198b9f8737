"""The loop that waits for edges, and tells the link of them.

Nearly every wake is for an edge of CLK alone, so the loop only notes those in a run. The link
gets the run before anything else that it must hold against CLK.
"""

from collections.abc import Sequence

from .conditions import conditions_for, first_of
from .core.shift.link import MOST_GATHERED, ShiftLink
from .lines import BUS_LINES, OE, ROWS, SDO, as_text
from .rest import Rest
from .rows import Rows
from .windows import Windows

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .pd import Decoder


class Follower:
    """It waits on `_conditions`: those `_with_oe`, or `_without_oe` while a fast OE is skimmed."""

    def __init__(
        self, decoder: "Decoder", link: ShiftLink, rest: Rest, rows: Rows, windows: Windows
    ) -> None:
        self._decoder = decoder
        self._link, self._rest, self._rows, self._windows = link, rest, rows, windows
        # The run: CLK's rises and falls, and the levels of SDI and SDO at the rises.
        self._run = ([], [], [], [])  # type: tuple[list[int], ...]
        self._conditions = []  # type: list[list[object]]
        self._choose_conditions()

    def follow(self, pins: "Sequence[int]") -> None:
        """Within a sample, it takes the lines in the order that the link wants."""
        decoder, link, rest = self._decoder, self._link, self._rest
        wait = self._wait_and_look if decoder.negated or self._rows.lines else decoder.wait
        sdi_moved = first_of(decoder.matched)
        rises, falls, sdi_bits, sdo_bits = self._run
        clk, sdi, le, oe, sdo = pins[:BUS_LINES]
        now = rose = decoder.samplenum
        clocks = 0  # since LE moved
        while True:
            conditions = self._conditions[clk]
            due = rest.due
            if due:
                conditions = conditions + [{"skip": due - now}]
            new_clk, sdi, new_le, new_oe, new_sdo, _, _, _, _, _ = wait(conditions)
            now = decoder.samplenum

            if (new_clk or self._every_sdi_edge) and sdi_moved(decoder.matched):
                self.tell_run()
                link.sdi_edge(now, new_clk)
            if new_oe != oe:
                oe = new_oe
                self._oe_moved(now, oe)
            if new_clk > clk:
                rises.append(now)
                sdi_bits.append(sdi)
                sdo_bits.append(sdo)  # as it was a sample ago
                clocks += 1
                if le or clocks % 8 == 0:
                    rest.clock(now, now - rose)
                    if len(rises) >= MOST_GATHERED:
                        self.tell_run()
                elif due:
                    rest.cancel()
                rose = now
            elif new_clk < clk:
                falls.append(now)
            elif new_sdo != sdo and not clk:
                self.tell_run()
                link.sdo_edge(now)
            clk, sdo = new_clk, new_sdo
            if new_le != le:
                le = new_le
                self.tell_run()
                self._le_moved(now, le, clk, oe)
                clocks = 0
            if due and now == rest.due:
                self.tell_run()
                decoder.come_to_rest(now, rest.came())

    def tell_run(self) -> None:
        """The lists are emptied in place, as the loop holds them."""
        rises, falls, sdi_bits, sdo_bits = self._run
        if rises or falls:
            sdo = as_text(sdo_bits) if SDO in self._decoder.lines else ""
            self._link.clk_run(rises, falls, as_text(sdi_bits), sdo)
            del rises[:], falls[:], sdi_bits[:], sdo_bits[:]

    def _wait_and_look(self, conditions: "list[object]") -> "list[int]":
        """As wait(), but it negates the lines that are inverted, and follows the row lines."""
        decoder, rows = self._decoder, self._rows
        levels = decoder.negate(decoder.wait(conditions))
        row_lines = rows.lines
        if row_lines and rows.see(decoder.samplenum, levels):
            self._link.row_edge(decoder.samplenum)
        if rows.lines is not row_lines:
            self._choose_conditions()
        return levels

    def _oe_moved(self, now: int, level: int) -> None:
        self._link.oe_edge(now, level)
        if not self._windows.skimming:
            self._windows.edge(now, level)
            if self._windows.skimming:
                self._conditions = self._without_oe

    def _le_moved(self, now: int, level: int, clk: int, oe: int) -> None:
        if level:
            self._rest.le_rose(now, self._decoder.pulses.last_width)
            self._end_window(now, oe)
        elif self._link.lit:
            self._rest.cancel()
        else:
            self._rest.dark_latch(now)
        self._link.le_edge(now, level, clk)
        if self._every_sdi_edge and not self._needs_sdi_edges():
            self._choose_conditions()

    def _end_window(self, now: int, oe: int) -> None:
        skimmed = self._windows.skimming
        self._windows.latch(now, oe)
        if skimmed:
            self._conditions = self._with_oe
            if oe == 0:
                self._link.oe_edge(now, oe)  # for all that is known, it fell in this very sample

    def _choose_conditions(self) -> None:
        lines = [line for line in self._decoder.lines if line not in ROWS] + self._rows.lines
        self._every_sdi_edge = self._needs_sdi_edges()
        self._with_oe = conditions_for(lines, self._every_sdi_edge)
        self._without_oe = conditions_for([x for x in lines if x != OE], self._every_sdi_edge)
        self._conditions = self._without_oe if self._windows.skimming else self._with_oe

    def _needs_sdi_edges(self) -> bool:
        return self._link.needs_sdi_edges() or self._rows.needs_sdi_edges()
