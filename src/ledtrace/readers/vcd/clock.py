"""What a VCD's times are: exact, on an analyzer's samples, or mere steps of unknown length."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...core.errors import LedtraceError
from ...core.timing import Timebase
from ...core.wording import duration, frequency
from ..capture import MAX_TICK, Ticks, excerpt
from ..rates import Grid, Seconds, parse_rate
from .header import Header

_TIMESCALE = re.compile(r"([1-9][0-9]{0,5})(?:\.0*)?(s|ms|us|ns|ps|fs)(?:ec)?")
_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9, "ps": 10**12, "fs": 10**15}
_SIGROK_RATE = re.compile(r"channels at ([0-9.]+ ?[kMGT]?Hz)")
# Vivado's logic analyzer writes "1ps" for one sample, of a clock that it does not know.
_ILA = re.compile(r"vivado v[0-9]", re.I)
_SIMULATOR = re.compile(
    r"\b(icarus|verilat|ghdl|nvc|modelsim|questa|vcs|xsim|isim|vivado|xcelium|xmsim|ncsim|riviera"
    r"|aldec|active-hdl|myhdl|systemc|amaranth|nmigen|cxxrtl|yosys|treadle|chisel|bluesim|wokwi"
    r"|simulide|pymtl)",
    re.I,
)
# Logic analyzers inside FPGAs, whose dumps look like those of a design.
_ANALYZER = re.compile(r"quartus|signaltap|chipscope|litescope|reveal|identify|gowin|sigrok", re.I)

# A line that switches every nanosecond or faster is a clock of 500 MHz or more. In a design that
# drives LEDs, that is far more likely a test bench that adds 1 to its time at each step.
_TOO_SHORT_SECONDS = 1e-9
# With no timebase, decoders take ticks for samples, and distrust pulses of so few.
_DISTRUSTED_TICKS = 2
_TICKS_A_STEP = 10


class FirstChanges(NamedTuple):
    """The first `times`, the usual pulse of the busiest line, and the shortest of any (or 0)."""

    times: Ticks
    usual_pulse: int
    shortest_pulse: int


class Clock:
    """For times that are ticks already."""

    def __init__(self, timebase: Timebase | None, note: str = "") -> None:
        self.timebase = timebase
        self.notes = [note] if note else []

    def ticks(self, times: Ticks) -> Ticks:
        return times


class _Stretched(Clock):
    """A simulator's steps, spread out so that a pulse of one step is not taken for a spike."""

    def ticks(self, times: Ticks) -> Ticks:
        if len(times) and times[-1] >= MAX_TICK // _TICKS_A_STEP:
            raise LedtraceError("it holds a time beyond the limit of 2^60 ticks")
        return times * _TICKS_A_STEP


class _Sampled(Clock):
    """Times in `unit` seconds, of samples at `rate`, or at the rate that the first fall on."""

    def __init__(self, rate: int | None, first: Ticks, unit: float, hurried: bool) -> None:
        self._unit = unit
        self._grid = Grid(rate, self._seconds(first[1:-1]), unit, hurried)
        super().__init__(self._grid.timebase, self._grid.note)

    def _seconds(self, times: Ticks) -> Seconds:
        return np.multiply(times, self._unit, dtype=np.float64)

    def ticks(self, times: Ticks) -> Ticks:
        seconds = self._seconds(times)
        self._grid.check(seconds[seconds.searchsorted(0, "right") : -1])
        return self._grid.ticks(seconds)


def find_clock(
    header: Header,
    samplerate: int | None,
    look: Callable[[bool], FirstChanges],
    hurried: Callable[[], bool],
) -> Clock:
    """`look(thorough)` reads the first changes; `hurried()` then says that more are to come."""
    commands = header.commands
    version, comment = commands.get("$version", ""), commands.get("$comment", "")
    if "$timescale" not in commands:
        return _steps("it has no time scale", samplerate)
    per_second = _per_second(commands["$timescale"])
    if per_second == 10**12 and _ILA.match(version):
        if samplerate:
            return Clock(Timebase(samplerate))
        return Clock(
            None, "Vivado's ILA does not record its clock's rate; give it with --samplerate"
        )
    if stated := _SIGROK_RATE.search(comment):
        rate = samplerate or parse_rate(stated[1])
        return _Sampled(rate, np.zeros(0, np.int64), 1 / per_second, False)

    simulated = _is_simulated(header, f"{version} {comment}")
    first = look(not simulated and not samplerate)
    if per_second <= 1:
        why = f"its time scale is {duration(1e9 / per_second)}, as when none was set"
        return _steps(why, samplerate, first if simulated else None)
    if 0 < first.usual_pulse <= _TOO_SHORT_SECONDS * per_second:
        why = f"a line switches at {frequency(per_second / first.usual_pulse / 2)}"
        return _steps(why, samplerate, first, round(per_second))
    if simulated and not samplerate:
        return Clock(Timebase(round(per_second), slack=0))
    return _Sampled(samplerate, first.times, 1 / per_second, hurried())


def _is_simulated(header: Header, writer: str) -> bool:
    if _SIMULATOR.search(writer):
        return True
    return header.is_of_a_design and not _ANALYZER.search(writer)


def _steps(
    why: str, samplerate: int | None, simulated: FirstChanges | None = None, claimed: int = 0
) -> Clock:
    """For times that may not be real. `claimed` is the steps a second by the file's own word."""
    if samplerate:
        timebase = Timebase(samplerate, slack=0 if simulated else 1)
        return Clock(timebase, f"{why}, so each step of its times is taken as {timebase.text(1)}")
    note = (
        f"{why}, so its times may not be real, and no timing is judged; give the steps in a "
        "second with --samplerate"
    )
    if claimed:
        note += f" ({frequency(claimed).replace(' ', '')} if the times are right)"
    if simulated and 0 < simulated.shortest_pulse <= _DISTRUSTED_TICKS:
        return _Stretched(None, f"{note}. Each step counts as {_TICKS_A_STEP} samples")
    return Clock(None, note)


def _per_second(timescale: str) -> float:
    scale = _TIMESCALE.fullmatch(timescale.replace(" ", "").lower())
    if not scale:
        raise LedtraceError(f"its timescale {excerpt(timescale)} is not a time such as 1 ns")
    return _PER_SECOND[scale[2]] / int(scale[1])
