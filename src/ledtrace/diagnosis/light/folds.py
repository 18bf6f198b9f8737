"""Folded panels, which lay each row that is sent over several lines of LEDs.

With n rows, row a lights lines a, a + n, ... A fold lists blocks in the order sent, and repeats.
Under 1:2,0:2, the LEDs "abcdefgh" of a row are "cdgh" on its upper line and "abef" on its lower.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.errors import LedtraceError
from ...core.options import Block
from ...readers.capture import Ticks
from .outputs import Amounts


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
