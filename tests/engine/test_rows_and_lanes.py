import csv
import random

import pytest
from support import formats
from support.decoding import chunked, codes, of
from support.signals import ShiftBus, Signal

from ledtrace.cli.main import main


def sign(order, gap=300, words=(0x1234, 0xA1B2, 0x5AC3, 0x0F96)):
    """Four rows. `order` is what follows each burst: Blank, Row, Latch and Enable."""
    bus = ShiftBus(16, oe=1)
    for name in ("ROW0", "ROW1"):
        bus.first[name], bus.levels[name], bus.changes[name] = 1, 1, []
    for row in [0, 1, 2, 3] * 2:
        bus.send(words[row])
        for step in order:
            if step == "R":
                bus.set("ROW0", row & 1).set("ROW1", row >> 1)
            elif step == "L":
                bus.set("LE", 1).wait(gap).set("LE", 0)
            else:
                bus.set("OE", int(step == "B"))
            bus.wait(gap)
    return bus.wait(9000).sampled(100_000_000)


def rows(events):
    return [latch.row for latch in of(events, "latch")]


@pytest.mark.parametrize("order", ["BRLE", "BLRE", "BREL"])
def test_a_latch_has_the_row_that_it_first_lights(order):
    signal = sign(order)
    events = chunked(signal, "dm13c")
    assert (rows(events), codes(events)) == ([0, 1, 2, 3] * 2, [])
    cuts = random.Random(order).sample(range(1, signal.length), 200)
    assert chunked(signal, "dm13c", cuts) == events
    no_oe = signal.only([name for name in signal.lines if name != "OE"])
    assert rows(chunked(no_oe, "dm13c")) == [0, 1, 2, 3] * 2


def test_a_latch_that_is_never_lit_has_no_row():
    assert rows(chunked(sign("BRL"), "shift", width=16)) == [None] * 8


@pytest.mark.parametrize("order, time", [("ERL", "300 ns"), ("ELR", "600 ns"), ("RBLE", "300 ns")])
def test_ghosting_and_how_long_it_lasts(order, time):
    signal = sign(order)
    events = chunked(signal, "dm13c")
    ghosts = [w.message for w in of(events, "warning") if w.code == "ghosting"]
    assert len(ghosts) >= 7 and all(f"for {time}." in text for text in ghosts[1:])
    assert chunked(signal, "dm13c", range(50, signal.length, 97)) == events


def test_a_row_that_changes_with_all_outputs_off_is_no_ghost():
    assert codes(chunked(sign("ERL", words=[0] * 4), "dm13c")).count("ghosting") <= 1


def lanes():
    first, second = sign("ERL"), sign("ERL", words=(1, 2, 0, 8))
    lines = {name: line for name, line in first.lines.items() if name != "SDO"}
    return Signal(first.rate, lines | {"SDI1": second.lines["SDI"]}, first.length)


def test_each_lane_is_a_chain_and_what_they_share_is_said_once():
    events = chunked(lanes(), "dm13c")
    assert [(x.lane, x.words) for x in of(events, "latch")[:4]] == [
        ("SDI", [0x1234]),
        ("SDI1", [1]),
        ("SDI", [0xA1B2]),
        ("SDI1", [2]),
    ]
    assert [(w.code, w.lane) for w in of(events, "warning")] == [("ghosting", None)] * 8
    assert [event.start for event in events] == sorted(event.start for event in events)
    assert all("lane" not in event.as_dict() for event in chunked(sign("BRLE"), "dm13c"))


def test_lanes_and_rows_in_csv(tmp_path, capsys):
    signal = lanes()
    path = formats.sr(
        signal.only({n.replace("SDI1", "=x"): n for n in signal.lines}), tmp_path / "x"
    )
    main(["decode", str(path), "--chip", "dm13c", "--map", "sdi=SDI+6", "--format", "csv"])
    table = csv.DictReader(capsys.readouterr().out.splitlines())
    found = [(row["lane"], row["row"]) for row in table if row["type"] == "latch"]
    assert found[:4] == [("SDI", "0"), ("'=x", "0"), ("SDI", "1"), ("'=x", "1")]
