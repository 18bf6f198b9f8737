"""Folded panels, which lay each row that is sent over several lines of LEDs.

With n rows, row a lights lines a, a + n, ... A fold lists blocks in the order sent, and repeats.
Under 1:2,0:2, the LEDs "abcdefgh" of a row are "cdgh" on its upper line and "abef" on its lower.

The bus does not show the fold, but a picture may: laid out rightly, its neighbours are alike.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import LedtraceError
from ...core.options import Block, fold
from ...readers.capture import Ticks
from .outputs import Amounts

# The folds in common use, each with its rivals: the same blocks in the other order or direction.
_BLOCK_SIZES = (1, 2, 4, 8, 16, 32, 64)
_REVERSED_SIZES = (4, 8, 16)
_COMMON_FOLDS = (
    *(f"{a}:{n},{b}:{n}" for n in _BLOCK_SIZES for a, b in ("10", "01")),
    *(f"{a}:{n}r,{b}:{n}" for n in _REVERSED_SIZES for a, b in ("10", "01")),
    *(f"{a}:{n},{b}:{n}r" for n in _REVERSED_SIZES for a, b in ("10", "01")),
    "3:8,2:8,1:8,0:8",
    "0:8,1:8,2:8,3:8",
)

# Neighbours that only a fold makes must differ at most this share as much as those that it parts,
# and as the same LEDs do if paired at random. That is far beyond what noise gives by chance.
_FAR_SMOOTHER = 0.4
# Against another fold, which may share most of its neighbours, less is asked.
_SMOOTHER = 0.75
# So much difference in all, in LEDs at full brightness, must speak for it. A few dots do not.
_LEAST_EVIDENCE = 6
_MOST_LEDS = 1 << 15  # to try the folds on, which bounds the time


class Layout(NamedTuple):
    """For each LED of a row, in the order sent: which of the row's lines it is on, and where."""

    lines: Ticks
    columns: Ticks

    @property
    def depth(self) -> int:
        """The lines that each row has."""
        return int(self.lines.max()) + 1

    @property
    def width(self) -> int:
        return len(self.lines) // self.depth

    def arranged(self, sent: Amounts) -> Amounts:
        """From halves by rows by LEDs as sent, to lines by columns. Further axes are kept."""
        halves, rows, _, *further = sent.shape
        image = np.zeros((halves, self.depth, self.width, rows, *further))
        image[:, self.lines, self.columns] = sent.swapaxes(1, 2)
        return image.swapaxes(2, 3).reshape(-1, self.width, *further)


def layout_of(blocks: Sequence[Block], leds: int) -> Layout:
    """Of a row of so many LEDs. With no blocks, it is one line."""
    if not blocks:
        return Layout(np.zeros(leds, np.int64), np.arange(leds))
    each_round = sum(block.leds for block in blocks)
    if leds % each_round:
        raise LedtraceError(
            f"--fold lists {each_round:,} LEDs, but a row of {leds:,} is no multiple of that"
        )
    lines: list[int] = []
    columns: list[int] = []
    filled = dict.fromkeys((block.line for block in blocks), 0)
    for block in list(blocks) * (leds // each_round):
        places = range(filled[block.line], filled[block.line] + block.leds)
        lines += [block.line] * block.leds
        columns += reversed(places) if block.backwards else places
        filled[block.line] += block.leds
    return Layout(np.array(lines), np.array(columns))


class _Neighbours:
    """Which LEDs a layout puts side by side, or one above the other."""

    def __init__(self, layout: Layout, sent: Amounts) -> None:
        self._colours = sent.reshape(-1, sent.shape[-1])
        numbers = np.arange(len(self._colours), dtype=float).reshape(sent.shape[:3])
        grid = layout.arranged(numbers).astype(np.int64)
        self._firsts = np.append(grid[:, :-1], grid[:-1])
        self._seconds = np.append(grid[:, 1:], grid[1:])
        self._lines, self._columns = np.divmod(grid.argsort(axis=None), layout.width)

    def _not_in(self, other: "_Neighbours") -> tuple[Amounts, Amounts]:
        """The colours of the pairs that are no neighbours in the other layout."""
        firsts, seconds = self._firsts, self._seconds
        down = np.abs(other._lines[firsts] - other._lines[seconds])
        across = np.abs(other._columns[firsts] - other._columns[seconds])
        apart = down + across > 1
        return self._colours[firsts[apart]], self._colours[seconds[apart]]

    def roughness(self, other: "_Neighbours") -> float:
        """The usual difference between the neighbours that only this layout has."""
        return _difference(*self._not_in(other))

    def is_smoother(self, other: "_Neighbours", share: float) -> bool:
        return self.roughness(other) < share * other.roughness(self)

    def is_beyond_chance(self, other: "_Neighbours") -> bool:
        """Two black margins are alike however they are joined, and show nothing."""
        firsts, seconds = self._not_in(other)
        shuffled = np.random.default_rng(0).permutation(seconds)
        by_chance, seen = _difference(firsts, shuffled), _difference(firsts, seconds)
        evidence = (by_chance - seen) * len(firsts)
        return seen < _FAR_SMOOTHER * by_chance and evidence >= _LEAST_EVIDENCE


def _difference(firsts: Amounts, seconds: Amounts) -> float:
    return float(np.abs(firsts - seconds).max(axis=1).mean()) if len(firsts) else 0


def suggested_fold(sent: Amounts) -> str | None:
    """The common fold that makes a far smoother picture than none, and a smoother than any other.

    `sent` is halves by rows by LEDs by RGB.
    """
    leds = sent.shape[2]
    if sent[..., 0].size > _MOST_LEDS:
        return None
    plain = _Neighbours(layout_of((), leds), sent)
    better = {}
    for text in _COMMON_FOLDS:
        if leds % sum(block.leds for block in fold(text)) == 0:
            folded = _Neighbours(layout_of(fold(text), leds), sent)
            if folded.is_smoother(plain, _SMOOTHER):
                better[text] = folded
    for text, folded in better.items():
        rivals = [rival for rival in better.values() if rival is not folded]
        if all(folded.is_smoother(rival, _SMOOTHER) for rival in rivals):
            is_clear = folded.is_smoother(plain, _FAR_SMOOTHER) and folded.is_beyond_chance(plain)
            return text if is_clear else None
    return None
