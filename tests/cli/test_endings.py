"""How a run ends when something goes wrong that is not the board's fault."""

import csv
import gzip
import json
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from support.places import CAPTURES

import ledtrace
from ledtrace.cli.main import main
from ledtrace.output.safe import in_ascii
from ledtrace.readers.detection import Opener

HEALTHY = CAPTURES / "dm13c_healthy.sr"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Three captures, of which b.sr meets a bug."""
    monkeypatch.chdir(tmp_path)
    for name in "abc":
        shutil.copy(HEALTHY, f"{name}.sr")
    really_open = Opener.open

    def open_with_a_bug(opener):
        capture = really_open(opener)
        if capture.path.endswith("b.sr"):
            raise ZeroDivisionError("a bug")
        return capture

    monkeypatch.setattr(Opener, "open", open_with_a_bug)
    return tmp_path


@pytest.mark.parametrize(
    "command",
    [
        "info",
        "check --jobs 1",
        "check --jobs 2",
        "decode --chip dm13c --jobs 1",
        "decode --chip dm13c --jobs 2",
    ],
)
def test_an_internal_error_names_its_file_and_the_rest_finish(command, folder, capsys):
    if command.endswith("2") and multiprocessing.get_start_method() != "fork":
        command = command.replace("2", "1")  # only a forked worker inherits the bug
    assert main([*command.split(), "."]) == 2
    out, err = capsys.readouterr()
    assert "a.sr" in out and "c.sr" in out
    assert "b.sr: internal error" in err and "ZeroDivisionError: a bug" in err


@pytest.mark.parametrize("command", ["report", "picture"])
def test_an_internal_error_leaves_no_output(command, folder, capsys):
    assert main([command, "b.sr", "--chip", "dm13c", "-o", "out"]) == 2
    assert "b.sr: internal error" in capsys.readouterr().err
    assert sorted(os.listdir()) == ["a.sr", "b.sr", "c.sr"]


def test_decode_many_goes_on_after_an_internal_error(folder):
    a, b, c = ledtrace.decode_many(".", "dm13c")
    assert (a.error, c.error) == (None, None) and len(a.events) == len(c.events) > 0
    assert "b.sr: internal error" in str(b.error)


def test_wildcards_that_the_shell_left(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    os.mkdir("unit[1]")
    for name in ("b.sr", "a.sr", "what?.sr", "whats.sr"):
        shutil.copy(HEALTHY, f"unit[1]/{name}")

    def checked(pattern):
        assert main(["check", f"unit[1]/{pattern}", "--jobs", "1", "--format", "jsonl"]) == 0
        lines = capsys.readouterr().out.splitlines()
        return [os.path.basename(json.loads(line)["file"]) for line in lines]

    assert checked("?.sr") == ["a.sr", "b.sr"]
    assert checked("what?.sr") == ["what?.sr"]
    assert main(["report", "*/a.*", "--chip", "dm13c", "-o", "page.html"]) == 0
    assert main(["report", "*/*.sr", "--chip", "dm13c", "-o", "page.html"]) == 2
    assert "*/*.sr matches 4 files" in capsys.readouterr().err
    assert main(["check", "*.sal"]) == 2 and "*.sal: No such file" in capsys.readouterr().err


def test_a_result_that_cannot_replace_its_file_is_kept(tmp_path, monkeypatch, capsys):
    def held_by_a_spreadsheet(draft, target):
        raise PermissionError(13, "Access is denied", draft)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "replace", held_by_a_spreadsheet)
    (tmp_path / "out.csv").write_text("old")
    for kept in ("out.new.csv", "out.new2.csv"):
        assert (
            main(["decode", str(HEALTHY), "--chip", "dm13c", "--format=csv", "-o", "out.csv"]) == 2
        )
        told = capsys.readouterr().err
        assert "cannot replace out.csv (Access is denied)" in told and f"is in {kept}" in told
        assert "latch," in (tmp_path / kept).read_text()
    assert (tmp_path / "out.csv").read_text() == "old" and len(os.listdir()) == 3


def test_our_words_in_csv_are_ascii(tmp_path, capsys):
    path = shutil.copy(CAPTURES / "sm16813ph_bad_timing.sr", tmp_path / "5 µs.sr")
    main(["decode", str(path), "--chip", "sm16813ph", "--format", "csv"])
    rows = list(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert {row.pop("file") for row in rows} == {str(path)}
    words = " ".join(cell for row in rows for cell in row.values())
    assert words.isascii() and "+/-" in words


def test_a_channels_name_in_our_words_stays_as_it_is():
    names = ["µ", "µC ±5", "s"]
    assert in_ascii("µC ±5 and µ: 2 µs (±1)", names) == "µC ±5 and µ: 2 us (+/-1)"


@pytest.mark.parametrize("jobs", [1, 2])
def test_sigterm_leaves_no_temporary_file(jobs, tmp_path):
    """Each capture is a pipe that stalls in the middle of a packed file."""
    scratch, output = tmp_path / "scratch", tmp_path / "output"
    pipes = [tmp_path / name for name in "ab"]
    for place in (scratch, output):
        place.mkdir()
    for pipe in pipes:
        os.mkfifo(pipe)
    command = ["decode", *pipes, "--chip", "dm13c", "--jobs", str(jobs), "-o", output / "out.txt"]
    process = subprocess.Popen(
        [sys.executable, "-m", "ledtrace", *command],
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
    )
    try:
        with open(pipes[0], "wb", buffering=0) as pipe:
            pipe.write(gzip.compress(HEALTHY.read_bytes())[:-20])
            while not list(scratch.rglob("capture")) and process.poll() is None:
                time.sleep(0.02)
            assert os.listdir(output)
            process.send_signal(signal.SIGTERM)
            assert process.communicate(timeout=60) == (None, b"")
    finally:
        process.kill()
    assert (process.returncode, os.listdir(scratch), os.listdir(output)) == (143, [], [])
