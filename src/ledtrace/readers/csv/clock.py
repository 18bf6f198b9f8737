"""From a CSV file's times to ticks, by what its first rows show them to be."""

from collections.abc import Iterator

import numpy as np

from ...core.errors import LedtraceError
from ...core.sample_rates import USUAL_RATES
from ...core.timing import Timebase
from ...core.wording import duration, frequency
from ..analog import Floats
from ..capture import MAX_TICK, Ticks
from ..rates import PROBE, Grid, rate_of_period
from .layout import Layout
from .times import ROUNDED, TimeColumn
from .units import SAMPLES

_MOST_PROBED = 2_000_000


class Clock:
    """For a table with a row for each sample.

    If `ordered`, times must rise from row to row. Unless `last_is_sample`, a last row that changes
    nothing only marks the end.
    """

    ordered = False
    last_is_sample = True

    def __init__(self, rate: int | None) -> None:
        self.timebase = Timebase(rate) if rate else None
        self.notes: list[str] = []

    def ticks(self, times: Floats, row: int) -> Ticks:
        """`row` counts the rows before these."""
        return np.arange(row, row + len(times), dtype=np.int64)


class _EvenSteps(Clock):
    """An oscilloscope's times may be rounded to less than a sample, so its rows are counted."""

    def __init__(self, rate: int, column: TimeColumn, period: float) -> None:
        super().__init__(rate)
        self._column = column
        self._period = period
        self._last = 0.0

    def ticks(self, times: Floats, row: int) -> Ticks:
        steps = np.diff(times, prepend=self._last if row else times[0] - self._period)
        allowed = self._period / 2 + 2 * self._column.resolution(float(np.abs(times).max()))
        if (uneven := np.abs(steps - self._period) > allowed).any():
            raise LedtraceError(
                f"its samples are evenly spaced at first, but not at the time "
                f"{times[uneven.argmax()]:g}: were rows deleted, sorted or joined?"
            )
        self._last = times[-1]
        return super().ticks(times, row)


class _Counted(Clock):
    """Times that count `period` for each sample."""

    ordered = True

    def __init__(self, rate: int | None, origin: float, period: float, sampled: bool) -> None:
        super().__init__(rate)
        self.last_is_sample = sampled
        self._origin = origin
        self._period = period

    def ticks(self, times: Floats, row: int) -> Ticks:
        samples = np.maximum((times - self._origin) / self._period, 0)
        if samples[-1] >= MAX_TICK:
            raise LedtraceError("it holds a time beyond the limit of 2^60 ticks")
        return np.rint(samples).astype(np.int64)


class _Timed(Clock):
    """Times in `unit` seconds."""

    ordered = True
    last_is_sample = False

    def __init__(
        self, rate: int | None, times: Floats, column: TimeColumn, unit: float, hurried: bool
    ) -> None:
        super().__init__(rate)
        self._column = column
        self._unit = unit
        self._origin = float(times[0])
        self._step = column.step * unit
        self._grid = Grid(rate, (times[:PROBE][1:-1] - self._origin) * unit, self._step, hurried)
        self.timebase = self._grid.timebase
        self.notes = [self._grid.note] if self._grid.note else []

    def allow_for_rounding(self) -> None:
        timebase = self._grid.timebase
        if self._step > 5e-8 and not self._column.digits:
            self.notes.append(
                f"its times are only given to {duration(self._step * 1e9)}, as if a spreadsheet "
                "had rounded them, so they are no finer than that"
            )
            timebase.slack = max(timebase.slack, timebase.ticks(self._step * 1e9))

    def ticks(self, times: Floats, row: int) -> Ticks:
        timebase = self._grid.timebase
        self._column.check_digits(times, timebase.slack / timebase.rate / self._unit)
        seconds = (times - self._origin) * self._unit
        self._grid.check(seconds[1:-1])
        return self._grid.ticks(seconds)


def first_times(blocks: Iterator[list[Floats]], column: TimeColumn, analog: bool) -> Floats:
    """Enough times to tell the rate. An oscilloscope's must span many of their last digit."""
    pieces = []
    count = 0
    try:
        for times, *_ in blocks:
            pieces.append(times)
            count += len(times)
            first, last = pieces[0][0], times[-1]
            precise = last - first > 5000 * column.resolution(max(abs(first), abs(last)))
            if count >= (_MOST_PROBED if analog and not precise else PROBE):
                break
    except LedtraceError:
        pass  # reading that far will say so
    return np.concatenate(pieces) if pieces else np.zeros(1)


