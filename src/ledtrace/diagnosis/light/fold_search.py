"""Finding a panel's fold from its picture, as the bus does not show it.

Two layouts put most of the same LEDs side by side. They differ at their seams: the pairs that are
neighbours in only one of them. Across the seams of the right layout, shades are alike and strokes
carry on. Across those of a wrong one, they do so only by chance.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.options import fold
from .folds import Layout, layout_of
from .outputs import Amounts

# The folds in common use, each with its rivals: the same blocks in the other order or direction.
_BLOCK_SIZES = (1, 2, 4, 8, 16, 32, 64, 128)
_REVERSED_SIZES = (4, 8, 16)
_COMMON_FOLDS = (
    *(f"{a}:{n},{b}:{n}" for n in _BLOCK_SIZES for a, b in ("10", "01")),
    *(f"{a}:{n}r,{b}:{n}" for n in _REVERSED_SIZES for a, b in ("10", "01")),
    *(f"{a}:{n},{b}:{n}r" for n in _REVERSED_SIZES for a, b in ("10", "01")),
    "3:8,2:8,1:8,0:8",
    "0:8,1:8,2:8,3:8",
)

# A fold's seams must be this much better than those of no fold, and than any other fold's.
_FAR_BETTER = 0.5
_BETTER = 0.8
# At least so many LEDs at full brightness must carry on across them, beyond those that would by
# chance, and so many standard deviations. Noise reaches three, over all the folds that are tried.
_LEAST_CARRIED = 5
_LEAST_DEVIATIONS = 4.5
# A seam shows if it is so many times as rough as the rest, and by more than a shade that PWM blurs.
_MOST_SEEN, _UNSEEN = 3, 0.01
# Chance is measured by sliding one side along the seam, by these shares of its length.
_SLIDES = (0.19, 0.31, 0.43, 0.59, 0.73)
_MOST_LEDS = 1 << 15  # to try the folds on, which bounds the time


class _Seams(NamedTuple):
    """`roughness` is the mean difference across them, from 0 to 1. `carried` is by how much their
    differences are less in all than by chance, and `deviation` how much chance varies."""

    roughness: float
    carried: float
    deviation: float

    def is_beyond_chance(self) -> bool:
        """Two black margins are alike however they are joined, and show nothing."""
        return self.carried >= max(_LEAST_CARRIED, _LEAST_DEVIATIONS * self.deviation)

    def beats(self, other: "_Seams", share: float) -> bool:
        """Shaded pictures tell by their roughness. Lettering is rough everywhere, and tells by
        the strokes that carry on."""
        if self.roughness < share * other.roughness:
            return True
        return self.is_beyond_chance() and other.carried < share * self.carried


class _Arrangement:
    """One picture in one layout. `numbers` has each LED's place in the order sent."""

    def __init__(self, layout: Layout, sent: Amounts) -> None:
        self.image = np.moveaxis(layout.arranged(sent), -1, 0).copy()  # RGB by lines by columns
        in_order = np.arange(sent[..., 0].size, dtype=float).reshape(sent.shape[:3])
        self.numbers = layout.arranged(in_order).astype(np.int64)
        self.lines, self.columns = np.divmod(self.numbers.argsort(axis=None), layout.width)

    def seams(self, other: "_Arrangement") -> _Seams:
        """Where it has neighbours that the other has not: between lines, and between columns."""
        between_lines = _differences(self.image, other.parts(self.numbers))
        between_columns = _differences(self.image.swapaxes(1, 2), other.parts(self.numbers.T))
        seen, *by_chance = np.hstack((between_lines, between_columns))
        if not len(seen):
            return _Seams(0, 0, 0)
        carried = np.mean(by_chance, axis=0).sum() - seen.sum()
        return _Seams(seen.mean(), carried, np.sqrt(np.var(by_chance, axis=0, ddof=1).sum()))

    def parts(self, numbers: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Whether each LED of a grid, and the one below it, are no neighbours here."""
        down = np.abs(np.diff(self.lines[numbers], axis=0))
        across = np.abs(np.diff(self.columns[numbers], axis=0))
        return np.asarray(down + across > 1)

    def hides_its_seams(self, other: "_Arrangement") -> bool:
        """Whether the lines that it joins are about as alike as the picture's other lines."""
        is_seam = other.parts(self.numbers)
        steps = np.abs(np.diff(self.image, axis=1)).max(axis=0)
        return bool(steps[is_seam].mean() <= _MOST_SEEN * steps[~is_seam].mean() + _UNSEEN)

    def beats(self, other: "_Arrangement", share: float) -> bool:
        return self.seams(other).beats(other.seams(self), share)


def _differences(image: Amounts, is_seam: NDArray[np.bool_]) -> Amounts:
    """For each LED at a seam, how unlike it is to the likest of the three across from it.

    The first row has that as it is, and the others with the far side slid along.
    """
    lines, columns = np.nonzero(is_seam)
    width = image.shape[2]
    slides = np.array([0, *(round(share * width) for share in _SLIDES)])
    across = (columns + slides[:, None] + np.array([-1, 0, 1])[:, None, None]) % width
    colours = image.reshape(len(image), -1)
    each_way = []
    for near, far in ((lines, lines + 1), (lines + 1, lines)):
        these = colours.take(near * width + columns, axis=1)[:, None, None]
        those = colours.take(far * width + across, axis=1)
        each_way.append(np.abs(these - those).max(axis=0).min(axis=0))
    return np.asarray(np.maximum(*each_way))


def suggested_fold(sent: Amounts) -> str | None:
    """The common fold that makes a far smoother picture than none, and a smoother than any other.

    `sent` is halves by rows by LEDs by RGB. A pattern that suits two folds alike suggests neither.
    """
    leds = sent.shape[2]
    if sent[..., 0].size > _MOST_LEDS:
        return None
    plain = _Arrangement(layout_of((), leds), sent)
    fitting = [text for text in _COMMON_FOLDS if leds % sum(x.leds for x in fold(text)) == 0]
    folded = {text: _Arrangement(layout_of(fold(text), leds), sent) for text in fitting}
    for text, candidate in folded.items():
        if not candidate.hides_its_seams(plain):
            continue
        seams = candidate.seams(plain)
        if seams.is_beyond_chance() and seams.beats(plain.seams(candidate), _FAR_BETTER):
            rivals = [rival for rival in folded.values() if rival is not candidate]
            if all(candidate.beats(rival, _BETTER) for rival in rivals):
                return text
    return None
