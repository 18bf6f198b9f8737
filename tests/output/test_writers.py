import csv
import io
import json
import os
import re

import numpy as np
from support import formats
from support.goldens import Golden, each_golden
from support.panel import Panel
from support.places import ledtrace as run
from support.places import outside

import ledtrace
from ledtrace.cli.main import main


def output(capsys, golden, form):
    flags = [
        f"--{k.replace('_', '-')}" + ("" if v is True else f"={v}")
        for k, v in golden.options.items()
    ]
    assert (
        main(["decode", str(golden.path), "--chip", golden.chip.upper(), "--format", form, *flags])
        == 0
    )
    return capsys.readouterr().out


@each_golden()
def test_json_lines_are_the_librarys_events(golden, capsys):
    events = ledtrace.decode(golden.path, golden.chip, **golden.options)
    assert output(capsys, golden, "jsonl") == "".join(
        json.dumps(e.as_dict()) + "\n" for e in events
    )


def test_csv(capsys):
    golden = Golden("dm13c_faults")
    rows = list(csv.DictReader(io.StringIO(output(capsys, golden, "csv"))))
    assert [r["words"] for r in rows if r["type"] == "latch"][0] == "0xA5A5 0x00FF 0xF00F"
    assert [
        (int(r["chip"]), int(r["output"]), r["kind"], r["certain"])
        for r in rows
        if r["type"] == "fault"
    ] == [(*fault, "true") for fault in golden.expected("fault", "chip", "output", "kind")]
    row = next(csv.DictReader(io.StringIO(output(capsys, Golden("sm16813ph_gain"), "csv"))))
    assert (row["pixels"].split()[0], row["gain_b"], row["current_ma_g"]) == (
        "#ff0000",
        "10",
        "2.74",
    )


def test_text_ends_with_each_faulty_led_once(capsys):
    text = output(capsys, Golden("dm13c_faults"), "text")
    summary = text[text.index("Summary: 3 faulty LEDs") :]
    assert [line.strip().split(", first")[0] for line in summary.splitlines() if "OUT" in line] == [
        "Chip 0 OUT3 open: seen 2 times",
        "Chip 1 OUT8 short: seen 1 time",
        "Chip 2 OUT15 open: seen 3 times",
    ]
    assert "OUT15 open: seen 3 times, first at 0.032000 ms" in summary
    assert "taken to start in open mode" in summary
    assert text.count("24 MHz is too coarse") == 1 and "\x1b" not in text


def test_the_summary_has_warnings_by_code_and_each_broken_limit(capsys):
    summary = output(capsys, Golden("sm16813ph_bad_timing"), "text").split("Summary")[1]
    assert "timing: 175 times" in summary
    assert "T1H (high time of a 1): worst 1200 ns, the datasheet wants 800 ns to 1000 ns" in summary
    assert "1 suspect LED" in output(capsys, Golden("dm11c_no_oe_probe"), "text")


def test_swatches_on_a_colour_terminal():
    words = ["decode", Golden("sm16813ph_gain").path, "--chip", "sm16813ph"]
    environment = {k: v for k, v in os.environ.items() if k not in ("NO_COLOR", "TERM")}
    text = run(*words, env=environment | {"FORCE_COLOR": "1"}).stdout
    assert "\x1b[48;2;64;191;0m  \x1b[0m#40bf00" in text


def test_names_stay_text(tmp_path):
    name = "=1+\x1b[2J\u202e\udcff.sr"
    signal = Golden("sm16813ph_gain").signal().only({"\x1b]0;x\x07<b>": "DIN"})
    formats.sr(signal, tmp_path / name)
    for words in (
        ["info"],
        ["decode", "--chip=ws2811"],
        ["decode", "--chip=ws2811", "--map=din=?"],
    ):
        done = run(*words, name, cwd=tmp_path)
        shown = done.stdout + done.stderr
        assert "\\x1b[2J" in shown and "\\x1b]0" in shown and shown.replace("\n", "").isprintable()
    table = run("decode", name, "--chip=ws2811", "--format=csv", cwd=tmp_path).stdout
    assert next(csv.DictReader(io.StringIO(table)))["file"].startswith("'=1+\\x1b")
    lines = run("decode", name, "--chip=ws2811", "--format=jsonl", cwd=tmp_path).stdout
    assert lines.isascii() and json.loads(lines.splitlines()[0])["file"] == name


def text_of(capsys, path, *flags):
    assert main(["decode", str(path), *flags]) == 0
    return capsys.readouterr().out


def test_a_whole_chip_is_one_line_of_the_summary(capsys):
    flags = ["--chip=dm13c", "--chips=2", "--mode=short"]
    summary = text_of(capsys, outside("whole_chip.sr"), *flags).split("Summary:")[1]
    assert "supply" in summary.splitlines()[0] and "Verdict: doubt" in summary
    assert "OUT" not in summary and "16 LEDs to" not in summary and "16 suspect" not in summary


def test_text_shows_lanes_rows_and_the_scan(capsys, tmp_path):
    levels = np.ones((2, 4, 16), int)
    signal = Panel(("R1", "G1"), "AB").refresh(levels, times=4).signal()
    text = text_of(capsys, formats.sr(signal, tmp_path / "x", unitsize=2), "--chip=mbi5026")
    assert re.search(r"ms  G1  latch     0xFFFF  16 clocks, row 3", text)
    refresh_ns = 4 * (16 * 400 + 200 + 2 * 100 + 2000 + 200)
    assert f"1/4 scan, refreshed at {1e6 / refresh_ns:.4g} kHz" in text and "2 lanes" in text
