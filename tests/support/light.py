"""Slots and visits, written out by hand."""

import numpy as np

from ledtrace.core.timing import Timebase
from ledtrace.diagnosis.light.outputs import Shown
from ledtrace.diagnosis.light.visits import Slots, Visits
from ledtrace.survey.stretch import Stretch

MICROSECONDS = Timebase(1_000_000)


def slots(rows, lit, start=0, latches=None, dark=0):
    """One after another, each with a latch of its own and followed by so many `dark` ticks."""
    rows = np.array(rows, np.int64)
    lit = np.broadcast_to(lit, rows.shape).astype(np.int64)
    ends = start + (lit + dark).cumsum()
    latches = start + np.arange(len(rows)) if latches is None else np.array(latches)
    return Slots(ends - lit - dark, ends, lit, rows, latches)


def visits(rows, lit, dark=0):
    each = slots(rows, lit, dark=dark)
    return Visits(np.arange(len(rows)), each.starts, each.ends - each.starts, each.lit, each.rows)


def shown(data, lit, rows=0, unknown=0, **how):
    """Slots of one lane of 8 outputs, each with a byte of `data`. The first few are `unknown`."""
    packed = np.array(data, np.uint8).reshape(-1, 1, 1)
    each = slots(np.resize(rows, len(data)), np.resize(lit, len(data)), **how)
    return Shown(each, packed, np.arange(len(data)) >= unknown, 8)


def stretch(start, end, fresh=False, **lines):
    """Each role has its lines, and each line is its first level and then its edges."""
    levels = {role: [line[0] for line in each] for role, each in lines.items()}
    edges = {role: [np.array(x[1:], np.int64) for x in each] for role, each in lines.items()}
    return Stretch(start, end, levels, edges, fresh)


def listed(columns):
    return [column.tolist() for column in columns]
