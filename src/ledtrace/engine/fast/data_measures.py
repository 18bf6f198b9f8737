"""What the chip layer looks at in a step's bits as a whole, on SDI and on SDO."""

import numpy as np

from ...core.options import Unused
from ...core.shift import spi_mode
from ...core.shift.readback import LEAST_STUCK_BITS
from ...core.timing import Timebase
from ...readers.capture import Ticks
from ..spans import holds
from .bits import StepBits, any_in_row, windows
from .digest import Columns, digest_rows
from .span_rows import SDI_SPANS, SpanRows
from .steps import Flags


def long_bursts_with_ones(bits: StepBits) -> Flags:
    """A 1 in any other burst shows in its latch."""
    found = np.zeros(len(bits.steps), bool)
    for count, which in bits.steps.by_count:
        if count > bits.size:
            found[which] = any_in_row(windows(bits.sdi, bits.steps.positions[which], count))
    return found


def readbacks(bits: StepBits) -> Columns:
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
    misses_many = np.zeros(len(sent), bool)
    misses_many[still] = differing >= LEAST_STUCK_BITS
    columns["SDO is still for many bits"] = misses_many
    if bits.surplus_differs.any():
        columns["the surplus differs"] = any_in_row(bits.surplus_differs)
        columns["the surplus has a lost 0"] = bits.surplus_gains()
    return columns


def unused_outputs(bits: StepBits, unused: Unused) -> Columns:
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
        "a used output's 1 is lost": count > 0,
        "SDO is still for many used outputs": is_still & (count >= LEAST_STUCK_BITS),
        "old bits are lost": np.where(has_old_bits, digest_rows(lost), 0),
    }


def whole_bursts(bits: StepBits) -> Ticks:
    found = np.zeros(len(bits.steps), np.int64)
    for count, which in bits.steps.by_count:
        if count:
            burst = windows(bits.sdi, bits.steps.positions[which], count)
            found[which] = digest_rows(np.packbits(burst, axis=1))
    return found


def sdi_at_the_rise(bits: StepBits, spans: SpanRows, timebase: Timebase | None) -> Columns:
    """How SDI's edges at a rising clock compare with all its edges, and how soon they come."""
    steps = bits.steps
    edges, delays = spans.in_each_burst(SDI_SPANS)
    changes_by = np.zeros(len(bits.sdi) + 1, np.int32)  # up to each bit
    np.cumsum(bits.sdi[1:] != bits.sdi[:-1], out=changes_by[1 : len(bits.sdi)])
    lasts = steps.positions + np.maximum(steps.counts - 1, 0)
    changes = changes_by[lasts] - changes_by[steps.positions]
    periods = steps.clock(steps.firsts + 1) - steps.clock(steps.firsts)
    latest = spi_mode.LATE_SDI_NS / timebase.ns(1) if timebase else 0
    some = np.maximum(edges, 1)
    soon = holds(spi_mode.follow_the_rise, some, delays / some, latest, periods)
    return {
        "SDI's edges at the rise": np.minimum(edges, spi_mode.LEAST_EDGES),
        "most of SDI's edges are at the rise": holds(spi_mode.most_edges, edges, changes)
        & (edges > 0),
        "they follow it closely": soon & (edges > 0),
    }
