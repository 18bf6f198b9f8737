"""OE pulses with the latches, or is switched between bursts, or gates the LED tests."""

from collections.abc import Collection

import numpy as np

from ...readers.capture import Ticks
from ..line import share, usual
from .beat import Beat, Motion, Motions
from .echo import led_tests

_CHANCE = 0.05  # the most often that an unrelated line may pass


def pulses_with_latches(beat: Beat, motion: Motion) -> bool:
    """Whether it pulses for each latch: once, or only between bursts."""
    if not motion.rests or motion.runs_free:
        per_latch = np.diff(motion.edges.searchsorted(beat.latches, "right"))
        return len(per_latch) > 1 + motion.runs_free and share(per_latch == 2) >= 0.8
    pauses, moves = np.unique(beat.clock.count(motion.edges), return_counts=True)
    if len(beat.latches) < 2:
        return len(motion.edges) == 2 or int(np.count_nonzero(moves % 2 == 0)) > 1
    per_latch = np.diff(motion.edges.searchsorted(beat.latches, "right"))
    pulsed = np.isin(beat.clock.count(beat.latches), pauses[moves % 2 == 0])
    return max(share(pulsed), share((per_latch > 0) & (per_latch % 2 == 0))) > 0.6


def _steps(beat: Beat, motion: Motion) -> Ticks:
    """The latches from each edge to the next."""
    return np.diff(beat.latches.searchsorted(motion.edges))


def counts_rows(beat: Beat, motion: Motion) -> bool:
    """Whether it moves after every so many latches, as a row's address or select line does."""
    steps = _steps(beat, motion)
    if len(steps) < 2 or share(steps > 0) < 0.8:
        return False
    return all(share(half == usual(half)) > 0.7 for half in (steps[::2], steps[1::2]))


def _is_switched(beat: Beat, motion: Motion, rows: list[Motion]) -> bool:
    """Whether it starts dark, and is switched between bursts and not along with a row address."""
    line = motion.whole_line
    if not line.level or not motion.rests or motion.runs_free or motion.answers:
        return False
    if not len(motion.edges):  # noise leaves a line where it was
        return len(line.edges) % 2 == 1
    bursts = beat.clock.count(motion.edges)
    if any(np.isin(bursts, beat.clock.count(row.edges)).all() for row in rows):
        return len(bursts) == 1 and beat.latches.searchsorted(motion.edges[0]) <= 1
    return len(motion.edges) <= 2 * len(beat.latches) + 2


def _gates(motion: Motion, cleared: Ticks, kept: Ticks) -> bool:
    """Whether LEDs failed their test only with it low, more often than chance would have it."""
    if not len(cleared) or len(motion.edges) < 3 or motion.line.at(cleared).any():
        return False
    spans = np.diff(motion.edges)
    low = spans[motion.line.level ^ 1 :: 2].sum() / spans.sum()
    dark = int(motion.line.at(kept).sum())
    return dark > 0 and bool(low ** len(cleared) * (1 - low) ** dark < _CHANCE)


def find_oe(
    beat: Beat,
    lines: Motions,
    named_rows: Collection[int],
    data: tuple[Motion, Motion] | None,
) -> int | None:
    """`data` is SDI and SDO. The strongest evidence that any line has decides."""
    rows = {
        line: motion
        for line, motion in lines.items()
        if counts_rows(beat, motion) and not pulses_with_latches(beat, motion)
    }
    lines = {line: lines[line] for line in lines if line not in rows}
    found = [line for line in lines if pulses_with_latches(beat, lines[line])]
    found = [line for line in found if not lines[line].answers] or [
        line
        for line in lines
        if line not in named_rows and _is_switched(beat, lines[line], list(rows.values()))
    ]
    if len(found) != 1 and data and any(len(motion.edges) for motion in lines.values()):
        cleared, kept = led_tests(beat, *data)
        found = [line for line in found if not lines[line].line.at(cleared).any()] or [
            line for line in lines if _gates(lines[line], cleared, kept)
        ]
    return found[0] if len(found) == 1 else None