def find_clock(
    layout: Layout, column: TimeColumn, times: Floats, samplerate: int | None, hurried: bool
) -> Clock:
    """`hurried` says that more rows are to come, but cannot be waited for."""
    rate, unit = samplerate or layout.rate, layout.unit
    if layout.time is None:
        return Clock(rate)
    every_sample = len(times) > 2 and bool((np.diff(times) == 1).all())
    if unit == SAMPLES:
        return _Counted(rate, times[0], 1, every_sample)
    if unit != 1 and len(times) > 1 and (clock := _sigrok_clock(layout, times, rate)):
        return clock
    if unit is None and len(times) > 1 and column.step == 1 and not column.digits:
        if not (rate and (layout.from_sigrok or _on_samples(times * _sigrok_unit(rate), rate))):
            clock = _Counted(rate, times[0], 1, every_sample)
            clock.notes.append("its times have no unit, and are taken to count samples")
            return clock
        unit = _sigrok_unit(rate)
    unit = unit or 1.0
    if any(channel.volts for channel in layout.columns) and (even := _even(times, column)):
        period, error = even
        found = rate_of_period(period * unit, error)
        agrees = layout.rate and abs(layout.rate / found - 1) < 2 * error
        return _EvenSteps(samplerate or (agrees and layout.rate) or found, column, period)
    timed = _Timed(rate, times, column, unit, hurried)
    timed.last_is_sample = layout.from_sigrok or bool(_even(times, column) and len(times) >= 100)
    if not layout.rate:
        timed.allow_for_rounding()
        if layout.unit is None and unit == 1:
            timed.notes.append("its times have no unit, and are taken as seconds")
    return timed


def _sigrok_unit(rate: int) -> float:
    """sigrok-cli counts in the coarsest unit that is no longer than a sample."""
    return next((1 / 1000**power for power in range(5) if 1000**power >= rate), 1e-15)


def _sigrok_period(rate: int) -> int:
    return round(1 / _sigrok_unit(rate)) // rate


def _on_samples(seconds: Floats, rate: int) -> bool:
    """Whether times that were cut to sigrok's unit fall on samples, more than by chance."""
    samples = (seconds - seconds[0]) * rate
    return bool(np.abs(samples - np.rint(samples)).max() <= 1.001 * _sigrok_unit(rate) * rate < 0.3)


def _sigrok_clock(layout: Layout, times: Floats, rate: int | None) -> Clock | None:
    """sigrok-cli 0.7 adds a period, cut to a whole number of its unit, before each sample."""
    period = times[0]
    if layout.unit and not layout.from_sigrok:
        return None
    rates = [layout.rate] if layout.rate else [*USUAL_RATES, *filter(None, [rate])]
    fitting = [each for each in rates if _sigrok_period(each) == period]
    if not fitting:
        return None
    if (times % period).any():
        if layout.from_sigrok:
            raise LedtraceError(f"its times are not whole sample periods. {ROUNDED}")
        return None
    clock = _Counted(rate, period, period, True)
    if not rate:
        fitting = [each for each in fitting if _sigrok_unit(each) == layout.unit]
        note = "its times are taken as sigrok-cli's, which do not tell the sample rate"
        if len(fitting) == 1:
            clock.timebase = Timebase(fitting[0])
            note = f"the file gives no sample rate; its times suggest {frequency(fitting[0])}"
        clock.notes.append(note + " (set it with --samplerate)")
    return clock


def _even(times: Floats, column: TimeColumn) -> tuple[float, float] | None:
    """The period of evenly spaced times, and the share by which it may be off."""
    span = times[-1] - times[0]
    if not span > 0:
        return None
    period = span / (len(times) - 1)
    miss = np.abs(times - np.linspace(times[0], times[-1], len(times))).max()
    rounding = column.resolution(float(np.abs(times).max())) if len(times) >= 100 else 0
    if miss > max(0.3 * period, 1.5 * rounding) or 10 * miss > span:
        return None
    return period, max(2 * miss / span, 1e-6)
