"""Histograms of pulse widths, against the datasheet's windows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.timing import Limit, Timebase
from ...core.wording import duration, plural
from ...diagnosis.widths import Span, Widths
from ...readers.capture import Ticks

# Title, role, the spans that it shows, and the measures that they are held to.
_CHARTS = (
    ("CLK period", "clk", Span.PERIOD, ("clk-period",)),
    ("CLK high", "clk", Span.HIGH, ("clk-high",)),
    ("CLK low", "clk", Span.LOW, ("clk-low",)),
    ("LE high", "le", Span.HIGH, ("le-high",)),
    ("OE low", "oe", Span.LOW, ("oe-low",)),
    ("High time", "din", Span.HIGH, ("t0h", "t1h")),
    ("Low time of a 0", "din", Span.LOW_OF_A_0, ("t0l",)),
    ("Low time of a 1", "din", Span.LOW_OF_A_1, ("t1l",)),
    ("Bit period", "din", Span.PERIOD, ("bit-period",)),
)
_MOST_BARS = 100
_MOST_AXIS_MARKS = 5
# Pauses would squeeze all else into one bar. So the scale leaves out what is over twice as long as
# the limits and as most of the widths, and then has a margin.
_MOST_OF_THEM = 0.9
_MARGIN = 1.15


@dataclass
class Bar:
    """Places and sizes are shares of the chart. A `bad` bar is certainly outside every window."""

    left: float
    width: float
    height: float
    label: str
    bad: bool


@dataclass
class Histogram:
    title: str
    bars: list[Bar]
    windows: list[tuple[float, float, str]]
    ticks: list[tuple[float, str]]
    caption: str


def histograms(
    widths: Widths, limits: Sequence[Limit], timebase: Timebase | None
) -> list[Histogram]:
    return [
        _histogram(title, found, [x for x in limits if x.measure in measures], timebase)
        for title, role, kind, measures in _CHARTS
        if (found := widths.counts[role, kind]) and timebase
    ]


def _histogram(
    title: str, found: Mapping[int, int], limits: list[Limit], timebase: Timebase
) -> Histogram:
    widths, counts = np.array(sorted(found.items())).T
    reach = _reach(widths, counts, [timebase.ticks(x.max_ns or x.min_ns) for x in limits])
    shown = widths <= reach
    bars = _bars(widths[shown], counts[shown], reach, _windows(limits, timebase), timebase)
    reach_ns = timebase.ns(reach)
    bands = [
        (x.min_ns / reach_ns, min((x.max_ns or reach_ns) / reach_ns, 1), x.name.split(" (")[0])
        for x in limits
    ]
    facts = [f"{limit.name}: {limit.wanted()}." for limit in limits]
    if not shown.all():
        facts.append(f"{plural(int(counts[~shown].sum()), 'longer one')} not shown.")
    return Histogram(title, bars, bands, _axis(reach_ns), " ".join(facts))


def _reach(widths: Ticks, counts: Ticks, limits: list[int]) -> float:
    """The ticks at the end of the scale."""
    usual = widths[counts.cumsum().searchsorted(_MOST_OF_THEM * counts.sum())]
    longest = widths[widths <= 2 * max([usual, *limits])].max()
    return float(max(longest, *limits, 1) * _MARGIN + 1)


def _windows(limits: list[Limit], timebase: Timebase) -> list[tuple[int, int]]:
    """A width is good if it is in any of them. But every limit on the clock's period applies."""
    windows = [limit.window(timebase) for limit in limits]
    if all(limit.measure == "clk-period" for limit in limits):
        return sorted(windows)[-1:]
    return windows


def _bars(
    widths: Ticks, counts: Ticks, reach: float, windows: list[tuple[int, int]], timebase: Timebase
) -> list[Bar]:
    step = int(np.ceil(reach / _MOST_BARS))
    bars = []
    for slot in np.unique(widths // step).tolist():
        inside = widths // step == slot
        low, high, count = widths[inside].min(), widths[inside].max(), int(counts[inside].sum())
        label = timebase.text(low) + (f" to {timebase.text(high)}" if high > low else "")
        bad = bool(windows) and not any(low <= most and high >= least for least, most in windows)
        height = np.log1p(count) / np.log1p(counts.sum())
        left = (slot * step - 0.5) / reach
        bars.append(Bar(left, step / reach, height, f"{label}: {plural(count, 'pulse')}", bad))
    return bars


def _axis(reach_ns: float) -> list[tuple[float, str]]:
    """Marks at round numbers. None is so near the end that its label would stick out."""
    least = reach_ns / _MOST_AXIS_MARKS
    decade = 10 ** np.floor(np.log10(least))
    spacings = [decade * factor for factor in (1, 2, 5, 10)]
    spacing = next(each for each in spacings if each >= least)
    return [(ns / reach_ns, duration(ns)) for ns in np.arange(0, 0.95 * reach_ns, spacing)]
