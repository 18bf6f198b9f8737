import json
import os
import random
import shutil

import pytest
from support import formats
from support.diagnosing import sampled
from support.goldens import Golden, each_golden
from support.places import CAPTURES, outside
from support.places import ledtrace as run
from support.signals import ShiftBus

import ledtrace
from ledtrace.cli.main import main

FAULTY = CAPTURES / "dm13c_faults.sr"
LED_FIELDS = ["kind", "place", "row", "lane", "chip", "output"]


@pytest.fixture
def call(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    return lambda *words: (main(list(map(str, words))), *capsys.readouterr())


def fits_a_screen(text):
    return len(text.splitlines()) <= 24 and max(map(len, text.splitlines())) <= 100


def test_the_first_command_names_the_leds_and_what_to_do(call):
    status, out, err = call("check", FAULTY)
    assert (status, err, out.split()[0]) == (1, "", "fail")
    for text in ("3 faulty LEDs", "Chip 0 OUT3 open", "Chip 1 OUT8 short", "Chip 2 OUT15 open"):
        assert text in out
    assert out.count("Cure:") == 2 and "0.032000 ms" in out and "--chip" in out


@each_golden()
def test_one_screen_and_the_status_of_the_verdict(golden, call, monkeypatch):
    monkeypatch.chdir(CAPTURES)
    for flags in ([], ["--chip", golden.chip]):
        status, out, _ = call("check", golden.path.name, *flags)
        assert fits_a_screen(out) and status == (out.split()[0] in ("fail", "doubt"))


def test_one_screen_however_much_is_wrong(call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pick, opens = random.Random(1), int("0421" * 40, 16)
    bus = ShiftBus(640, opens=opens, shorts=opens << 1)
    for n in range(12):
        bus.show(pick.getrandbits(640) if n % 3 else 2**640 - 1, method=2 * (n == 4))
    bus.send(0, 21).latch().set("LE", 1).send(0, 3).set("LE", 0).send(0, 9)
    sampled(bus, tmp_path)
    for flags in ([], ["--chip", "dm13c", "--rext", "1"]):
        _, out, _ = call("check", "x.sr", *flags)
        assert fits_a_screen(out) and "240 faulty LEDs" in out and "more like it" in out


def test_it_wraps_to_the_terminal_and_leaves_nothing_out(call, monkeypatch):
    monkeypatch.chdir(CAPTURES)
    wide = call("check", FAULTY.name)[1]
    monkeypatch.setenv("COLUMNS", "50")
    narrow = call("check", FAULTY.name)[1]
    assert narrow.split() == wide.split() and max(map(len, narrow.splitlines())) <= 50


def test_json_is_the_librarys(call):
    status, out, _ = call("check", FAULTY, "--chip=dm13c", "--format=jsonl")
    found = json.loads(out)
    assert (status, found) == (1, ledtrace.check(FAULTY, "dm13c"))
    assert list(found) == ["file", "verdict", "findings"]
    last = found["findings"][-1]
    assert list(last) == ["code", "message", "cure", "count", "time", *LED_FIELDS]
    assert [last[name] for name in LED_FIELDS] == ["open", 47, None, None, 2, 15]
    assert (last["message"], last["count"], last["time"]) == ("Chip 2 OUT15 open", 3, 32e-6)


def test_a_folder_gives_a_line_for_each_capture(tmp_path):
    for name in ("dm13c_faults", "dm13c_healthy", "sm16813ph_healthy", "sm16813ph_spikes"):
        shutil.copy(CAPTURES / f"{name}.sr", tmp_path)
    one, many = (run("check", ".", "--jobs", jobs, cwd=tmp_path) for jobs in (1, 2))
    assert (many.returncode, many.stdout) == (1, one.stdout)
    verdicts = [line.split()[0] for line in many.stdout.splitlines()]
    assert verdicts == ["fail", "unchecked", "pass", "doubt"]
    (tmp_path / "dm13c_g.sr").write_text("not one")
    bad = run("check", ".", cwd=tmp_path)
    assert (bad.returncode, bad.stdout, bad.stderr.count("\n")) == (2, one.stdout, 1)


def test_a_damaged_capture_never_passes(call, tmp_path):
    path = formats.sr(Golden("dm13c_healthy").signal(), tmp_path / "cut.sr", member=500)
    path.write_bytes(path.read_bytes()[:1100])
    status, out, err = call("check", path, "--chip=dm13c", "--format=jsonl")
    assert (status, json.loads(out)["verdict"]) == (2, "doubt") and "truncated" in err


def test_only_a_pass_is_green():
    environment = {k: v for k, v in os.environ.items() if k not in ("NO_COLOR", "TERM")}
    environment["FORCE_COLOR"] = "1"
    for command in ("check", "decode"):
        for chip, green in (("dm13c", True), ("shift", False)):
            words = [command, CAPTURES / "dm13c_cut.sr", "--chip", chip]
            assert ("\x1b[1;32m" in run(*words, env=environment).stdout) == green


def test_names_stay_text(call, tmp_path):
    path = tmp_path / "a\x1b[2J\n.sr"
    formats.sr(Golden("sm16813ph_gain").signal().only({"\x1b]0;x\x07": "DIN"}), path)
    for paths in ([path], [path, path, "--jobs=1"]):
        assert call("check", *paths)[1].replace("\n", "").isprintable()


@pytest.mark.parametrize("command", ["check", "decode", "report"])
def test_fail_on_untested(command, call, tmp_path):
    def status(path, chip):
        output = [] if command == "check" else ["-o", tmp_path / "out"]
        form = ["--format=jsonl"] if command == "decode" else []
        return call(command, path, "--chip", chip, "--fail-on=untested", *output, *form)[0]

    def board(last):
        bus = ShiftBus(16).show(0x25C3).show(0x5A3C).show(last).show(0)
        return sampled(bus, tmp_path)

    assert status(board(0x8000), "dm13c") == 0
    assert status(board(0), "dm13c") == 1  # OUT15 is never lit
    assert status(FAULTY, "dm13c") == 1
    assert status(CAPTURES / "sm16813ph_healthy.sr", "sm16813ph") == 1  # it has no LED test
    assert status(outside("never_tested.sr"), "dm13c") == 1
