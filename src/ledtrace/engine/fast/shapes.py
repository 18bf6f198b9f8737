"""One number for each step, the same for steps that the chip layer cannot tell apart.

It is a digest of everything that the chip layer looks at in a step, other than the outcome of each
bit, which `answers` sees to. Measuring too much here only costs time; measuring too little gives
wrong events. Where the chip layer compares two measures, its own function does so here.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.chips.shift_measures import Measure
from ...core.options import Unused
from ...core.shift import counts, early_latch, spi_mode
from ...core.shift.chain import ShiftChain
from ...core.shift.length import least_sent
from ...core.shift.readback import LEAST_STUCK_BITS
from ...core.timing import Timebase
from ...readers.capture import Ticks
from ..spans import holds
from .bits import StepBits, any_in_row, windows
from .digest import digest, digest_rows
from .span_rows import SDI_SPANS, SpanRows
from .steps import Steps

UNIQUE = 0  # the shape of a step that is like no other, and has to be judged

Columns = dict[str, NDArray[Any]]


class StepShapes:
    """What the lanes share is measured once. `chain` is any one of them."""

    def __init__(self, steps: Steps, chain: ShiftChain, timebase: Timebase | None) -> None:
        self.steps, self._timebase = steps, timebase
        self._chain = chain

    @cached_property
    def _shared(self) -> Ticks:
        steps, chain = self.steps, self._chain
        columns = _counts_and_levels(steps) | _spans_at_le(steps, chain.horizon())
        columns["fast train"] = _fast_trains(steps, chain)
        if not steps.chip.transparent:
            columns |= _clocks_after_le(steps)
        return digest(columns)

    def on_lane(self, chain: ShiftChain, bits: StepBits, spans: SpanRows) -> Ticks:
        steps = self.steps
        columns = {"shared": self._shared, "lit": bits.lit}
        if spans:
            columns["spans"] = spans.digests()
        if steps.chip.detects:
            columns["age of the oldest lit bit"] = bits.ages
        if bits.sdo is not None:
            columns |= _readbacks(bits)
            columns |= _unused_outputs(bits, chain.settings.unused)
        if any(count != bits.size for count, _ in steps.by_count):
            columns |= _odd_bursts(bits, is_padded=chain.measured().padded)
        if bits.sdo is not None and chain.listens():
            columns["burst"] = _whole_bursts(bits)
        if chain.settings.gain_clocks is not None:
            is_gain = steps.le_clocks == chain.settings.gain_clocks
            columns["gain words"] = np.where(is_gain, digest_rows(bits.words), 0)
        if spans.has_any(SDI_SPANS):
            columns |= _sdi_at_the_rise(bits, spans, self._timebase)
        if spans.has_any([Measure.CLK_SPIKE, Measure.CLK_PERIOD]):
            columns["usual gap"] = _usual_gaps(steps, spans)
        shapes = _with_lookahead(digest(columns), bits.lookahead)
        return np.where(bits.usable & (bits.lookahead >= 0), shapes, UNIQUE)


def _counts_and_levels(steps: Steps) -> Columns:
    segments = steps.segments
    columns = {"clocks": steps.counts, "clocks under LE": steps.le_clocks}
    for edge, at in (("rise", steps.edges), ("fall", steps.edges + 1)):
        columns[f"CLK at LE's {edge}"] = segments.clk[at]
        if segments.oe is not None:
            columns[f"OE at LE's {edge}"] = segments.oe[at]
    if steps.rows and steps.chip.detects:
        columns["row under test"] = steps.rows.at_edge[steps.edges]
    return columns


def _spans_at_le(steps: Steps, horizon: int) -> Columns:
    bounds = steps.segments.bounds
    after_fall, after_rise = bounds[steps.edges], bounds[steps.edges + 1]  # each the first clock
    next_clocks = steps.clock(after_fall)
    has_clocks = after_fall < after_rise
    spans = {
        "LE high": steps.falls - steps.rises,
        "LE low": steps.rises - steps.falls_before,
        "clock to rise": steps.rises - steps.clock(after_rise - 1),
        "rise to clock under LE": np.where(
            steps.le_clocks, steps.clock(after_rise) - steps.rises, 0
        ),
        "rise to next burst": np.where(has_clocks, next_clocks - steps.rises_before, 0),
        "fall to next burst": np.where(has_clocks, next_clocks - steps.falls_before, 0),
    }
    return {name: np.minimum(ticks, horizon) for name, ticks in spans.items()}


def _fast_trains(steps: Steps, chain: ShiftChain) -> Ticks:
    """How long each burst lasts, if that is too short."""
    lasts = steps.clock(steps.firsts + steps.counts - 1) - steps.clock(steps.firsts)
    least = np.zeros_like(lasts)
    for count, which in steps.by_count:
        least[which] = chain.shortest_train(count)
    return np.where(lasts < least, lasts, 0)


def _clocks_after_le(steps: Steps) -> Columns:
    """Whether the clock goes on at a burst's pace after LE's rise, and how soon it then pauses."""
    gaps = np.zeros(len(steps), np.int64)
    for count, which in steps.by_count:
        compared = steps.firsts[which, None] + np.array(early_latch.clocks_to_compare(count), int)
        if compared.size:
            gaps[which] = (steps.clock(compared) - steps.clock(compared - 1)).min(axis=1)
    nexts = steps.firsts + steps.counts  # the first clock after each rise
    clocks = np.diff(nexts, append=nexts[-1] + steps.le_clocks[-1])  # up to the next rise
    waits = steps.clock(nexts) - steps.clock(nexts - 1)
    goes_on = holds(early_latch.keeps_pace, waits, gaps) & (gaps > 0) & (clocks > 0)

    late = np.zeros(len(steps), np.int64)
    which = np.flatnonzero(goes_on[:-1])
    if len(which):
        numbers = np.arange(early_latch.MOST_LATE_CLOCKS + 1)
        ticks = steps.clock(nexts[which, None] + numbers)
        ticks = np.where(numbers < clocks[which, None], ticks, steps.rises[which + 1, None])
        pauses = holds(early_latch.is_pause, np.diff(ticks), gaps[which, None])
        late[which + 1] = np.where(pauses.any(axis=1), pauses.argmax(axis=1) + 1, 0)
    return {"goes on under LE": goes_on & (steps.le_clocks > 0), "late clocks": late}


def _readbacks(bits: StepBits) -> Columns:
    sent, read = bits.sent_words, bits.read_words
    low = bits.clocked_words & ~read
    columns = {
        "a 1 is lost": any_in_row(sent & low),
        "a 1 is kept": any_in_row(sent & read),
        "a 0 is lost": any_in_row(~sent & read),
        "a 0 is kept": any_in_row(~sent & low),
    }
    still = np.flatnonzero(~any_in_row(read) | ~any_in_row(low))
    still = still[(columns["a 1 is lost"] | columns["a 0 is lost"])[still]]
    differing = np.count_nonzero(bits.sent[still] != bits.read[still], axis=1)
    columns["SDO is still for many bits"] = np.zeros(len(sent), bool)
    columns["SDO is still for many bits"][still] = differing >= LEAST_STUCK_BITS
    if bits.surplus_differs.any():
        columns["the surplus differs"] = any_in_row(bits.surplus_differs)
        columns["the surplus has a lost 0"] = bits.surplus_gains()
    return columns


def _unused_outputs(bits: StepBits, unused: Unused) -> Columns:
    """What is lost at those does not count. Where a bit went through several tests, it may have
    been at one in any of them, so only the very same bits are alike."""
    if not unused:
        return {}
    lost = bits.lost_words
    masks = np.array([unused.word(chip) for chip in range(lost.shape[1])], np.uint64)
    used = lost & ~masks.astype(lost.dtype)
    count = np.unpackbits(used.view(np.uint8), axis=1).sum(axis=1, dtype=np.int64)
    is_still = ~any_in_row(bits.read_words)
    has_old_bits = bits.steps.before(bits.ages) > 0
    return {
        "a used 1 is lost": count > 0,
        "many are": is_still & (count >= LEAST_STUCK_BITS),
        "old bits are lost": np.where(has_old_bits, digest_rows(lost), 0),
    }


def _whole_bursts(bits: StepBits) -> Ticks:
    found = np.zeros(len(bits.steps), np.int64)
    for count, which in bits.steps.by_count:
        if count:
            burst = windows(bits.sdi, bits.steps.positions[which], count)
            found[which] = digest_rows(np.packbits(burst, axis=1))
    return found


def _sdi_at_the_rise(bits: StepBits, spans: SpanRows, timebase: Timebase | None) -> Columns:
    """How SDI's edges at a rising clock compare with all its edges, and how soon they come."""
    steps = bits.steps
    edges, delays = spans.in_each_burst(SDI_SPANS)
    changed = np.flatnonzero(bits.sdi[1:] != bits.sdi[:-1])  # after each of these bits
    lasts = steps.positions + steps.counts - 1
    changes = changed.searchsorted(lasts) - changed.searchsorted(steps.positions)
    periods = steps.clock(steps.firsts + 1) - steps.clock(steps.firsts)
    latest = spi_mode.LATE_SDI_NS / timebase.ns(1) if timebase else 0
    some = np.maximum(edges, 1)
    soon = holds(spi_mode.follow_the_rise, some, delays / some, latest, periods)
    return {
        "SDI's edges at the rise": np.minimum(edges, spi_mode.LEAST_EDGES),
        "they are most": holds(spi_mode.most_edges, edges, changes) & (edges > 0),
        "they come soon": soon & (edges > 0),
    }


