"""A stretch of the wired lines, by role."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..readers.capture import Chunk, Ticks
from .rows_track import RowTrack, joined_tracks

# Each role's places in the capture's channels: several for lanes, and for a row's address bits.
Wiring = dict[str, list[int]]


class Stretch(NamedTuple):
    """The edges from `start` to before `end`, and the levels before them, as at the chip's pins.

    It is `fresh` where data begins, or begins again after a gap. `rows` has the true row at
    each moment, once the row driver has been followed through it.
    """

    start: int
    end: int
    levels: dict[str, list[int]]
    edges: dict[str, list[Ticks]]
    fresh: bool = False
    rows: RowTrack | None = None

    def edge_count(self) -> int:
        return sum(len(line) for lines in self.edges.values() for line in lines)

    def le_rises(self) -> Ticks:
        first_rise = self.levels["le"][0]  # a line that begins high must fall first
        return self.edges["le"][0][first_rise::2]

    def levels_after(self) -> dict[str, list[int]]:
        after = {}
        for role, lines in self.edges.items():
            pairs = zip(self.levels[role], lines, strict=True)
            after[role] = [(level + len(edges)) % 2 for level, edges in pairs]
        return after

    def split(self, cuts: Ticks) -> Iterator["Stretch"]:
        rest = self
        for cut in cuts.tolist():
            head, rest = rest._cut_at(cut)
            yield head
        yield rest

    def _cut_at(self, cut: int) -> tuple["Stretch", "Stretch"]:
        before, after = {}, {}
        for role, lines in self.edges.items():
            before[role] = [edges[: edges.searchsorted(cut)] for edges in lines]
            after[role] = [edges[edges.searchsorted(cut) :] for edges in lines]
        rows_before, rows_after = self.rows.split(cut) if self.rows else (None, None)
        head = self._replace(end=cut, edges=before, rows=rows_before)
        return head, Stretch(cut, self.end, head.levels_after(), after, rows=rows_after)


def joined(stretches: Sequence[Stretch]) -> Stretch:
    """Stretches that follow each other, as one."""
    if len(stretches) == 1:
        return stretches[0]
    edges = {}
    for role in stretches[0].edges:
        by_line = zip(*(stretch.edges[role] for stretch in stretches), strict=True)
        edges[role] = [np.concatenate(parts) for parts in by_line]
    rows = joined_tracks([stretch.rows for stretch in stretches])
    return stretches[0]._replace(end=stretches[-1].end, edges=edges, rows=rows)


def levels_at(ticks: Ticks, edges: Ticks, level: int) -> Ticks:
    """Of a line that has `level` before its edges. At an edge's own tick it has the new level."""
    return np.asarray((edges.searchsorted(ticks, "right") + level) & 1)


def places(wiring: Wiring) -> list[int]:
    return [place for role in wiring for place in wiring[role]]


def by_role(chunk: Chunk, wiring: Wiring, negate: Collection[str], last: Stretch | None) -> Stretch:
    """Name the lines of a chunk of `places(wiring)` that follows `last`."""
    lines = iter(chunk.edges)
    edges = {role: [next(lines) for _ in wiring[role]] for role in wiring}
    if not chunk.start:
        assert last
        return Stretch(last.end, chunk.end, last.levels_after(), edges)
    probed = iter(chunk.start.levels)
    levels = {role: [next(probed) for _ in wiring[role]] for role in wiring}
    for role in set(negate) & set(wiring):
        levels[role] = [1 - level for level in levels[role]]
    return Stretch(chunk.start.tick, chunk.end, levels, edges, fresh=True)
