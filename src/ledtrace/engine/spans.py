"""What both links do with the spans that fall outside their windows."""

import numpy as np
from numpy.typing import NDArray

from ..core.timing import Spans
from ..readers.capture import Ticks


def tally_groups(
    groups: dict[int, Spans], measure: str, group: Ticks, starts: Ticks, lengths: Ticks
) -> None:
    """Add spans, given in order of time, to the report of the group that each belongs to."""
    if not len(group):
        return
    order = np.lexsort((lengths, group))
    group, lengths = group[order], lengths[order]
    firsts = np.flatnonzero(
        np.append(True, (group[1:] != group[:-1]) | (lengths[1:] != lengths[:-1]))
    )
    counts = np.diff(firsts, append=len(group))
    columns = (group[firsts], lengths[firsts], starts[order[firsts]], counts)
    for index, length, start, count in zip(*(column.tolist() for column in columns), strict=True):
        groups.setdefault(index, {}).setdefault((measure, length), [start, 0])[1] += count


def as_text(bits: NDArray[np.uint8]) -> str:
    return (bits + np.uint8(ord("0"))).tobytes().decode("ascii")
