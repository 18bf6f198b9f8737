"""Histograms of pulse widths, against the datasheet's windows."""

from dataclasses import dataclass

import numpy as np

from ...core.settings import OneWireSettings
from ...core.timing import Limit
from ...core.wording import duration, plural
from ...engine.decoding import Decoding
from ...readers.capture import NO_EDGES, Ticks
from ...survey.stretch import Stretch

# Title, role, the spans that it shows, and the measures that they are held to.
_SHIFT = (
    ("CLK period", "clk", "period", ("clk-period",)),
    ("CLK high", "clk", "high", ("clk-high",)),
    ("CLK low", "clk", "low", ("clk-low",)),
    ("LE high", "le", "high", ("le-high",)),
    ("OE low", "oe", "low", ("oe-low",)),
)
_ONE_WIRE = (
    ("High time", "din", "high", ("t0h", "t1h")),
    ("Low time of a 0", "din", "low after 0", ("t0l",)),
    ("Low time of a 1", "din", "low after 1", ("t1l",)),
    ("Bit period", "din", "period", ("bit-period",)),
)
_MOST_BARS = 100
_MOST_WIDTHS = 4096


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


class Widths:
    """Watches the chunks of a decoding."""

    def __init__(self, decoding: Decoding) -> None:
        self._decoding = decoding
        charts = _ONE_WIRE if isinstance(decoding.settings, OneWireSettings) else _SHIFT
        self._charts = [chart for chart in charts if chart[1] in decoding.wiring]
        self._counts: dict[str, dict[int, int]] = {chart[0]: {} for chart in self._charts}
        self._tails: dict[str, tuple[Ticks, int]] = {}  # the last two edges, and the level after

    def watch(self, chunk: Stretch) -> None:
        for role in chunk.edges:
            if chunk.fresh:
                self._tails[role] = (NO_EDGES, chunk.levels[role][0])
            tail, level = self._tails[role]
            edges = np.concatenate((tail, chunk.edges[role][0]))
            first_level = level ^ (len(tail) + 1) & 1  # after edges[0]
            self._tails[role] = (edges[-2:].copy(), level ^ len(chunk.edges[role][0]) & 1)
            for title, charted, kind, _ in self._charts:
                if charted == role:
                    reach = 1 if kind in ("high", "low") else 2  # edges from first to last
                    first = first_level ^ (kind != "low")
                    first += 2 * (first + reach < len(tail))  # counted with the last chunk
                    self._count(title, self._spans(kind, edges[first:], reach))

    def _spans(self, kind: str, edges: Ticks, reach: int) -> Ticks:
        spans = (edges[reach:] - edges[:-reach])[::2]
        settings, timebase = self._decoding.settings, self._decoding.capture.timebase
        if kind.startswith("low after") and timebase and isinstance(settings, OneWireSettings):
            highs = np.diff(edges)[:-1:2]
            ones = highs >= timebase.ticks(settings.threshold_ns)
            spans = (spans - highs)[ones == kind.endswith("1")]
        return spans

    def _count(self, title: str, widths: Ticks) -> None:
        # Long widths keep only their leading bits, so that there are never many kinds.
        spare = np.maximum(np.frexp(widths)[1] - _MOST_WIDTHS.bit_length(), 0).astype(np.int64)
        values, numbers = np.unique(widths >> spare << spare, return_counts=True)
        counts = self._counts[title]
        for value, number in zip(values.tolist(), numbers.tolist(), strict=True):
            counts[value] = counts.get(value, 0) + number

    def histograms(self) -> list[Histogram]:
        limits = self._decoding.settings.chip.limits
        return [
            self._histogram(title, [limit for limit in limits if limit.measure in measures])
            for title, _, _, measures in self._charts
            if self._counts[title] and self._decoding.capture.timebase
        ]

    def _histogram(self, title: str, limits: list[Limit]) -> Histogram:
        timebase = self._decoding.capture.timebase
        assert timebase
        widths, counts = np.array(sorted(self._counts[title].items())).T
        usual = widths[counts.cumsum().searchsorted(0.9 * counts.sum())]
        marks = [timebase.ticks(limit.max_ns or limit.min_ns) for limit in limits]
        # Pauses would squeeze all else into one bar, so they are left off the scale.
        reach = max(widths[widths <= 2 * max([usual, *marks])].max(), *marks, 1) * 1.15 + 1
        shown = widths <= reach
        step = int(np.ceil(reach / _MOST_BARS))
        windows = [limit.window(timebase) for limit in limits]
        if title == "CLK period":  # each of these applies to every period
            windows = sorted(windows)[-1:]
        bars = []
        for slot in np.unique(widths[shown] // step).tolist():
            inside = shown & (widths // step == slot)
            low, high, count = widths[inside].min(), widths[inside].max(), int(counts[inside].sum())
            label = timebase.text(low) + (f" to {timebase.text(high)}" if high > low else "")
            bad = bool(windows) and not any(
                low <= most and high >= least for least, most in windows
            )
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
        facts = [f"{limit.name}: {limit.wanted()}" for limit in limits] or ["No limit is given"]
        if not shown.all():
            facts.append(f"{plural(int(counts[~shown].sum()), 'longer one')} not shown")
        return Histogram(title, bars, bands, ticks, ". ".join(facts) + ".")
