"""One line's edges, seen as the pulses of a return-to-zero bus."""

from collections import Counter
from collections.abc import Callable
from copy import copy
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.chips.one_wire import GLITCH_NS, PAUSE_NS
from ..core.one_wire.groups import step_ticks
from ..core.one_wire.record import usual_length
from ..core.timing import FOREVER, Timebase
from ..readers.capture import NO_EDGES, Ticks, distinct

_PERIODS_SAMPLED = 1024  # enough for a median, and quick to sort
_LONGER_KIND = 1.5  # lows so much longer than the next shorter are of another kind
_MOST_KINDS = 6  # of lows that are tried as the reset; only noise has more


class Filtered(NamedTuple):
    """The `edges` that begin a lasting change of level, and the glitches between them."""

    edges: Ticks
    glitch_starts: Ticks = NO_EDGES
    glitch_lengths: Ticks = NO_EDGES


class GlitchFilter:
    """Drops pulses of either level that are under `shortest` ticks, as `core.one_wire.link` does.

    The last edge that it was given is `pending`, as it may yet start a glitch.
    """

    def __init__(self, shortest: int, level: int) -> None:
        self.pending = NO_EDGES
        self._shortest = shortest
        self._level = level  # after the edges that have passed
        self._wire = level  # after all edges

    def feed(self, edges: Ticks) -> Filtered:
        if self._shortest <= 1 or not len(edges):
            return Filtered(edges)
        first_level = self._wire if len(self.pending) else 1 - self._wire  # that of pulse 0 below
        self._wire ^= len(edges) % 2
        edges = np.concatenate((self.pending, edges))
        self.pending = edges[-1:]
        starts, lengths = edges[:-1], edges[1:] - edges[:-1]
        if lengths.min(initial=FOREVER) >= self._shortest:
            ends_glitch = first_level == self._level
            found = Filtered(starts[1:] if ends_glitch else starts)
        else:
            is_glitch = lengths < self._shortest
            lasting = np.flatnonzero(~is_glitch)
            levels = (lasting + first_level) % 2
            changes = lasting[np.diff(levels, prepend=self._level) != 0]
            found = Filtered(starts[changes], starts[is_glitch], lengths[is_glitch])
        self._level ^= len(found.edges) % 2
        return found

    def confirm(self) -> Ticks:
        """Take the pending edge as real. Return it, if it changes the level."""
        changes = self.pending if self._wire != self._level else NO_EDGES
        self.pending, self._level = NO_EDGES, self._wire
        return changes


class Frames(NamedTuple):
    """Each frame's first pulse, its length, and whether it has a reset on both sides."""

    firsts: Ticks
    lengths: Ticks
    are_whole: NDArray[np.bool_]
    reset: int  # the shortest low that was taken for one

    def whole_lengths(self) -> Counter[int]:
        return Counter(self.lengths[self.are_whole].tolist())

    def usual_bits(self) -> int | None:
        """The usual length of the whole frames."""
        return usual_length(self.whole_lengths())


class Pulses:
    """The whole highs of a line that has `level` before `edges`, less those of glitches.

    `lows` has one more: the low before each high, and the one after the last.
    """

    def __init__(self, edges: Ticks, level: int, start: int, end: int, timebase: Timebase) -> None:
        self.timebase = timebase
        glitches = GlitchFilter(timebase.least(GLITCH_NS), level)
        edges = np.concatenate((glitches.feed(edges).edges, glitches.confirm()))
        if level:  # the first high's rise was not seen
            start = int(edges[0]) if len(edges) else end
            edges = edges[1:]
        if len(edges) % 2:  # nor the last one's fall
            end = int(edges[-1])
            edges = edges[:-1]
        self.rises, self.falls = edges[::2], edges[1::2]
        self.highs = self.falls - self.rises
        self.lows = np.append(self.rises, end) - np.append(start, self.falls)

    def only(self, flags: NDArray[np.bool_]) -> "Pulses":
        """Some of the pulses, as if the line were low in place of the others."""
        some = copy(self)
        some.rises, some.falls, some.highs = self.rises[flags], self.falls[flags], self.highs[flags]
        start, end = self.rises[0] - self.lows[0], self.falls[-1] + self.lows[-1]
        some.lows = np.append(some.rises, end) - np.append(start, some.falls)
        return some

    def count_highs(self) -> dict[int, int]:
        """How many highs that are short enough for a bit have each length, to the nearest step."""
        step = step_ticks(self.timebase)
        longest = self.timebase.most(PAUSE_NS) // step
        steps = self.highs if step == 1 else (self.highs + step // 2) // step
        counts = np.bincount(np.minimum(steps, longest + 1))[: longest + 1]
        found = np.flatnonzero(counts)
        return dict(zip((found * step).tolist(), counts[found].tolist(), strict=True))

    def usual_period(self) -> int:
        """The median time from one bit to the next, or 0 if there is no next."""
        periods = np.sort(np.diff(self.rises[:_PERIODS_SAMPLED]))
        return int(periods[(len(periods) - 1) // 2]) if len(periods) else 0

    def frames(self, reset: int) -> Frames:
        """As lows of `reset` ticks or more part them."""
        is_reset = self.lows >= reset
        is_bound = is_reset.copy()
        is_bound[[0, -1]] = True
        bounds = np.flatnonzero(is_bound)
        firsts, stops = bounds[:-1], bounds[1:]
        return Frames(firsts, stops - firsts, is_reset[firsts] & is_reset[stops], reset)

    def usual_reset(self, reset: int) -> int | None:
        """The median of the lows of `reset` ticks or more that lie between two pulses."""
        lows = self.lows[1:-1]
        lows = np.sort(lows[lows >= reset])
        return int(lows[len(lows) // 2]) if len(lows) else None

    def meant_frames(self, reset: int, fits: Callable[[int], object]) -> Frames:
        """The frames as the sender meant them. `fits` says whether a length is a chain's.

        A low of `reset` ticks ends a frame for the chips, but the sender may only have stalled.
        It did, if longer lows give frames of one length that hold more of the bits.
        """
        best = self.frames(reset)
        most_bits = _bits_in_usual_frames(best, fits)
        if most_bits == best.lengths[best.are_whole].sum():
            return best
        lows = distinct(self.lows[self.lows >= reset])
        longer_kinds = lows[1:][lows[1:] > _LONGER_KIND * lows[:-1]]
        for low in longer_kinds[:_MOST_KINDS].tolist():
            frames = self.frames(low)
            bits = _bits_in_usual_frames(frames, fits)
            repeats = bits > (frames.usual_bits() or 0)
            if bits > most_bits and (repeats or not most_bits):
                best, most_bits = frames, bits
        return best


def _bits_in_usual_frames(frames: Frames, fits: Callable[[int], object]) -> int:
    lengths = frames.whole_lengths()
    usual = usual_length(lengths)
    return usual * lengths[usual] if usual and fits(usual) else 0
