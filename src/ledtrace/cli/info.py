"""`ledtrace info`."""

import os
import shlex
import subprocess
from argparse import Namespace
from collections.abc import Iterator

from ..core.errors import LedtraceError
from ..core.wording import frequency, plural
from ..diagnosis.identify import Guess, guess
from ..engine.batch import find_captures
from ..engine.decoding import blaming
from ..output.safe import printable
from ..readers import open_capture
from ..readers.capture import Capture
from ..readers.rates import parse_rate
from ..readers.rows import MAX_LINES
from ..survey.names import find_channel
from ..survey.wiring import describe
from .console import ProgressBar, tell


def command(args: Namespace) -> int:
    status = 0
    rate = None if args.samplerate is None else parse_rate(args.samplerate)
    for path in find_captures(args.paths):
        try:
            with blaming(path):
                rows = list(_rows(open_capture(path, rate), args.samplerate))
        except LedtraceError as error:
            tell(str(error))
            status = 2
            continue
        print(printable(path))
        for label, text in rows:
            print(f"  {label and label + ':':<10}{printable(text)}")
        print()
    return status


def _count_edges(capture: Capture) -> tuple[list[int], list[int], int]:
    """Each channel's edges and first level, and the capture's length."""
    lines = range(min(len(capture.channels), MAX_LINES))
    edges, end = [0] * len(lines), 0
    levels: list[int] = []
    bar = ProgressBar("Reading")
    try:
        for chunk in capture.chunks(lines):
            levels = levels or (chunk.start.levels if chunk.start else [])
            edges = [count + len(more) for count, more in zip(edges, chunk.edges, strict=True)]
            end = chunk.end
            bar.show(chunk.done)
    finally:
        bar.hide()
    return edges, levels, end


def _rows(capture: Capture, samplerate: str | None) -> Iterator[tuple[str, str]]:
    timebase = capture.timebase
    edges, levels, end = _count_edges(capture)
    yield "Format", capture.format
    yield "Rate", frequency(timebase.rate) if timebase else "not in the file (give --samplerate)"
    yield "Length", plural(end, "sample") + (f", {timebase.text(end)}" if timebase else "")
    for place, channel in enumerate(capture.channels):
        state = ""
        if place < len(edges):
            still = "always high" if levels[place] else "always low"
            state = f" ({plural(edges[place], 'edge') if edges[place] else still})"
        yield "" if place else "Channels", f"{channel.number} = {channel.name}{state}"
    for note in capture.notes:
        yield "Note", note
    found = guess(capture)
    yield "Bus", found.bus
    if found.wiring:
        yield "Wiring", describe(capture, {role: [place] for role, place in found.wiring.items()})
    yield from found.facts
    if found.chip:
        yield "Decode", _decode_command(capture, found, samplerate)


def _decode_command(capture: Capture, found: Guess, samplerate: str | None) -> str:
    roles = []
    for role, place in found.wiring.items():
        name, number, _ = capture.channels[place]
        try:
            plain = name.isprintable() and name == name.strip() and not set(name) & set(",=")
            usable = plain and find_channel(capture.channels, role, name) == place
        except LedtraceError:
            usable = False
        roles.append(f"{role}={name if usable and name.lower() not in ('', 'none') else number}")
    path = os.path.join(".", capture.path) if capture.path.startswith("-") else capture.path
    words = ["ledtrace", "decode", path, "--chip", found.chip, "--map", ",".join(roles)]
    words += found.options + (["--samplerate", samplerate] if samplerate else [])
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
