"""The fast path gives what the chip layer would have, event for event, and so does its JSON."""

import json
import random
from types import SimpleNamespace

import numpy as np
import pytest
from support import traffic
from support.boards import HABITS, Board
from support.decoding import stretch_of

from ledtrace.core.settings import configure
from ledtrace.core.shift import echo, spikes, usual
from ledtrace.core.timing import Timebase
from ledtrace.engine.fast import passage
from ledtrace.engine.run import Run, expand, stamped
from ledtrace.engine.shift_pipeline import ShiftPipeline
from ledtrace.output.jsonl import JsonlWriter


def decode(signal, chip, options, seed):
    """In three chunks, of which the first is the opening."""
    pick = random.Random(seed)
    cuts = [
        pick.randrange(1, signal.length // 8),
        pick.randrange(signal.length // 8, signal.length),
    ]
    pieces = list(stretch_of(signal).split(np.array(cuts)))
    lanes = [name for name in signal.lines if name.startswith("SDI")]
    pipeline = ShiftPipeline(configure(chip, **options), Timebase(signal.rate), pieces[0], lanes)
    for piece in pieces:
        pipeline.feed(piece)
    pipeline.finish(signal.length)
    return stamped(pipeline.take(), "a", signal.rate), [vars(x.record) for x in pipeline.chains]


def inner_fields(event):
    numbers = None if getattr(event, "limits", None) else getattr(event, "numbers", None)
    return event.lane_index, getattr(event, "doubts", None), getattr(event, "cause", None), numbers


def share_repeated(signal, chip, options, seed):
    """Hold the two paths equal, and return the share of the latches that came in runs."""
    with pytest.MonkeyPatch.context() as patch:
        # The chains settle sooner with these, so short signals will do.
        patch.setattr(usual, "_MOST_VOTES", 8)
        patch.setattr(spikes, "_MOST_BALANCE", 8)
        patch.setattr(echo, "_FIRST_TRIES", 16)
        patch.setattr(echo, "_LATER_TRIES", 2)
        patch.setattr(passage, "LEAST_SKIP", 2)
        items, records = decode(signal, chip, options, seed)
        patch.setattr(passage, "LEAST_SKIP", 10**9)
        judged, judged_records = decode(signal, chip, options, seed)
    repeated = expand(items)
    for got, wanted in zip(repeated, judged, strict=False):
        assert (got, inner_fields(got)) == (wanted, inner_fields(wanted))
    assert (len(repeated), records) == (len(judged), judged_records)
    text = JsonlWriter(SimpleNamespace(path="a")).body(items)
    assert text.splitlines() == [json.dumps(event.as_dict()) for event in judged]
    in_runs = sum(len(item.starts) for item in items if isinstance(item, Run))
    return in_runs / (len(signal.lines["LE"][1]) / 2)


@pytest.mark.parametrize("kind", sorted(set(traffic.KINDS) - {"spi-mode"}))
def test_steady_traffic_is_repeated_whether_right_or_wrong(kind):
    rounds = 80 if kind == "led-test" else 500
    bus = traffic.chain(kind, random.Random(1), rounds, bits=32)
    assert share_repeated(bus.sampled(24_000_000), "dm13c", {}, 1) > 0.4


@pytest.mark.parametrize("habit", HABITS)
def test_on_boards_with_every_habit(habit):
    for seed in range(2):
        board = Board(habit, seed, latches=100)
        share_repeated(board.signal, board.chip, board.options, seed)
