"""The fast path gives what the chip layer would have, event for event, and so does its JSON."""

import json
import random
from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pytest
from support import formats, steady, traffic
from support.decoding import stretch_of
from support.signals import ShiftBus

from ledtrace.cli.main import main
from ledtrace.core.settings import configure
from ledtrace.core.shift import echo, spikes, usual
from ledtrace.core.timing import Timebase
from ledtrace.engine import shift_pipeline
from ledtrace.engine.fast import memory, passage
from ledtrace.engine.run import Run, expand, stamped
from ledtrace.engine.shift_pipeline import ShiftPipeline
from ledtrace.output.jsonl import JsonlWriter


@contextmanager
def taking(fast):
    """Either path. The chains settle sooner than usual on both, so short signals will do."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(usual, "_MOST_VOTES", 8)
        patch.setattr(spikes, "_MOST_BALANCE", 8)
        patch.setattr(echo, "_FIRST_TRIES", 16)
        patch.setattr(echo, "_LATER_TRIES", 2)
        patch.setattr(passage, "LEAST_SKIP", 2)
        patch.setattr(shift_pipeline, "FEW_STEPS", 2 if fast else 10**9)
        yield


def decode(signal, chip, options, seed):
    """In three chunks, of which the first is the opening."""
    pick, eighth = random.Random(seed), signal.length // 8
    cuts = [pick.randrange(1, eighth), pick.randrange(eighth, signal.length)]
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


def share_repeated(signal, chip, options, seed=0):
    """Hold the two paths equal, and return the share of the latches that came in runs."""
    with taking(fast=True):
        items, records = decode(signal, chip, options, seed)
    with taking(fast=False):
        judged, judged_records = decode(signal, chip, options, seed)
    repeated = expand(items)
    for got, wanted in zip(repeated, judged, strict=False):
        assert (got, inner_fields(got)) == (wanted, inner_fields(wanted))
    assert (len(repeated), records) == (len(judged), judged_records)
    text = JsonlWriter(SimpleNamespace(path="a")).body(items)
    assert text.splitlines() == [json.dumps(event.as_dict()) for event in judged]
    in_runs = sum(len(item.starts) for item in items if isinstance(item, Run))
    return in_runs / (len(signal.lines["LE"][1]) / 2)


@pytest.mark.parametrize("kind", traffic.KINDS)
def test_steady_traffic_is_repeated_whether_right_or_wrong(kind):
    rounds = 50 if kind == "led-test" else 400
    bus = traffic.chain(kind, random.Random(1), rounds, bits=32)
    assert share_repeated(bus.sampled(24_000_000), "dm13c", {}) > 0.3


@pytest.mark.parametrize("seed", range(24))
def test_on_random_boards(seed):
    share_repeated(*steady.board(seed), seed)


def with_a_few_edges_moved(seed):
    pick = random.Random(seed)
    bus = ShiftBus(16, half=pick.choice([20, 30, 70]), opens=0x8101)
    for _ in range(160):
        bus.show(pick.getrandbits(16))
    signal = bus.set("OE", 1).wait(99).sampled(pick.choice([100_000_000, 500_000_000]))
    for name in pick.choices(["CLK", "SDI", "LE", "LE", "OE", "SDO"], k=8):
        first, edges = signal.lines[name]
        at = pick.choice(signal.lines["LE"][1][120:-8]) + pick.randint(-12, 12)
        near = min(edges, key=lambda edge: abs(edge - at)) if name != "OE" else at + 30
        signal.lines[name] = (first, sorted(set(edges) ^ {at} ^ {near}))
    return signal, pick.choice(["dm13c", "dm13c", "se13c"]), {}


def test_on_a_steady_bus_with_a_few_edges_moved():
    shares = [share_repeated(*with_a_few_edges_moved(seed), seed) for seed in range(12)]
    assert sum(shares) / len(shares) > 0.1


@pytest.mark.parametrize(
    "options",
    [
        {"gain_clocks": 3, "gain_bit": 0},
        {"gain_clocks": 3, "gain_bit": 0, "rext": 470},
        {"assume_commands": True},
        {"rext": 2000},
    ],
)
def test_the_options_that_give_a_latch_its_meaning(options):
    pick, bus = random.Random(1), ShiftBus(16, detects=False)
    for step in range(200):
        under = 3 if step % 4 else pick.choice([1, 3, 11])
        word = pick.choice([0x0107, 0x0107, 0x0119, 0x011F])
        bus.send(word >> under, 16 - under).set("LE", 1).send(word, under)
        bus.wait(500).set("LE", 0).wait(2000)
    signal = bus.sampled(24_000_000).only(["CLK", "SDI", "LE"])
    assert share_repeated(signal, "sm16237", options) > 0.3


def test_a_latch_that_waits_for_its_readback_loses_the_faulty_bits():
    """Chip 0's fault leaves its word unknown where a later test ran, and else clears the bit."""
    pick, bus = random.Random(1), ShiftBus(48, opens=1 << 2 | 1 << 21)
    for step in range(360):
        if step % 2:
            bus.set("OE", step // 2 % 2).send(pick.getrandbits(32), 32).latch()
        else:
            bus.set("OE", 0).show(pick.getrandbits(48))
    assert share_repeated(bus.sampled(24_000_000), "dm13c", {"chips": 3}) > 0.1


def test_lanes_share_the_warnings_that_all_of_them_have():
    first, second = (
        traffic.chain("spi-mode", random.Random(seed), 300, bits=16).sampled(24_000_000)
        for seed in (1, 2)
    )
    signal = first.only(["CLK", "SDI", "LE"])
    signal.lines["SDI1"] = second.lines["SDI"]
    assert share_repeated(signal, "mbi5026", {}) > 0.3


def test_a_full_memory_is_forgotten_and_filled_again(monkeypatch):
    monkeypatch.setattr(memory, "_MOST_REMEMBERED", 60)
    bus = traffic.chain("led-test", random.Random(1), 40, bits=32)
    assert share_repeated(bus.sampled(24_000_000), "dm13c", {}) > 0.2


@pytest.mark.parametrize("kind", ["word-short", "led-test", "dead-chip"])
def test_the_verdict_is_the_same(kind, tmp_path, capsys):
    bus = traffic.chain(kind, random.Random(2), 30 if kind == "led-test" else 150)
    path = formats.sr(bus.sampled(24_000_000), tmp_path / "x")
    said = []
    for fast in (True, False):
        with taking(fast):
            said.append((main(["check", str(path), "--format", "jsonl"]), capsys.readouterr()))
    assert said[0] == said[1]
