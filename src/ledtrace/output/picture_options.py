"""The options of `picture` itself: its scale, and the time that it covers."""

import math
import re
from typing import NamedTuple

from ..core.errors import LedtraceError
from ..core.timing import FOREVER, Timebase
from ..diagnosis.light.sampling import ALWAYS, Window

_SECONDS = {"": 1, "s": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9}
_TIME = re.compile(r"(.*?)\s*([mnuµμ]?s)?", re.S)
_MOST_SCALE = 256


class Period(NamedTuple):
    """From --from to --to, in seconds. None is the capture's own start or end."""

    start: float | None
    end: float | None

    def window(self, timebase: Timebase | None) -> Window:
        if self.start is None and self.end is None:
            return ALWAYS
        if not timebase:
            raise LedtraceError(
                "it has no sample rate, which --from and --to need: give --samplerate"
            )
        first = (self.start or 0) * timebase.rate
        last = FOREVER if self.end is None else self.end * timebase.rate
        return Window(round(min(first, FOREVER)), round(min(last, FOREVER)))


def parse_period(start: float | str | None, end: float | str | None) -> Period:
    period = Period(_seconds(start, "--from"), _seconds(end, "--to"))
    if period.end is not None and period.end <= (period.start or 0):
        raise LedtraceError("--to must be later than --from, or than the capture's start")
    return period


def parse_scale(scale: int | str | None) -> int | None:
    if scale is None:
        return None
    if not re.fullmatch(r"\d{1,3}", str(scale)) or not 1 <= int(scale) <= _MOST_SCALE:
        raise LedtraceError(f"--scale takes a whole number from 1 to {_MOST_SCALE}, not {scale!r}")
    return int(scale)


def _seconds(time: float | str | None, option: str) -> float | None:
    if time is None:
        return None
    match = _TIME.fullmatch(str(time).strip().lower())
    try:
        seconds = float(match[1]) * _SECONDS[match[2] or ""] if match else math.nan
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds < math.inf:
        raise LedtraceError(
            f"{option} takes a time such as 20ms, 150us or 1.5 (seconds), not {time!r}"
        )
    return seconds
