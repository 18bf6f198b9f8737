"""Histograms of pulse widths, against the datasheet's windows."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...core.timing import Limit, Timebase
from ...core.wording import duration, plural
from ...diagnosis.widths import Span, Widths
from ...engine.decoding import Decoding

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


def histograms(decoding: Decoding, widths: Widths) -> list[Histogram]:
    limits, timebase = decoding.settings.chip.limits, decoding.capture.timebase
    return [
        _histogram(title, found, [x for x in limits if x.measure in measures], timebase)
        for title, role, kind, measures in _CHARTS
        if (found := widths.counts[role, kind]) and timebase
    ]


def _histogram(
    title: str, found: Mapping[int, int], limits: list[Limit], timebase: Timebase
) -> Histogram:
    widths, counts = np.array(sorted(found.items())).T
    usual = widths[counts.cumsum().searchsorted(0.9 * counts.sum())]
    marks = [timebase.ticks(limit.max_ns or limit.min_ns) for limit in limits]
    # Pauses would squeeze all else into one bar, so they are left off the scale.
    reach = max(widths[widths <= 2 * max([usual, *marks])].max(), *marks, 1) * 1.15 + 1
    shown = widths <= reach
    step = int(np.ceil(reach / _MOST_BARS))
    windows = [limit.window(timebase) for limit in limits]
    if all(limit.measure == "clk-period" for limit in limits):  # each applies to every period
        windows = sorted(windows)[-1:]
    bars = []
    for slot in np.unique(widths[shown] // step).tolist():
        inside = shown & (widths // step == slot)
        low, high, count = widths[inside].min(), widths[inside].max(), int(counts[inside].sum())
        label = timebase.text(low) + (f" to {timebase.text(high)}" if high > low else "")
        bad = bool(windows) and not any(low <= most and high >= least for least, most in windows)
        height = np.log1p(count) / np.log1p(counts[shown].sum())
        left = (slot * step - 0.5) / reach
        bars.append(Bar(left, step / reach, height, f"{label}: {plural(count, 'pulse')}", bad))
    span_ns = timebase.ns(reach)
    bands = [
        (x.min_ns / span_ns, min((x.max_ns or span_ns) / span_ns, 1), x.name.split(" (")[0])
        for x in limits
    ]
    spacing = 10 ** np.floor(np.log10(span_ns / 2.5))
    spacing *= next(factor for factor in (1, 2, 5, 10) if span_ns / (spacing * factor) <= 5)
    ticks = [(ns / span_ns, duration(ns)) for ns in np.arange(0, span_ns * 0.95, spacing)]
    facts = [f"{limit.name}: {limit.wanted()}" for limit in limits]
    if not shown.all():
        facts.append(f"{plural(int(counts[~shown].sum()), 'longer one')} not shown")
    return Histogram(title, bars, bands, ticks, " ".join(f"{fact}." for fact in facts))