def _usual_gaps(steps: Steps, spans: SpanRows) -> Ticks:
    """The median gap between the clocks of each burst that has a very short pulse or period."""
    found = np.zeros(len(steps), np.int64)
    is_wanted = spans.in_each_burst([Measure.CLK_SPIKE, Measure.CLK_PERIOD])[0] > 0
    for count, which in steps.by_count:
        which = which[is_wanted[which]]
        if count > 1 and len(which):
            found[which] = _medians(_gaps(steps, which, count))
    return found


def _gaps(steps: Steps, which: Ticks, count: int) -> Ticks:
    """A row for each of these bursts, which have `count` clocks."""
    ticks: Ticks = steps.clocks[steps.firsts[which, None] + np.arange(count)]
    return np.diff(ticks)


def _medians(gaps: Ticks) -> Ticks:
    middle = gaps.shape[1] // 2
    return np.partition(gaps, middle, axis=1)[:, middle]


def _odd_bursts(bits: StepBits, is_padded: bool) -> Columns:
    """Of those that are longer than the chain, or no whole number of bytes."""
    steps, size = bits.steps, bits.size
    has_a_one, stands_apart, never_stops = np.zeros((3, len(steps)), bool)
    for count, which in steps.by_count:
        if count > size:
            has_a_one[which] = any_in_row(windows(bits.sdi, steps.positions[which], count))
        if is_padded or count < max(bits.width, 2) or count % least_sent(bits.width) == 0:
            continue
        gaps = _gaps(steps, which, count)
        if count > size:
            spare = count - size
            longest_after = gaps[:, spare:].max(axis=1, initial=0)
            stands_apart[which] = holds(counts.stands_apart, gaps[:, spare - 1], longest_after)
        if not steps.chip.detects:
            across = steps.clock(steps.firsts[which]) - steps.clock(steps.firsts[which] - 1)
            longest = np.maximum(across, gaps.max(axis=1))
            never_stops[which] = holds(early_latch.keeps_pace, longest, _medians(gaps))
    return {"has a 1": has_a_one, "stands apart": stands_apart, "never stops": never_stops}


def _with_lookahead(shapes: Ticks, lookahead: Ticks) -> Ticks:
    """A latch that may wait for a readback depends on the steps up to that one as well."""
    columns = {}
    for ahead in range(1, int(lookahead.max()) + 1):
        columns[f"{ahead} ahead"] = np.where(lookahead >= ahead, np.roll(shapes, -ahead), 0)
    return shapes + digest(columns) if columns else shapes
