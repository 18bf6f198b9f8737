"""A stretch of the wired lines, by role."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..readers.capture import Chunk, Ticks

# Each role's places in the capture's channels: several for lanes, and for a row's address bits.
Wiring = dict[str, list[int]]


class Stretch(NamedTuple):
    """The edges from `start` to before `end`, and the levels before them, as at the chip's pins.

    It is `fresh` where data begins, or begins again after a gap.
    """

    start: int
    end: int
    levels: dict[str, list[int]]
    edges: dict[str, list[Ticks]]
    fresh: bool = False

    def edge_count(self) -> int:
        return sum(len(line) for lines in self.edges.values() for line in lines)

    def le_rises(self) -> Ticks:
        return self.edges["le"][0][self.levels["le"][0] :: 2]

    def levels_after(self) -> dict[str, list[int]]:
        return {
            role: [
                level ^ len(line) & 1 for level, line in zip(self.levels[role], lines, strict=True)
            ]
            for role, lines in self.edges.items()
        }

    def split(self, cuts: Ticks) -> Iterator["Stretch"]:
        rest = self
        for cut in cuts.tolist():
            heads = {
                r: [x[: x.searchsorted(cut)] for x in lines] for r, lines in rest.edges.items()
            }
            tails = {
                r: [x[x.searchsorted(cut) :] for x in lines] for r, lines in rest.edges.items()
            }
            head = rest._replace(end=cut, edges=heads)
            yield head
            rest = Stretch(cut, rest.end, head.levels_after(), tails)
        yield rest


def joined(stretches: Sequence[Stretch]) -> Stretch:
    """Stretches that follow each other, as one."""
    if len(stretches) == 1:
        return stretches[0]
    edges = {
        role: [
            np.concatenate(line) for line in zip(*(x.edges[role] for x in stretches), strict=True)
        ]
        for role in stretches[0].edges
    }
    return stretches[0]._replace(end=stretches[-1].end, edges=edges)


def levels_at(ticks: Ticks, edges: Ticks, level: int) -> Ticks:
    return np.asarray((edges.searchsorted(ticks, "right") + level) & 1)


def places(wiring: Wiring) -> list[int]:
    return [place for role in wiring for place in wiring[role]]


def by_role(chunk: Chunk, wiring: Wiring, negate: Collection[str], last: Stretch | None) -> Stretch:
    """Name the lines of a chunk of `places(wiring)` that follows `last`."""
    lines = iter(chunk.edges)
    edges = {role: [next(lines) for _ in wiring[role]] for role in wiring}
    if chunk.start:
        first = iter(chunk.start.levels)
        levels = {role: [next(first) ^ (role in negate) for _ in wiring[role]] for role in wiring}
        return Stretch(chunk.start.tick, chunk.end, levels, edges, fresh=True)
    assert last
    return Stretch(last.end, chunk.end, last.levels_after(), edges)
