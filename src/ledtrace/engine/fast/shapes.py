"""One number for each step, the same for steps that the chip layer cannot tell apart.

It is a digest of everything that the chip layer looks at in a step, other than the outcome of each
bit, which `answers` sees to. Measuring too much here only costs time; measuring too little gives
wrong events. Where the chip layer compares two measures, its own function does so here.
"""

from functools import cached_property

import numpy as np

from ...core.shift.chain import ShiftChain
from ...core.timing import Timebase
from ...readers.capture import Ticks
from . import clock_measures, data_measures
from .bits import StepBits
from .digest import Columns, digest, digest_rows
from .span_rows import SDI_SPANS, SpanRows
from .steps import Steps

UNIQUE = 0  # the shape of a step that is like no other, and has to be judged


class StepShapes:
    """What the lanes share is measured once, as `any_chain` of them asks."""

    def __init__(self, steps: Steps, any_chain: ShiftChain, timebase: Timebase | None) -> None:
        self.steps = steps
        self._any_chain = any_chain
        self._timebase = timebase

    def on_lane(self, chain: ShiftChain, bits: StepBits, spans: SpanRows) -> Ticks:
        columns = {"shared": self._shared, **self._of_the_data(chain, bits)}
        is_ever_odd = any(count != bits.size for count, _ in self.steps.by_count)
        if is_ever_odd and not chain.measured().padded:
            columns |= clock_measures.ragged_bursts(self.steps, bits.width, bits.size)
        if spans:
            columns["spans"] = spans.digests()
        if spans.has_any(SDI_SPANS):
            columns |= data_measures.sdi_at_the_rise(bits, spans, self._timebase)
        if spans.has_any(clock_measures.FAST_CLOCKS):
            columns["usual gap"] = clock_measures.usual_gaps(self.steps, spans)
        shapes = _with_lookahead(digest(columns), bits.lookahead)
        return np.where(bits.usable & (bits.lookahead >= 0), shapes, UNIQUE)

    @cached_property
    def _shared(self) -> Ticks:
        steps, chain = self.steps, self._any_chain
        columns = clock_measures.counts_and_levels(steps)
        columns |= clock_measures.spans_at_le(steps, chain.horizon())
        columns["fast train"] = clock_measures.fast_trains(steps, chain)
        if not steps.chip.transparent:
            columns |= clock_measures.clocks_after_le(steps)
        return digest(columns)

    def _of_the_data(self, chain: ShiftChain, bits: StepBits) -> Columns:
        settings = chain.settings
        columns: Columns = {
            "lit": bits.lit,
            "a long burst has a 1": data_measures.long_bursts_with_ones(bits),
        }
        if settings.chip.detects:
            columns["age of the oldest lit bit"] = bits.ages
        if bits.sdo is not None:
            columns |= data_measures.readbacks(bits)
            columns |= data_measures.unused_outputs(bits, settings.unused)
        if bits.sdo is not None and chain.listens():
            columns["the very bits"] = data_measures.whole_bursts(bits)
        if settings.gain_clocks is not None:
            is_gain = self.steps.le_clocks == settings.gain_clocks
            columns["gain words"] = np.where(is_gain, digest_rows(bits.words), 0)
        return columns


def _with_lookahead(shapes: Ticks, lookahead: Ticks) -> Ticks:
    """A latch that may wait for a readback depends on the steps up to that one as well."""
    columns = {}
    for ahead in range(1, int(lookahead.max()) + 1):
        columns[f"{ahead} ahead"] = np.where(lookahead >= ahead, np.roll(shapes, -ahead), 0)
    return shapes + digest(columns) if columns else shapes
