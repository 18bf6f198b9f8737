"""Every command, on both buses, at any rate from 1 Hz to 1 THz."""

import random

import pytest
from support import formats
from support.signals import OneWire, ShiftBus, Signal

from ledtrace.cli.main import main

SHIFT = ShiftBus(32, opens=8).show(0x12345678).show(2**32 - 1).show(0, 2).show(2**32 - 1).show(0)
STRIP = OneWire().frame([0x102030, 0xFF0055], 0xF840).frame([0x102031, 0xFF0056], 0xF840)
SIGNALS = {"dm13c": SHIFT.sampled(24_000_000), "sm16813ph": STRIP.sampled(24_000_000)}
_pick = random.Random(1)
RATES = [1, 2, 10**3, 10**12, *(round(10 ** _pick.uniform(n, n + 1)) for n in range(12))]


def write(signal, rate, path, pick):
    """The file and its options: the signal sampled at that rate, or its ticks made that long."""
    form = pick.choice(["sampled", "sampled", "sr", "simulator", "times"])
    if form == "sampled":
        return [formats.vcd(signal, path, "GHDL"), "--samplerate", rate]
    signal = Signal(rate, signal.lines, signal.length)
    if form == "sr":
        return [formats.sr(signal, path)]
    if form == "simulator":
        per_second = 10 ** min(len(str(rate)) // 3 * 3, 12)
        scale = {1: "1s", 10**3: "1ms", 10**6: "1us", 10**9: "1ns", 10**12: "1ps"}[per_second]
        signal.rate = per_second
        return [formats.vcd(signal, path, "GHDL", per_second, scale)]
    path.write_text(formats.csv_text(signal, time=lambda seconds: f"{seconds:.15f}"))
    return [path]


@pytest.mark.parametrize("chip", SIGNALS)
@pytest.mark.parametrize("rate", RATES)
def test_no_command_breaks(rate, chip, tmp_path, capsys):
    pick = random.Random(f"{rate} {chip}")
    capture = write(SIGNALS[chip], rate, tmp_path / "capture", pick)
    named = ["--chip", chip]
    commands = [
        ["info", *capture],
        ["check", *capture],
        ["check", *capture, *named],
        ["decode", *capture, *named, "--format", pick.choice(["text", "csv", "jsonl"])],
        ["compare", capture[0], *capture, *named],
        ["report", *capture, *named, "-o", tmp_path / "page.html"],
        ["picture", *capture, *named, "--scale", 1, "-o", tmp_path / "picture.png"],
    ]
    for command in commands:
        status = main(list(map(str, command)))
        told = capsys.readouterr().err
        assert "internal error" not in told, f"{command[0]}: {told}"
        # A picture may have nothing to show, and steps of unknown length are no one-wire bits.
        assert status < 2 or command[0] == "picture" or "may not be real" in told, told
