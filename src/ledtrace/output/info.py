"""What `info` prints."""

import os
import shlex
import subprocess
from collections.abc import Iterator, Mapping

from ..core.wording import frequency, plural
from ..diagnosis.identity.inspection import Inspection
from ..diagnosis.identity.sentences import bus_sentences, why_its_role
from ..readers.capture import Capture
from ..survey.names import map_text
from ..survey.result import Fit, Survey
from ..survey.stretch import places
from ..survey.wiring import describe
from .safe import printable

_MOST_CHANNELS = 40  # with the other rows, that fills a tall terminal
_BUSES = {"shift": "shift register (CLK, SDI, LE)", "one-wire": "one-wire (DIN)"}

Rows = Iterator[tuple[str, str]]  # each a label, which may be empty, and its text


def info_text(inspection: Inspection, options: Mapping[str, object]) -> str:
    """`options` are those that it took to read the file."""
    lines = [printable(inspection.capture.path)]
    for label, text in [*_file_rows(inspection), *_bus_rows(inspection, options)]:
        heading = f"{label}:" if label else ""
        lines.append(f"  {heading:<10}{printable(text)}")
    return "\n".join([*lines, ""])


def _file_rows(inspection: Inspection) -> Rows:
    capture, samples = inspection.capture, inspection.samples
    yield "Format", capture.format
    if capture.timebase and not capture.timebase.slack:
        yield "Rate", f"exact times, in steps of {capture.timebase.text(1)}"
        yield "Length", capture.timebase.text(samples)
    elif capture.timebase:
        yield "Rate", frequency(capture.timebase.rate)
        yield "Length", f"{plural(samples, 'sample')}, {capture.timebase.text(samples)}"
    else:
        yield "Rate", "not in the file (give --samplerate)"
        yield "Length", plural(samples, "sample")
    yield from _channel_rows(inspection)
    for note in capture.notes:
        yield "Note", note


def _channel_rows(inspection: Inspection) -> Rows:
    """Of too many channels, the wired ones are shown first, and then those that move."""
    wired, edges = places(inspection.wiring), inspection.edges
    ranked = sorted(edges, key=lambda place: (place not in wired, not edges[place]))
    shown = sorted(ranked[:_MOST_CHANNELS])
    label = "Channels"
    for place in shown:
        yield label, _channel(inspection, place)
        label = ""
    if more := len(inspection.capture.channels) - len(shown):
        yield "", f"and {more:,} more, which --format jsonl lists"


def _channel(inspection: Inspection, place: int) -> str:
    channel = inspection.capture.channels[place]
    if inspection.edges[place]:
        activity = plural(inspection.edges[place], "edge")
    else:
        activity = "always high" if inspection.levels[place] else "always low"
    text = f"{channel.number} = {channel.name} ({activity})"
    reason = inspection.survey and why_its_role(inspection.capture, inspection.survey, place)
    return f"{text}: {reason}" if reason else text


def _bus_rows(inspection: Inspection, options: Mapping[str, object]) -> Rows:
    capture, survey = inspection.capture, inspection.survey
    if not survey:
        yield "Bus", f"not recognised: {inspection.why_not}"
        return
    assert survey.fit
    yield "Bus", _BUSES[survey.bus]
    yield "Wiring", describe(capture, survey.wiring)
    yield from bus_sentences(capture, survey)
    yield from _chip_rows(survey.fit)
    yield "Decode", _decode_command(capture, survey, survey.fit, options)


def _chip_rows(fit: Fit) -> Rows:
    ids = [chip.id for chip in fit.chips]
    if len(ids) == 1:
        yield "Chip", f"{ids[0]}, the only known chip that fits"
    elif ids:
        yield "Chip", "the signal fits " + ", ".join(ids)
        yield "", f"below, put the one on the chip's marking in place of {fit.plainest.id}"
    else:
        yield "Chip", f"no known chip fits; {fit.plainest.id} below shows the bits as pixels"


def _decode_command(capture: Capture, survey: Survey, fit: Fit, given: Mapping[str, object]) -> str:
    options = {"width": fit.width, "map": map_text(capture, survey.wiring), **given}
    if survey.shift and survey.shift.sdo_inverted:
        options["negate"] = ",".join(sorted(survey.negate ^ {"sdo"}))
    path = capture.path
    if path.startswith("-") and path != "-":
        path = os.path.join(".", path)
    words = ["ledtrace", "decode", path, "--chip", fit.plainest.id]
    for name, value in options.items():
        if str(value).startswith("-"):
            words.append(f"--{name}={value}")
        elif value not in (None, ""):
            words += [f"--{name}", str(value)]
    if survey.one_wire and survey.one_wire.inverted:
        words.append("--invert")
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
