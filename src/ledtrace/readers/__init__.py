"""Capture readers. A file's format is told by its content, never by its name."""

import math

from ..core.errors import LedtraceError
from .archive import Archive
from .capture import FORMATS, Capture, excerpt
from .detection import Opener
from .heap import prepare_heap
from .rates import parse_rate

# What a walk through a folder takes as captures. For a plain ".zip", ask `zip_holds_capture`.
SUFFIXES = tuple(name + packing for packing in ("", ".gz", ".zip") for name in FORMATS)


def open_capture(
    path: str,
    samplerate: str | float | None = None,
    level: str | float | None = None,
    raw: str | int | None = None,
) -> Capture:
    """Open a file, a folder of Logic 2's binary export, a named pipe, or "-" for standard input.

    `samplerate` stands in for a rate that the file lacks, or overrides the one it has. `level`
    is the voltage at which analog channels switch. `raw` says that the data is bare samples of
    so many channels.
    """
    prepare_heap()
    rate = None if samplerate is None else parse_rate(samplerate)
    volts = None if level is None else parse_level(level)
    capture = Opener(path, rate, volts, None if raw is None else parse_raw(raw)).open()
    if not capture.channels:
        raise LedtraceError("it has no logic channels")
    if volts is not None and not any(map(capture.is_analog, range(len(capture.channels)))):
        capture.notes.append("it has no analog channel, so --level has no effect")
    return capture


def as_volts(given: object) -> float:
    """From a number, or from text such as "1.65" or "1.65 V". Anything else is NaN."""
    try:
        return float(str(given).strip().rstrip("Vv"))
    except ValueError:
        return math.nan


def parse_level(level: str | float) -> float:
    volts = as_volts(level)
    if not abs(volts) <= 1000:
        raise LedtraceError(f"--level takes volts, such as 1.65, not {excerpt(str(level))}")
    return volts


def parse_raw(raw: str | int) -> int:
    if str(raw) not in ("8", "16", "32"):
        raise LedtraceError(f"--raw takes 8, 16 or 32 channels, not {excerpt(str(raw))}")
    return int(raw)


def zip_holds_capture(path: str) -> bool:
    """Whether the names in a ZIP file are those of one capture, and not of something else."""
    from .packed import capture_members

    try:
        return bool(capture_members(Archive(path)))
    except (LedtraceError, OSError):
        return False
