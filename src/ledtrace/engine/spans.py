"""What both links do with the spans that fall outside their windows."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.timing import Spans
from ..readers.capture import NO_EDGES, Ticks

_ZERO = np.uint8(ord("0"))


class Tally(NamedTuple):
    """The spans of one measure, with a row for each length in each group, in order of group."""

    measure: str
    groups: Ticks
    lengths: Ticks
    starts: Ticks  # of the first such span
    counts: Ticks


def tally(measure: str, groups: Ticks, starts: Ticks, lengths: Ticks) -> Tally:
    """Count spans, given in order of time, by their group and length."""
    if not len(groups):
        return Tally(measure, NO_EDGES, NO_EDGES, NO_EDGES, NO_EDGES)
    if lengths.min() != lengths.max():
        order = np.lexsort((lengths, groups))
        groups, lengths, starts = groups[order], lengths[order], starts[order]
    differs = (groups[1:] != groups[:-1]) | (lengths[1:] != lengths[:-1])
    firsts = np.flatnonzero(np.append(True, differs))
    counts = np.diff(firsts, append=len(groups))
    return Tally(measure, groups[firsts], lengths[firsts], starts[firsts], counts)


def tally_groups(
    reports: dict[int, Spans], measure: str, groups: Ticks, starts: Ticks, lengths: Ticks
) -> None:
    """Add spans, given in order of time, to the report of the group that each belongs to."""
    _, *columns = tally(measure, groups, starts, lengths)
    for group, length, start, count in zip(*(x.tolist() for x in columns), strict=True):
        report = reports.setdefault(group, {})
        report.setdefault((measure, length), [start, 0])[1] += count


class SpanTable:
    """Tallies of several measures. They stay columns until one group's report is asked for."""

    def __init__(self, tallies: Sequence[Tally], groups: int) -> None:
        self.tallies = [found for found in tallies if len(found.groups)]
        self._groups = groups

    def report(self, group: int) -> Spans:
        if not self.tallies:
            return {}
        firsts, rows = self._by_group
        if firsts[group] == firsts[group + 1]:
            return {}
        return {
            (self.tallies[which].measure, length): [start, count]
            for which, length, start, count in rows[firsts[group] : firsts[group + 1]].tolist()
        }

    @cached_property
    def _by_group(self) -> tuple[memoryview, Ticks]:
        """Each group's first row, and the rows: the tally's index, length, start and count."""
        groups = np.concatenate([found.groups for found in self.tallies])
        rows = np.concatenate(
            [
                np.column_stack((np.full_like(x.groups, which), x.lengths, x.starts, x.counts))
                for which, x in enumerate(self.tallies)
            ]
        )
        order = groups.argsort(kind="stable")
        firsts = groups[order].searchsorted(np.arange(self._groups + 1))
        return firsts.data, rows[order]


def holds(rule: Callable[..., bool], *columns: object) -> NDArray[np.bool_]:
    """Apply one of the core's rules, which are plain arithmetic, to whole columns."""
    return np.asarray(rule(*columns))


def as_text(bits: NDArray[np.uint8]) -> str:
    """Bits as the chip layers take them, such as "0110"."""
    return str((bits | _ZERO).data, "ascii")
