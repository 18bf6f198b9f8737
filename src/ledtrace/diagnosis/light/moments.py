"""The few different things that a board showed: one, if its content was steady."""

from typing import NamedTuple

import numpy as np

from ...readers.capture import Ticks
from .glances import Glances, StaticGlances
from .outputs import Amounts, Shown, joined
from .refreshes import ScannedGlances
from .scan import ENOUGH_SLOTS
from .visits import firsts_of

MOST_MOMENTS = 4
_MOST_KEPT = 24  # to choose those from
_MOST_HELD_BYTES = 1 << 23
# Pictures are the same if no LED differs by more than this share of full brightness.
_ALIKE = 0.05
# A glance only caught a change if what came before or after it lasted this many times as long.
_STEADIER = 1.5


class Moment(NamedTuple):
    """Like glances from `start` to `end`, in which the `rows` were lit for `lit` ticks, and each
    LED (lanes by rows by outputs) for `on`. `mark` is a hash of the last one's data."""

    start: int
    end: int
    glances: int
    mark: int | None
    rows: Ticks
    on: Amounts
    lit: Amounts

    @property
    def length(self) -> int:
        return self.end - self.start

    def shares(self) -> Amounts:
        """Each LED's share of its row's lit time."""
        return self.on / np.maximum(self.lit, 1)[:, None]

    def then(self, later: "Moment") -> "Moment":
        glances, on, lit = self.glances + later.glances, self.on + later.on, self.lit + later.lit
        return Moment(self.start, later.end, glances, later.mark, self.rows, on, lit)

    def fits(self, other: "Moment") -> bool:
        return self.on.shape == other.on.shape and bool((self.rows == other.rows).all())

    def looks_like(self, other: "Moment") -> bool:
        if not self.fits(other):
            return False
        if self.mark is not None and self.mark == other.mark:
            return True
        return bool(np.abs(self.shares() - other.shares()).max() <= _ALIKE)

    def is_between(self, before: "Moment", after: "Moment") -> bool:
        """Whether it only caught the change from one to the other."""
        if self.glances > 1 or not (self.fits(before) and self.fits(after)):
            return False
        if max(before.length, after.length) < _STEADIER * self.length:
            return False
        dimmer = np.minimum(before.shares(), after.shares())
        brighter = np.maximum(before.shares(), after.shares())
        shares = self.shares()
        return bool(np.abs(shares - shares.clip(dimmer, brighter)).max() <= _ALIKE)


class Moments:
    """Gathers slots, has them cut into glances, and keeps a spread of those that differ."""

    def __init__(self, glances: ScannedGlances | StaticGlances) -> None:
        self._glances = glances
        self._held: list[Shown] = []
        self._held_slots = 0
        self._kept: list[Moment] = []

    def add(self, shown: Shown) -> None:
        if self._held and self._held[0].bits != shown.bits:
            self.close()
        self._held.append(shown)
        self._held_slots += len(shown.known)
        most = min(ENOUGH_SLOTS, _MOST_HELD_BYTES // shown.data[0].size)
        if self._held_slots >= most:
            rest = self._look(last=False).part(slice(-most // 2, None))
            self._held, self._held_slots = [rest], len(rest.known)

    def close(self) -> None:
        """The data ends, or breaks off."""
        if self._held_slots:
            self._look(last=True)
        self._held, self._held_slots = [], 0

    def chosen(self) -> tuple[list[Moment], bool]:
        """In order of time, and whether there were others too."""
        different = self._different()
        if len(different) <= MOST_MOMENTS:
            return different, False
        places = np.linspace(0, len(different) - 1, MOST_MOMENTS).round().astype(int)
        return [different[place] for place in places.tolist()], True

    def _look(self, last: bool) -> Shown:
        """Take the glances out of the slots that are held, and return the rest."""
        shown = joined(self._held)
        glances = self._glances.cut(shown, last)
        rows = self._glances.rows()
        for begin, end in _like_runs(glances):
            part = shown.part(slice(glances.firsts[begin], glances.stops[end - 1]))
            first_tick, last_tick = int(part.slots.starts[0]), int(part.slots.ends[-1])
            mark = None if glances.marks is None else int(glances.marks[begin])
            self._keep(Moment(first_tick, last_tick, end - begin, mark, rows, *part.exposure(rows)))
        return shown.part(slice(glances.rest, None))

    def _keep(self, moment: Moment) -> None:
        kept = self._kept
        if kept and kept[-1].looks_like(moment):
            kept[-1] = kept[-1].then(moment)
            return
        kept.append(moment)
        if len(kept) > _MOST_KEPT:  # drop the one that leaves the smallest hole
            holes = {n: kept[n + 1].start - kept[n - 1].end for n in range(1, _MOST_KEPT)}
            del kept[min(holes, key=holes.__getitem__)]

    def _different(self) -> list[Moment]:
        """Each picture once, of those that have the size of the one shown longest."""
        kept = self._kept
        if not kept:
            return []
        longest = max(kept, key=lambda moment: moment.length)
        different: list[Moment] = []
        for n, moment in enumerate(kept):
            if 0 < n < len(kept) - 1 and moment.is_between(kept[n - 1], kept[n + 1]):
                continue
            if moment.fits(longest) and not any(map(moment.looks_like, different)):
                different.append(moment)
        return different


def _like_runs(glances: Glances) -> list[tuple[int, int]]:
    """Glances with the same data, one straight after another, can be summed up together."""
    begins = np.arange(len(glances.firsts))
    if glances.marks is not None:
        slots_skipped = (glances.firsts - np.append(0, glances.stops[:-1])).cumsum()
        begins = firsts_of(glances.marks, slots_skipped)
    ends = np.append(begins, len(glances.firsts))[1:]
    return list(zip(begins.tolist(), ends.tolist(), strict=True))
