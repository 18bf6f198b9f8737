"""Runs are what the chip layer would have said, and so is their JSON."""

import json
import random
from types import SimpleNamespace

import numpy as np
import pytest
from support.boards import HABITS, Board
from support.decoding import stretch_of
from support.signals import ShiftBus, Signal

from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase
from ledtrace.engine import shift_pipeline
from ledtrace.engine.run import Run, expand, stamp
from ledtrace.output.jsonl import JsonlWriter


def decode(signal, chip, options, seed):
    whole, pick = stretch_of(signal), random.Random(seed)
    pieces = list(whole.split(np.array(sorted(pick.sample(range(1, signal.length), 2)))))
    lanes = [name for name in signal.lines if name.startswith("SDI")]
    settings, timebase = configure(chip, **options), Timebase(signal.rate)
    pipeline = shift_pipeline.ShiftPipeline(settings, timebase, pieces[0], lanes)
    for piece in pieces:
        pipeline.feed(piece)
    pipeline.finish(signal.length)
    records = [chain.tests.record for chain in pipeline.chains]
    return pipeline.take(), [(x.passed, x.alike, x.sdo_levels) for x in records]


def compare(monkeypatch, signal, chip, options, seed):
    """Return how many latches went in runs."""
    items, records = decode(signal, chip, options, seed)
    with monkeypatch.context() as patch:
        patch.setattr(shift_pipeline, "LEAST_RUN", 10**9)
        events, slow_records = decode(signal, chip, options, seed)
    assert (expand(items), records) == (events, slow_records), seed
    runs = [item for item in items if isinstance(item, Run)]
    for run in runs:
        run = run._replace(file="a", rate=signal.rate)
        text = JsonlWriter(SimpleNamespace(path="a")).body([run])
        stamped = stamp(run.events(), "a", signal.rate)
        assert text == "".join(json.dumps(event.as_dict()) + "\n" for event in stamped)
    return sum(len(run.starts) for run in runs)


@pytest.mark.parametrize("habit", HABITS)
def test_on_boards_with_every_habit(habit, monkeypatch):
    quick = 0
    for seed in range(8):
        board = Board(habit, seed, latches=45)
        pick, lines = random.Random(seed), dict(board.signal.lines)
        lines.pop(pick.choice(["OE", "SDO", "", ""]), None)
        if seed % 4 == 1:  # a second lane
            lines |= {name + "1": lines[name] for name in ("SDI", "SDO") if name in lines}
        chip = pick.choice([board.chip, board.chip, board.chip, "sm16237", "shift"])
        options = board.options if chip == board.chip else {}
        options |= {"rext": 2000} if seed == 2 and chip != "shift" else {}
        signal = Signal(board.signal.rate, lines, board.signal.length)
        quick += compare(monkeypatch, signal, chip, options, seed)
    assert quick > 0 or habit in ("short", "long", "dummy", "read-first", "partial", "middle-sdo")


@pytest.mark.parametrize("seed", range(30))
def test_on_a_steady_bus_with_one_edge_moved(seed, monkeypatch):
    pick = random.Random(seed)
    bus = ShiftBus(32, half=pick.choice([21, 30, 70]), opens=0x80000101)
    for _ in range(40):
        bus.show(pick.getrandbits(32))
    signal = bus.set("OE", 1).wait(99).sampled(pick.choice([100_000_000, 500_000_000]))
    for name in pick.sample(["CLK", "SDI", "LE", "LE", "OE", "SDO"], 2):
        first, edges = signal.lines[name]
        at = pick.choice(signal.lines["LE"][1]) + pick.randint(-12, 12)
        near = min(edges, key=lambda edge: abs(edge - at)) if name != "OE" else at + 30
        signal.lines[name] = (first, sorted(set(edges) ^ {at} ^ {near}))
    chip = pick.choice(["dm13c", "dm13c", "se13c"])
    assert compare(monkeypatch, signal, chip, {}, seed) > 0
