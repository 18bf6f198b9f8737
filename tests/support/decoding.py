"""Decoding a signal without a file."""

import json

import numpy as np
from hypothesis import strategies as st

from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase
from ledtrace.engine.one_wire_pipeline import OneWirePipeline
from ledtrace.engine.run import expand
from ledtrace.engine.shift_pipeline import Foresight, ShiftPipeline
from ledtrace.readers import open_capture
from ledtrace.survey.stretch import Stretch

from . import plain, plain_shift


def stretch_of(signal, negate=()):
    """Lines are named for their roles; "SDI1" is a second lane, and "ROW1" a second bit."""
    levels, edges = {}, {}
    for name, (first, ticks) in signal.lines.items():
        role = name.lower().rstrip("0123456789")
        levels.setdefault(role, []).append(first ^ (role in negate))
        edges.setdefault(role, []).append(np.array(ticks, np.int64))
    return Stretch(0, signal.length, levels, edges, True)


def chunked(signal, chip, cuts=(), surveyed=True, **options):
    """Through the numpy links, in chunks that end at `cuts`. Plugins are not `surveyed`."""
    whole = stretch_of(signal, ["din"] if options.get("invert") else [])
    kind = OneWirePipeline if "din" in whole.edges else ShiftPipeline
    lanes = [name for name in signal.lines if name[:3] in ("SDI", "DIN")]
    opening = whole if surveyed else next(whole.split(np.array([0])))
    how = {"foresight": Foresight()} if kind is ShiftPipeline and not surveyed else {}
    timebase = signal.rate and Timebase(signal.rate)
    pipeline = kind(configure(chip, **options), timebase, opening, lanes, **how)
    events = []
    for piece in whole.split(np.array(sorted(cuts), np.int64)):
        pipeline.feed(piece)
        events += pipeline.take()
    pipeline.finish(signal.length)
    return expand([*events, *pipeline.take()])


def case(signal, chip, options):
    return [chip, options, signal.rate, list(signal.lines), signal.rows(), signal.length]


def edge_by_edge(signal, chip, streamed=False, **options):
    decode = plain.decode if "DIN" in signal.lines else plain_shift.decode
    return decode("ledtrace.core", *case(signal, chip, options), streamed)


def of(events, kind):
    return [event for event in events if event.type == kind]


def codes(events):
    return [event.code for event in of(events, "warning")]


def faults(events):
    return [(f.chip, f.output, f.kind, f.certain) for f in of(events, "fault")]


def read_lines(path, samplerate=None):
    """What a reader makes of a file: ({name: (first level, edges)}, length, rate)."""
    capture = open_capture(str(path), samplerate)
    chunks = list(capture.chunks(range(len(capture.channels))))
    lines = {
        channel.name: (
            chunks[0].start.levels[place],
            np.concatenate([chunk.edges[place] for chunk in chunks]).tolist(),
        )
        for place, channel in enumerate(capture.channels)
    }
    return lines, chunks[-1].end, capture.timebase and capture.timebase.rate


def agree(data, signal, chip, **options):
    cuts = data.draw(st.lists(st.integers(1, signal.length), max_size=8))
    batch = [event.as_dict() for event in chunked(signal, chip, cuts, False, **options)]
    assert batch == edge_by_edge(signal, chip, **options)
    streamed = edge_by_edge(signal, chip, streamed=True, **options)
    assert sorted(map(json.dumps, streamed)) == sorted(map(json.dumps, batch))


def broken(builder, chip, rate=10**9, phase=0.5):
    warnings = of(chunked(builder.sampled(rate, phase), chip), "warning")
    return {limit["name"]: limit["measured_ns"] for w in warnings for limit in w.limits or ()}
