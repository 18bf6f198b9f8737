"""The commands in the order sent, with repeats folded."""

import random
import re

import pytest
from support.controller import Controller
from support.places import outside

from ledtrace.cli.main import main
from ledtrace.diagnosis.commands.folding import folded


def listing(capsys, path, *options):
    main(["decode", str(path), "--chip=sm16237", *options])
    text = capsys.readouterr().out.split("Summary")[1]
    found = re.search(r"(?s)in the order sent[^\n]*\n(.*?)\n *In all, ([^\n]*)", text)
    return found and ([line.strip() for line in found[1].splitlines()], found[2])


def test_start_up_and_frames_are_listed_in_order(capsys, tmp_path):
    bus = Controller(under=1).bare(14).write(4, 0x1F70).write(6, 0xFFFF, 0x00F0).write(6, 1)
    bus.write(6, 1).shift([0x1234_5678_9ABC_DEF0] * 2, 8)
    for _ in range(3):
        bus.bare(3).refresh(times=20, lit=500)
    lines, totals = listing(capsys, bus.saved(tmp_path / "x"))
    assert lines == [
        "14 clocks: no data",
        "4 clocks: 0x1F70 in every chip",
        "6 clocks: 0xFFFF in every chip on R1; 0x00F0 in every chip on G1",
        "6 clocks: 0x0001 in every chip, 2 times",
        "8 clocks: 0xDEF0 0x9ABC 0x5678 0x1234",
        "3 times over:",
        "3 clocks: no data",
        "1 clock: picture data, 80 latches",
    ]
    assert totals.startswith("1 clock: 240 times; 6 clocks: 3 times; 3 clocks: 3 times")


@pytest.mark.parametrize(
    "under, latches, is_picture",
    [(1, 2, True), (3, 2, True), (5, 16, False), (5, 17, True), (2, 2, False)],
)
def test_which_command_carries_the_picture(under, latches, is_picture, capsys, tmp_path):
    bus = Controller(chips=1, under=under, rows=1).write(11, 7).refresh(latches, lit=500)
    lines, _ = listing(capsys, bus.saved(tmp_path / "x"))
    assert len(lines) == (2 if is_picture else 1 + latches)


@pytest.mark.parametrize("writes, lines", [(64, 32 + 1), (65, 2)])
def test_a_very_long_streak_is_no_list_of_registers(writes, lines, capsys, tmp_path):
    bus = Controller(chips=1, lanes=("SDI",), rows=1)
    for word in range(writes):
        bus.write(5, word)
    assert len(listing(capsys, bus.refresh(70, lit=500).saved(tmp_path / "x"))[0]) == lines


def test_a_bus_with_no_commands_has_no_list(capsys, tmp_path):
    assert not listing(capsys, Controller().refresh(2).saved(tmp_path / "x"))


def test_the_list_stays_short_however_many_commands_there_are(capsys, tmp_path):
    bus = Controller(lanes=("SDI",), rows=1)
    for under in range(1, 60):
        bus.write(under, under)
    lines, totals = listing(capsys, bus.saved(tmp_path / "x"))
    assert len(lines) == 33 and "and more" in lines[-1]
    assert totals.endswith("other counts: 27 times")


def test_folding_loses_nothing():
    assert folded("abcbcbcd") == [(["a"], 1), ("bc", 3), (["d"], 1)]
    rng = random.Random(1)
    for _ in range(200):
        steps = [rng.choice("abc") for _ in range(rng.randrange(30))]
        assert [x for part, times in folded(steps) for x in list(part) * times] == steps


def test_a_real_icn2053_start_up(capsys):
    lines, totals = listing(capsys, outside("64x64_50fps.sr"))
    writes = [re.match(r"(\d+) clocks: 0x(\w+)", line) for line in lines]
    assert [found.groups() for found in writes if found] == [
        ("4", "1F70"),
        ("6", "FFFF"),
        ("8", "40F3"),
        ("10", "0000"),
        ("2", "0000"),
    ]
    assert "1 clock: picture data, 512 latches" in lines and len(lines) < 24
    assert totals.startswith("1 clock: 16,739 times; 3 clocks: 34 times; 14 clocks: 6 times")


def test_a_receiver_cards_commands(capsys):
    lines, _ = listing(capsys, outside("memory_chip.sr"))
    assert [int(line.split()[0]) for line in lines] == [3, 11, 14, 5, 5, 5, 5, 5, 1]
