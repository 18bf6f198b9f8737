"""A stretch of the shift bus, cut at LE's edges.

A segment is the clocks up to an edge of LE, and that edge. A step is two segments: a burst and LE's
rise, then any clocks under LE and its fall. A stretch begins and ends in the middle of a step:

    CLK   |||    ||||||||      ||||||||      |||
    LE    ___/‾\\___________/‾\\___________/‾\\____
    edge     0 1           2 3           4 5
    step        [  step 0    ][  step 1    ]
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..readers.capture import Ticks
from .spans import SpanTable

Bits = NDArray[np.uint8]


class LaneBits(NamedTuple):
    """A data line's bit at each clock, its SDO's if that is probed, and its spans by segment."""

    sdi: Bits
    sdo: Bits | None
    spans: SpanTable


class Segments(NamedTuple):
    """Segment n is the clocks from `bounds[n]` to before `bounds[n + 1]`, then edge n of `le`.

    The last one has no edge. `first_rise` is the first edge that rises, and so also LE's level at
    the start. `clk` and `oe` are the levels at LE's edges.
    """

    clocks: Ticks
    le: Ticks
    first_rise: int
    bounds: Ticks
    clk: Ticks
    oe: Ticks | None
    lanes: list[LaneBits]

    def rise(self, step: int) -> int:
        """The edge at which LE rises in a step, which is also the step's first segment."""
        return 2 - self.first_rise + 2 * step

    def whole_steps(self) -> int:
        return max((len(self.le) - self.rise(0)) // 2, 0)
