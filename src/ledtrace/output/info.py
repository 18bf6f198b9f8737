"""What `info` prints."""

import os
import shlex
import subprocess
from collections.abc import Iterator, Mapping

from ..core.wording import frequency, plural
from ..diagnosis.identity.inspection import Inspection
from ..survey.names import map_value
from ..survey.stretch import places
from ..survey.wiring import describe
from .safe import printable

_MOST_CHANNELS = 40
_BUSES = {"shift": "shift register (CLK, SDI, LE)", "one-wire": "one-wire (DIN)"}


def info_text(inspection: Inspection, options: Mapping[str, object]) -> str:
    """`options` are those that it took to read the file."""
    rows = [*_file_rows(inspection), *_bus_rows(inspection, options)]
    lines = [f"  {label and label + ':':<10}{printable(text)}" for label, text in rows]
    return "\n".join([printable(inspection.capture.path), *lines, ""])


def _file_rows(inspection: Inspection) -> Iterator[tuple[str, str]]:
    capture, samples = inspection.capture, inspection.samples
    timebase = capture.timebase
    yield "Format", capture.format
    yield "Rate", frequency(timebase.rate) if timebase else "not in the file (give --samplerate)"
    yield "Length", plural(samples, "sample") + (f", {timebase.text(samples)}" if timebase else "")
    wired, edges = places(inspection.identity.wiring), inspection.edges
    ranked = sorted(edges, key=lambda place: (place not in wired, not edges[place]))
    shown = sorted(ranked[:_MOST_CHANNELS])
    for place in shown:
        name, number, _ = capture.channels[place]
        still = "always high" if inspection.levels[place] else "always low"
        state = plural(edges[place], "edge") if edges[place] else still
        yield "Channels" * (place == shown[0]), f"{number} = {name} ({state})"
    if more := len(capture.channels) - len(shown):
        yield "", f"and {more:,} more, which --format jsonl lists"
    for note in capture.notes:
        yield "Note", note


def _bus_rows(inspection: Inspection, options: Mapping[str, object]) -> Iterator[tuple[str, str]]:
    capture, found = inspection.capture, inspection.identity
    if not (found.bus and found.fallback):
        yield "Bus", f"not recognised: {found.why_not}"
        return
    yield "Bus", _BUSES[found.bus]
    yield "Wiring", describe(capture, found.wiring)
    yield from found.facts
    chip, needs = found.fallback
    if found.chip:
        yield "Chip", f"{found.chip}, the only known chip that fits"
    elif found.candidates:
        yield "Chip", "the signal fits " + ", ".join(found.candidates)
        yield "", f"below, put the one on the chip's marking in place of {chip}"
    else:
        yield "Chip", f"no known chip fits; {chip} below shows the bits as pixels"
    roles = ",".join(f"{role}={map_value(capture, lines)}" for role, lines in found.wiring.items())
    path = capture.path
    path = os.path.join(".", path) if path.startswith("-") and path != "-" else path
    words = ["ledtrace", "decode", path, "--chip", chip]
    for name, value in {**needs, "map": roles, **options, **found.options}.items():
        if value is True:
            words.append(f"--{name}")
        elif value not in (None, ""):
            words += [f"--{name}={value}"] if str(value)[0] == "-" else [f"--{name}", str(value)]
    yield "Decode", subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
