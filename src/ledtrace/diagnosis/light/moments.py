"""The few different things that a board showed: one, if its content was steady."""

from dataclasses import dataclass

import numpy as np

from ...readers.capture import Ticks
from .glances import ScannedGlances, StaticGlances
from .outputs import Amounts, Shown, joined
from .scan import ENOUGH_SLOTS
from .visits import firsts_of

MOST_MOMENTS = 4
_MOST_KEPT = 24
_MOST_HELD_BYTES = 1 << 23
_ALIKE = 0.05  # of full brightness


@dataclass
class Moment:
    """Like glances from `start` to `end`, in which the `rows` were lit for `lit` ticks, and each
    LED (lanes by rows by outputs) for `on`."""

    start: int
    end: int
    glances: int
    mark: int | None
    rows: Ticks
    on: Amounts
    lit: Amounts

    def shares(self) -> Amounts:
        """Each LED's share of its row's lit time."""
        return self.on / np.maximum(self.lit, 1)[:, None]

    def fits(self, other: "Moment") -> bool:
        return self.on.shape == other.on.shape and bool((self.rows == other.rows).all())

    def looks_like(self, other: "Moment") -> bool:
        return self.fits(other) and (
            (self.mark is not None and self.mark == other.mark)
            or bool(np.abs(self.shares() - other.shares()).max() <= _ALIKE)
        )

    def is_between(self, before: "Moment", after: "Moment") -> bool:
        """Whether it only caught the change from one to the other."""
        if self.glances > 1 or not (self.fits(before) and self.fits(after)):
            return False
        if max(x.end - x.start for x in (before, after)) < 1.5 * (self.end - self.start):
            return False
        shares, ends = self.shares(), np.array([before.shares(), after.shares()])
        return bool(np.abs(shares - shares.clip(ends.min(0), ends.max(0))).max() <= _ALIKE)


class Moments:
    def __init__(self, glances: ScannedGlances | StaticGlances) -> None:
        self._glances = glances
        self._held: list[Shown] = []
        self._slots = 0
        self._kept: list[Moment] = []

    def add(self, shown: Shown) -> None:
        if self._held and self._held[0].bits != shown.bits:
            self.close()
        self._held.append(shown)
        self._slots += len(shown.known)
        most = min(ENOUGH_SLOTS, _MOST_HELD_BYTES // shown.data[0].size)
        if self._slots >= most:
            rest = self._look(last=False).part(slice(-most // 2, None))
            self._held, self._slots = [rest], len(rest.known)

    def close(self) -> None:
        """The data ends, or breaks off."""
        if self._slots:
            self._look(last=True)
        self._held, self._slots = [], 0

    def _look(self, last: bool) -> Shown:
        shown = joined(self._held)
        firsts, stops, marks, rest = self._glances.cut(shown, last)
        rows = self._glances.rows()
        # Glances with the same data, one straight after another, are summed up together.
        begins = np.arange(len(firsts))
        if marks is not None:
            begins = firsts_of(marks, (firsts - np.append(0, stops[:-1])).cumsum())
        for begin, end in zip(begins.tolist(), [*begins[1:].tolist(), len(firsts)], strict=False):
            part = shown.part(slice(firsts[begin], stops[end - 1]))
            span = int(part.slots.starts[0]), int(part.slots.ends[-1])
            mark = None if marks is None else int(marks[begin])
            self._keep(Moment(*span, end - begin, mark, rows, *part.exposure(rows)))
        return shown.part(slice(rest, None))

    def _keep(self, moment: Moment) -> None:
        kept = self._kept
        if kept and kept[-1].looks_like(moment):
            kept[-1].end, kept[-1].mark = moment.end, moment.mark
            kept[-1].glances += moment.glances
            kept[-1].on += moment.on
            kept[-1].lit += moment.lit
            return
        kept.append(moment)
        if len(kept) > _MOST_KEPT:  # drop the one that leaves the smallest hole
            del kept[min(range(1, _MOST_KEPT), key=lambda n: kept[n + 1].start - kept[n - 1].end)]

    def chosen(self) -> tuple[list[Moment], bool]:
        """In order of time, and whether there were others too."""
        kept = self._kept
        different: list[Moment] = []
        longest = max(kept, key=lambda moment: moment.end - moment.start, default=None)
        for n, moment in enumerate(kept):
            if 0 < n < len(kept) - 1 and moment.is_between(kept[n - 1], kept[n + 1]):
                continue
            if longest and moment.fits(longest) and not any(map(moment.looks_like, different)):
                different.append(moment)
        if len(different) <= MOST_MOMENTS:
            return different, False
        places = np.linspace(0, len(different) - 1, MOST_MOMENTS).round().astype(int)
        return [different[place] for place in places.tolist()], True
