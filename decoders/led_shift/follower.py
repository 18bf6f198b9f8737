"""From the host's waits to the link's edges, and the bits as annotations."""

from collections.abc import Sequence
from functools import lru_cache
from operator import sub

from .beat import Beat
from .core.chips import SHIFT_CHIPS
from .core.shift.link import ShiftLink, Sink, shortest_spans
from .core.timing import FOREVER
from .lines import (
    CLK,
    CLOCKED,
    FALL_TIED,
    LE,
    OE,
    ROWS,
    SDI,
    SDI_MOVED,
    SDO,
    SDO_MOVED,
    Conditions,
    Waits,
    negate,
    negating,
)
from .rows import Rows
from .sigrok.host import LinkPlugin
from .windows import Windows

_SDI_BITS, _SDO_BITS = ([0, ["0"]], [0, ["1"]]), ([1, ["0"]], [1, ["1"]])
_DIGITS = bytes.maketrans(b"\0\1", b"01")

# The clock rests after so many periods, or up to the second number if the sender pauses in bursts.
_LEAST_REST, _MOST_REST = 3, 64


@lru_cache(64)
def _rest_after(period: int, pause: int) -> int:
    period = min(period, 1 << 24)  # it is unknown at the first clock
    return max(_LEAST_REST * period, min(pause * 3 // 2, _MOST_REST * period))


class BusPlugin(LinkPlugin, Sink):
    def address_lines(self, now: int, row: int, first: int) -> None:
        """LE is about to rise, with this address."""

    def rest(self, now: int) -> None:
        """The clock rests, or LE stays high. The data may end here, with no word from the host."""


class Follower:
    """Tells `plugin` what the lines do, from their first levels on."""

    def __init__(self, plugin: BusPlugin, negated: "Sequence[int]", may_skim: bool) -> None:
        pins = negate(plugin.wait(), negated)
        now = plugin.samplenum
        self.clk, self.le = pins[CLK], pins[LE]
        self._plugin = plugin
        wait, self._found = plugin.waiter()
        self._wait = negating(wait, negated)
        self._has_oe, self._has_sdo = pins[OE] in (0, 1), pins[SDO] in (0, 1)
        limits = [limit for chip in SHIFT_CHIPS for limit in chip.limits]
        self._least = shortest_spans(limits, plugin.timebase())
        self.link = link = ShiftLink(plugin, self._least, pins[OE] if self._has_oe else None)
        may_skim = may_skim and not link.needs_oe_edges
        self._windows = Windows(plugin, now, pins[OE], may_skim)
        self._rows = Rows(ROWS, pins, now, plugin.annotate)
        self._conditions = Conditions(pins, negated, link.needs_sdi_edges)
        self._beat = Beat()
        self._keeps_beat = not (link.needs_falls or link.needs_sdi_edges)
        self._rose, self._period, self._least_period = -FOREVER, FOREVER, FOREVER
        self._pause = self._le_rose = self._le_width = 0  # the last pause before a burst ended
        self._count = 0  # clocks since LE moved
        self._earlier = 0  # all clocks before LE moved
        self._rest = self._rest_at = 0  # how long a rest is; when it is one, if anything waits
        self._bits = ()  # type: tuple[int, ...]  # the last clock's, until its end is known
        self._run = [], [], []  # type: tuple[list[int], list[int], list[int]]

    def follow(self) -> None:
        found, wait, now = self._found, self._wait, 0
        on_beat = False
        while True:
            waits = self._conditions.waits[self._windows.skimming]
            if on_beat:
                pins = self._keep_beat(waits)
            elif self._rest_at:
                self._conditions.timeout["skip"] = self._rest_at - now
                pins = wait(waits.resting)
            else:
                pins = wait(waits.every_edge)
            now = found["samplenum"]
            on_beat = self._wake(now, pins, found["matched"], on_beat)

    def _keep_beat(self, waits: Waits) -> "Sequence[int]":
        """Take plain clocks up to the next pause, and return the levels at what follows them."""
        plugin, wait, found, has_sdo = self._plugin, self._wait, self._found, self._has_sdo
        put, out, sdi_texts, sdo_texts = plugin.put, plugin.out_ann, _SDI_BITS, _SDO_BITS
        shortest, longest = self._beat.shortest, self._beat.longest
        times, sdi_bits, sdo_bits = self._run
        rose, (sdi, sdo) = self._rose, self._bits
        self._conditions.timeout["skip"] = self._rest
        first = self._count % 8
        for conditions, plain, tied in waits.on_beat[first : first + self._beat.room(self._count)]:
            pins = wait(conditions)
            now, matched = found["samplenum"], found["matched"]
            if not shortest <= now - rose <= longest:
                break
            if matched == plain:
                new_sdo = pins[SDO]
            elif matched == tied:
                new_sdo = 1 - pins[SDO]
            else:
                break
            put(rose, now, out, sdi_texts[sdi])
            if has_sdo:
                put(rose, now, out, sdo_texts[sdo])
                sdo = new_sdo
                sdo_bits.append(sdo)
            sdi = pins[SDI]
            sdi_bits.append(sdi)
            times.append(now)
            rose = now
        else:
            pins = wait(waits.after_byte)
        if times:
            self._hand_on_run()
        return pins  # type: ignore[no-any-return]

    def _hand_on_run(self) -> None:
        times, sdi_bits, sdo_bits = self._run
        self._run = [], [], []
        sdi = bytes(sdi_bits).translate(_DIGITS).decode()
        sdo = bytes(sdo_bits).translate(_DIGITS).decode()
        least = self._least["clk-period"]
        period = times[-1] - (times[-2] if len(times) > 1 else self._rose)
        if self._beat.shortest >= least or min(map(sub, times, [self._rose] + times)) >= least:
            self.link.clk_rises(times, sdi, sdo)
        else:
            for index, tick in enumerate(times):
                self.link.clk_rise(tick, sdi[index], sdo[index : index + 1])
        self.clk, self._rose, self._bits = 1, times[-1], (sdi_bits[-1], sdo_bits[-1] if sdo else 0)
        self._period = self._least_period = period
        self._rest_at = self._rose + self._rest
        self._count += len(times)
        del self._beat.clocks[:]

    def _wake(
        self, now: int, pins: "Sequence[int]", matched: "Sequence[int]", was_on_beat: bool
    ) -> bool:
        """Return whether plain clocks can follow."""
        link, clk, on_beat = self.link, pins[CLK], False
        rising = clk and matched[CLOCKED]
        if was_on_beat and self.clk and (rising or not clk):
            self.clk = 0
            if pins[LE] or now - self._rose < self._beat.shortest:
                self._place_fall(now, rising, matched)
        if self._rows.lines and self._rows.see(now, pins):
            link.row_edge(now)
        if matched[SDI_MOVED]:
            link.sdi_edge(now, clk)
        if not rising and (matched[SDI_MOVED] or (self._has_sdo and matched[SDO_MOVED])):
            self._count_strays(matched)
        if self._has_oe and pins[OE] != link.oe:
            link.oe_edge(now, pins[OE])
            if not self._windows.skimming:
                self._windows.edge(now, pins[OE])
        if rising:
            self._rise(now, pins[SDI], pins[SDO] ^ matched[SDO_MOVED] if self._has_sdo else 0)
            on_beat = self._count == 1 and self._beat.is_too_brief_for_spikes()
        elif clk != self.clk:
            link.clk_fall(now)
            if self._keeps_beat and self._bits:
                on_beat = self._beat.see(self._period, now - self._rose)
        self.clk = clk
        if pins[LE] != self.le:
            self._le_edge(now, pins)
            return False
        if 0 < self._rest_at <= now:
            self.flush(now)
            self._plugin.rest(now)
            return False
        return on_beat and not self.le

    def _count_strays(self, matched: "Sequence[int]") -> None:
        for line, moved in (SDI, matched[SDI_MOVED]), (SDO, self._has_sdo and matched[SDO_MOVED]):
            if moved and line in self._conditions.strays:
                self._conditions.stray(line, self._earlier + self._count)

    def _place_fall(self, now: int, rising: int, matched: "Sequence[int]") -> None:
        """CLK fell unseen: with LE's rise, at its usual time, or else as late as it can have."""
        beat = self._beat
        after_byte = len(matched) == len(self._conditions.waits[self._windows.skimming].after_byte)
        if after_byte and matched[FALL_TIED]:
            self.link.clk_fall(now)
        elif now - self._rose < beat.shortest and (rising or not after_byte):
            self.link.clk_fall(min(self._rose + beat.high, now - rising))

    def _rise(self, now: int, sdi: int, sdo: int) -> None:
        gap = now - self._rose
        if self._count and not self._rest_at:
            self._pause = gap
        if self._count and gap > self._beat.longest:
            self._beat.paused(self._count)
        if self._bits:
            self._show_bits(now)
        self.link.clk_rise(now, "01"[sdi], "01"[sdo] if self._has_sdo else "")
        self._least_period = gap if gap < self._period else self._period
        self._rose, self._period, self._bits = now, gap, (sdi, sdo)
        self._rest = _rest_after(self._least_period, self._pause)
        self._rest_at = now + self._rest
        self._count += 1
        if self._rows.lines:
            self._rows.clock(now)
            if not self._rows.lines:
                self._conditions.drop_rows()

    def _le_edge(self, now: int, pins: "Sequence[int]") -> None:
        self.le = pins[LE]
        if self.le and self._count and not self._rest_at:
            self._pause = now - self._rose
        if self._bits and self._rose < now:
            self._show_bits(now)
        self._rest_at = 0
        if self.le:
            # Wait to see that it is no spike, but not at each latch if the pulses are short.
            usual = 2 * self._le_width if 2 * self._le_width < self._rest else 0
            self._rest_at = now + self._least["clk-spike"] + usual
            self._le_rose = now
            self._beat.latched(self._count)
            if self._has_oe:
                self._windows.latch(now, pins[OE])
            if self._rows.lines and self._rows.are_real():
                self._plugin.address_lines(now, self._rows.row, self._rows.first)
        else:
            self._le_width = now - self._le_rose
        self._earlier += self._count
        self._count = 0
        self.link.le_edge(now, self.le, self.clk)

    def _show_bits(self, now: int) -> None:
        """A bit lasts to the next edge, if that is at most two clock periods on."""
        plugin, rose, (sdi, sdo) = self._plugin, self._rose, self._bits
        end = now if now - rose <= 2 * self._period else rose + self._period
        plugin.put(rose, end, plugin.out_ann, _SDI_BITS[sdi])
        if self._has_sdo:
            plugin.put(rose, end, plugin.out_ann, _SDO_BITS[sdo])
        self._bits = ()

    def flush(self, now: int) -> None:
        if self._run[0]:
            self._hand_on_run()
        if self._bits:
            self._show_bits(max(min(now, self._rose + self._least_period), self._rose + 1))
        self._rest_at = 0
        self.link.flush()

    def finish(self, end: int) -> None:
        self.flush(end)
        self._rows.end_row(end)
        if self._has_oe:
            self._windows.latch(end, 1)
