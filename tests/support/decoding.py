"""Decoding a signal without a file."""

import numpy as np

from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase
from ledtrace.engine.pipelines import OneWirePipeline, ShiftPipeline
from ledtrace.readers import open_capture

from . import plain


def chunked(signal, chip, cuts=(), **options):
    """Through the numpy links, with chunks ending at `cuts`."""
    levels = {name.lower(): first for name, (first, _) in signal.lines.items()}
    kind = OneWirePipeline if "din" in levels else ShiftPipeline
    bus = kind(configure(chip, **options), signal.rate and Timebase(signal.rate), 0, levels)
    lines = {name.lower(): np.array(edges, np.int64) for name, (_, edges) in signal.lines.items()}
    bounds = [0, *sorted(cuts), signal.length]
    for start, end in zip(bounds, bounds[1:]):
        bus.feed({role: edges[(edges >= start) & (edges < end)] for role, edges in lines.items()})
    bus.finish(signal.length)
    return bus.chain.take()


def case(signal, chip, options):
    return [chip, options, signal.rate, list(signal.lines), signal.rows(), signal.length]


def edge_by_edge(signal, chip, streamed=False, **options):
    return plain.decode("ledtrace.core", *case(signal, chip, options), streamed)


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
