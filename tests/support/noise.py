"""Strategies for signals that follow no rule."""

from hypothesis import strategies as st

from .signals import Signal


def line(gaps):
    return st.tuples(
        st.integers(0, 1), st.lists(gaps, max_size=120) | st.lists(gaps, min_size=60, max_size=200)
    )


def signal_of(rate, lines, tail):
    edges = {
        name: [sum(gaps[: n + 1]) for n in range(len(gaps))] for name, (_, gaps) in lines.items()
    }
    length = max(max(ticks, default=0) for ticks in edges.values()) + tail
    return Signal(rate, {name: (lines[name][0], edges[name]) for name in lines}, length)


SHIFT_LINES = st.fixed_dictionaries(
    {
        "CLK": line(st.integers(1, 6)),
        "SDI": line(st.integers(1, 20)),
        "LE": line(st.integers(1, 70)),
    },
    optional={"OE": line(st.integers(1, 40)), "SDO": line(st.integers(1, 20))},
)
PULSES = st.one_of(
    st.integers(1, 12),
    st.integers(20, 110),
    st.integers(20, 110),
    st.sampled_from([2001, 2002, 6000, 20000]),
)
