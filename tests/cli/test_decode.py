import json
import os
import shlex
import shutil
import signal
import subprocess
import sys

import pytest
from support import formats
from support.goldens import GOLDENS, Golden
from support.places import CAPTURES, ledtrace
from support.signals import Signal

from ledtrace.cli import console
from ledtrace.cli.main import main
from ledtrace.core.chips import CHIPS

FAULTY = CAPTURES / "dm13c_faults.sr"


def call(capsys, *words):
    status = main(list(map(str, words)))
    return status, *capsys.readouterr()


@pytest.fixture
def truncated(tmp_path):
    path = formats.sr(Golden("dm13c_faults").signal(), tmp_path / "cut.sr", member=500)
    path.write_bytes(path.read_bytes()[:1100])
    return path


@pytest.mark.parametrize(
    "words, cause",
    [
        ("", "required: COMMAND"),
        ("decode {} --chip nope", "unknown chip 'nope'; choose one of dm13c"),
        ("decode {}", "--chip"),
        ("decode {} --chip dm13c --chips 0", "chips must be a whole number from 1"),
        ("decode {} --chip dm13c --chips two", "--chips"),
        ("decode {} --chip dm13c --rext nan", "rext must be a number"),
        ("decode {} --chip dm13c --order GRB", "order is not an option of dm13c"),
        ("decode {} --chip dm13c --width 8", "width is not an option of dm13c"),
        ("decode {} --chip sm16237 --gain-bit 3", "give both"),
        ("decode {} --chip dm13c --jobs 0", "--jobs"),
        ("decode {} --chip dm13c --samplerate fast", "not a sample rate"),
        ("decode {} --chip dm13c --map le=D7", "the channels are 0=CLK"),
        ("decode {} --chip dm13c -o no/such/folder", "cannot write"),
        ("decode missing.sr --chip dm13c", "missing.sr: No such file"),
        ("decode empty --chip dm13c", "empty: the file is empty"),
        ("decode picture --chip dm13c", "picture: this is not a capture"),
        ("decode folder --chip dm13c", "holds no capture"),
        ("info picture", "not a capture"),
        ("report picture --chip dm13c -o page.html", "not a capture"),
    ],
)
def test_one_clear_line_and_status_2(words, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").touch()
    (tmp_path / "picture").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    (tmp_path / "folder").mkdir()
    status, out, err = call(capsys, *(word.format(FAULTY) for word in words.split()))
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err
    assert sorted(os.listdir()) == ["empty", "folder", "picture"]


@pytest.mark.parametrize(
    "name, statuses",
    [("dm13c_healthy", [0, 0, 0]), ("dm13c_too_fast", [0, 0, 1]), ("dm13c_faults", [0, 1, 1])],
)
def test_fail_on(name, statuses, capsys, tmp_path):
    for command in ("decode", "report"):
        words = [command, CAPTURES / f"{name}.sr", "--chip", "dm13c", "-o", tmp_path / "out"]
        flags = ([], ["--fail-on", "fault"], ["--fail-on", "warning"])
        assert [call(capsys, *words, *flag)[0] for flag in flags] == statuses


def test_what_came_before_the_damage_is_written(truncated, capsys):
    status, out, err = call(capsys, "decode", truncated, "--chip", "dm13c", "--fail-on", "fault")
    assert (status, err.count("\n")) == (2, 1) and "truncated" in err
    assert "Chip 2 OUT15 open" in out and "Summary: only part of the capture" in out


def test_the_output_never_replaces_an_input(tmp_path, capsys):
    capture = formats.logic2_csv(Golden("dm13c_faults").signal(), tmp_path / "a.csv")
    (tmp_path / "link").symlink_to(capture)
    export = formats.binary_export(Golden("dm13c_faults").signal(), tmp_path / "export")
    before = capture.read_bytes()
    for command, given, output in (
        ("decode", capture, capture),
        ("decode", tmp_path, capture),
        ("report", capture, tmp_path / "link"),
        ("decode", export, export / "digital_2.bin"),
    ):
        status, _, err = call(capsys, command, given, "--chip", "dm13c", "-o", output)
        assert status == 2 and "one of the inputs" in err
    assert capture.read_bytes() == before


@pytest.mark.parametrize("name", ["a.sr", "a.dsl", "a.kvdat", "a.vcd.gz", "a.csv.zip", "a.bin"])
def test_the_output_never_replaces_a_file_named_like_a_capture(name, tmp_path, capsys):
    (tmp_path / name).write_text("precious")
    status, _, err = call(capsys, "decode", FAULTY, "--chip", "dm13c", "-o", tmp_path / name)
    assert (status, (tmp_path / name).read_text()) == (2, "precious") and "like a capture" in err


@pytest.mark.parametrize("command", ["decode", "report"])
def test_a_failed_run_leaves_an_existing_output_intact(command, truncated, tmp_path, capsys):
    out = tmp_path / "out"
    assert call(capsys, command, truncated, "--chip", "dm13c", "-o", out)[0] == 2
    assert "OUT15 open" in out.read_text()
    out.write_text("precious")
    assert call(capsys, command, tmp_path / "missing", "--chip", "dm13c", "-o", out)[0] == 2
    assert "out.partial" in call(capsys, command, truncated, "--chip", "dm13c", "-o", out)[2]
    assert out.read_text() == "precious" and "OUT15 open" in (tmp_path / "out.partial").read_text()
    assert sorted(os.listdir(tmp_path)) == ["cut.sr", "out", "out.partial"]
    assert call(capsys, command, FAULTY, "--chip", "dm13c", "-o", out)[0] == 0
    assert "3 faulty LEDs" in out.read_text()


@pytest.mark.parametrize("form", ["jsonl", "csv", "text"])
def test_many_files_in_a_stable_order_with_one_bad(form, tmp_path):
    names = [golden.name for golden in GOLDENS if golden.chip == "dm13c"]
    (tmp_path / "sub").mkdir()
    for name in names:
        shutil.copy(CAPTURES / f"{name}.sr", tmp_path / "sub")
    (tmp_path / "sub" / "dm13c_e.sr").write_text("not one")
    (tmp_path / "notes.txt").write_text("passed over")
    words = ["decode", FAULTY, ".", "--chip", "dm13c", "--format", form]
    one, many = (ledtrace(*words, "--jobs", jobs, cwd=tmp_path) for jobs in (1, 3))
    assert (many.returncode, many.stdout, many.stderr) == (2, one.stdout, one.stderr)
    assert many.stderr.count("\n") == 1 and "dm13c_e.sr" in many.stderr
    if form == "jsonl":
        files = dict.fromkeys(json.loads(line)["file"] for line in many.stdout.splitlines())
        assert list(files) == [str(FAULTY), *(os.path.join(".", "sub", f"{n}.sr") for n in names)]


@pytest.fixture(scope="module")
def long_capture(tmp_path_factory):
    """Its text is far more than a pipe holds, so the decoder cannot finish unread."""
    one = Golden("dm13c_faults").signal().only(["CLK", "SDI", "LE"])
    lines = {
        name: (first, [tick + n * one.length for n in range(600) for tick in edges])
        for name, (first, edges) in one.lines.items()
    }
    return formats.sr(
        Signal(one.rate, lines, 600 * one.length), tmp_path_factory.mktemp("long") / "x.sr"
    )


@pytest.mark.parametrize("copies", [1, 4])
@pytest.mark.parametrize("how, status", [("close", 141), ("interrupt", 130)])
def test_a_closed_pipe_and_ctrl_c_end_quietly(long_capture, copies, how, status, tmp_path):
    command = [
        sys.executable,
        "-m",
        "ledtrace",
        "decode",
        "--chip",
        "dm13c",
        *[long_capture] * copies,
    ]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        process.stdout.readline()
        if how == "close":
            process.stdout.close()
        else:
            os.killpg(process.pid, signal.SIGINT)
            process.stdout.read()
        assert (process.stderr.read(), process.wait(60)) == (b"", status)
    assert os.listdir(tmp_path) == []


def test_progress_shows_on_a_terminal_only(long_capture, capsys, monkeypatch):
    monkeypatch.setattr(console, "_PATIENCE", 0)
    words = ["decode", long_capture, "--chip", "dm13c"]
    assert call(capsys, *words)[2] == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert "Decoding" in call(capsys, *words)[2]


def test_chips(capsys):
    lines = call(capsys, "chips")[1].splitlines()
    assert [line.split()[0] for line in lines[1:]] == [chip.id for chip in CHIPS]
    assert "--gain-bit" in lines[4]


def test_the_command_that_info_prints_decodes_the_capture(tmp_path, capsys):
    lines = {"D0": "SDO", "D 1": "LE", "D2": "", "a,b=c": "CLK", "D4": "OE", "D5": "SDI"}
    path = formats.sr(Golden("dm13c_faults").signal().only(lines), tmp_path / "my capture.sr")
    status, out, _ = call(capsys, "info", path)
    assert status == 0 and "24 MHz" in out and "198.5 µs" in out and "D2 (always low)" in out
    _, out, err = call(capsys, *shlex.split(out.split("Decode:")[1])[1:])
    assert "Summary: 3 faulty LEDs" in out and err == ""
