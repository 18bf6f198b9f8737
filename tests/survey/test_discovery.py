"""On boards of any kind, discovery finds the right wiring or asks, and accounts for every line."""

import random

import pytest
from support import formats
from support.places import outside
from support.probed_boards import ORDERS, ROLES, UNRELATED, ProbedBoard
from support.signals import OneWire, ShiftBus
from support.wired import unnamed

import ledtrace
from ledtrace.cli.main import main
from ledtrace.engine.decoding import Decoding
from ledtrace.engine.job import Job

# Two lines that pulse one after the other, or overlap, look the same either way round.
SYMMETRICAL = {
    "blank first, overlapping",
    "latch first, overlapping",
    "blank, then latch",
    "latch, then blank",
}


def found_wiring(board, path, chip):
    """The true name of each role's line; or None if it asks."""
    try:
        decoding = Decoding(str(board.save(path)), Job.of(chip), lambda note: None)
    except ledtrace.LedtraceError as error:
        assert "choose with --map" in str(error), board
        return None
    lines = {role: board.lines[places[0]] for role, places in decoding.wiring.items()}
    return {role: line.removesuffix(" again") for role, line in lines.items()}


def test_the_wiring_is_right_or_it_asks_or_the_verdict_is_no_surer_for_it(tmp_path):
    path, right = tmp_path / "x.sr", 0
    for seed in range(120):
        board = ProbedBoard(seed)
        chip = board.chip if seed % 3 else None
        found = found_wiring(board, path, chip)
        if found is None:
            continue
        if all(line == role.upper() for role, line in found.items()):
            right += 1
            continue
        # Such as a chip select that is taken for an OE which was not probed, or the second chain.
        result = ledtrace.check(path, chip)
        is_second_chain = found["sdi"] == "SDI2"
        assert result["verdict"] == "unchecked" or is_second_chain or board.opens, board
        assert result["verdict"] != "pass", board
    assert right >= 80


@pytest.mark.parametrize("order", ORDERS)
def test_any_order_of_blanking_and_latching(order, tmp_path):
    for seed in range(4):
        board = ProbedBoard(seed, spares=[], named=False, order=order)
        found = found_wiring(board, tmp_path / "x.sr", board.chip)
        true = {line.lower(): line for line in board.lines if line in ROLES}
        if order in SYMMETRICAL and "OE" in board.lines:
            assert found in (true, None) or "SDO" not in board.lines, board
        else:
            assert found == true, board


@pytest.mark.parametrize("spare", UNRELATED)
def test_an_unrelated_line_does_not_change_the_verdict(spare, tmp_path):
    for seed in range(6):
        board = ProbedBoard(seed, spares=[spare], named=True, order="dark while shifting")
        alone = ProbedBoard(seed, spares=[], named=True, order="dark while shifting")
        alone.signal = board.signal.only([name for name in board.names if name in ROLES])
        with_it = ledtrace.check(board.save(tmp_path / "x.sr"), board.chip)
        without = ledtrace.check(alone.save(tmp_path / "x.sr"), board.chip)
        assert with_it["verdict"] == without["verdict"], board


def test_le_inside_oe():
    path = outside("le_inside_oe.sr")
    wiring = ledtrace.inspect(path)["wiring"]
    assert (wiring["le"], wiring["oe"]) == ("D3", "D6")
    assert ledtrace.check(path, "dm13c")["verdict"] == "unchecked"


def test_info_says_why_each_channel_has_its_role_or_none(tmp_path, capsys):
    board = ProbedBoard(3, ["uart", "binary rows"], named=False, order="blank around the latch")
    path = str(board.save(tmp_path / "x.sr"))
    assert main(["info", path, "--map", f"clk={board.lines.index('CLK')}"]) == 0
    said = capsys.readouterr().out.splitlines()
    reasons = {
        line: next(text for text in said if f"{n} = D{n} (" in text)
        for n, line in enumerate(board.lines)
    }
    assert "clk, by --map" in reasons["CLK"]
    assert "le, as it pulses between bursts and cuts the clock into whole words" in reasons["LE"]
    assert "sdi, as it" in reasons["SDI"]
    assert "no role; it does not move with the bus" in reasons["uart"]
    assert "no role; it looks like a row line" in reasons["ROWA"]


def test_a_strip_beside_lines_that_cut_each_other_into_words(tmp_path):
    strip = OneWire()
    for n in range(8):
        strip.frame([0x123456 * n] * 6)
    signal = strip.sampled(24_000_000).only({"DATA": "DIN"})
    signal.lines["FAN"] = (0, list(range(50, signal.length, 480)))
    signal.lines["ENC1"] = (0, list(range(300, signal.length, 480 * 16)))
    signal.lines["ENC2"] = (0, list(range(300 + 480 * 8, signal.length, 480 * 16)))
    assert ledtrace.inspect(formats.sr(signal, tmp_path / "x"))["wiring"] == {"din": "DATA"}


def test_a_few_bits_that_come_with_the_clock_may_be_a_chains_output(tmp_path):
    bus = ShiftBus(16)
    bus.register = 0x5A5A
    unnamed(bus.show(0).sampled(24_000_000), tmp_path / "x")
    with pytest.raises(ledtrace.LedtraceError, match="it may be a chip's output"):
        ledtrace.check(tmp_path / "x", "dm13c")


def test_a_line_with_many_pulses_after_each_burst_is_no_latch(tmp_path):
    bus, numbers = ShiftBus(32), random.Random(1)
    for _ in range(8):
        bus.show(numbers.getrandbits(32))
        for _ in range(8):
            bus.set("OE", 1).wait(300).set("OE", 0).wait(900)
    expected = unnamed(bus.sampled(24_000_000), tmp_path / "x")
    assert ledtrace.inspect(tmp_path / "x")["wiring"]["le"] == expected["le"]
