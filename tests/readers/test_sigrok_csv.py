"""sigrok-cli's CSV under each of its options: the same edges as the .sr, or a refusal."""

import itertools
import re
import subprocess

import pytest
from support import formats
from support.decoding import read_lines
from support.goldens import Golden
from support.places import program
from support.signals import Signal

from ledtrace import LedtraceError
from ledtrace.readers import open_capture

SIGNAL = Golden("dm13c_faults").signal().cut(0, 1500)
SWITCHES = [
    f"header={header}:label={label}:{time}:trigger={trigger}"
    for header, label, time, trigger in itertools.product(
        ["true", "false"],
        ["units", "channel", "off"],
        ["time=false", "time=true", "time=true:dedup=true"],
        ["true", "false"],
    )
]
MARKS = ["value=;", "value=\t", "value= ", "value=|", "comment=#", "comment=//", "record=\r\n"]


def export(source, options, *more):
    path = source.with_name("export")
    command = [program("sigrok-cli"), "-i", source, *more, "-O", f"csv:{options}", "-o", path]
    subprocess.run(command, check=True, capture_output=True)
    return path


def exported(signal, options, tmp_path):
    return export(formats.sr(signal, tmp_path / "x.sr"), options)


@pytest.mark.parametrize(
    "options", SWITCHES + [f"{mark}:time={time}" for mark in MARKS for time in ("true", "false")]
)
def test_the_same_edges(options, tmp_path):
    lines, length, rate = read_lines(exported(SIGNAL, options, tmp_path))
    bare = "header=false" in options
    assert list(lines.values())[:5] == list(SIGNAL.lines.values())
    assert length == SIGNAL.length
    assert len(lines) == 5 + (bare and "trigger=true" in options and "units" not in options)
    assert list(lines)[:5] == list(SIGNAL.lines) or (bare and "channel" not in options)
    assert rate == (None if bare and "units:time=true" not in options else SIGNAL.rate)


@pytest.mark.parametrize("rate", [1000, 800_000, 10**6, 12 * 10**6, 48 * 10**6, 10**9, 4 * 10**9])
@pytest.mark.parametrize("label", ["units", "channel", "off"])
def test_the_unit_of_time_follows_the_rate(rate, label, tmp_path):
    signal = Signal(rate, SIGNAL.lines, SIGNAL.length)
    options = f"time=true:dedup=true:label={label}"
    assert read_lines(exported(signal, options, tmp_path)) == (signal.lines, signal.length, rate)
    bare = exported(signal, options + ":header=false", tmp_path)
    assert read_lines(bare)[2] in (rate, None)
    lines, *rest = read_lines(bare, rate)
    assert (list(lines.values()), rest) == (list(signal.lines.values()), [signal.length, rate])


@pytest.mark.parametrize("options", ["record=|", "record=,", "value=x", "value=."])
def test_other_separators_are_refused(options, tmp_path):
    with pytest.raises(LedtraceError, match="'value' and 'record' separators"):
        read_lines(exported(SIGNAL, options, tmp_path))


def test_from_a_file_that_tells_its_rate_late(tmp_path):
    """sigrok-cli then prints a META line, and 0 for every time."""
    source = formats.raw(SIGNAL, tmp_path / "x.bin")
    how = ["-I", "binary:numchannels=5:samplerate=24000000"]
    for options in ("time=false", "time=true", "time=true:label=channel"):
        lines, *rest = read_lines(export(source, options, *how))
        assert (list(lines.values()), rest) == (list(SIGNAL.lines.values()), [1500, SIGNAL.rate])
    with pytest.raises(LedtraceError, match="all its times are 0"):
        read_lines(export(source, "time=true:dedup=true", *how))


def test_analog_columns_beside_logic_ones_are_left_out(tmp_path):
    """sigrok-cli 0.7 reads past its buffer for these, so the text stands in for running it."""
    (tmp_path / "x").write_text("logic,V DC\n0,0.1\n1,3.2\n1,3.3\n")
    capture = open_capture(str(tmp_path / "x"))
    assert [channel.name for channel in capture.channels] == ["D0"]
    assert "use the .sr file" in capture.notes[0]


@pytest.mark.parametrize("options", ["time=false", "time=true", "label=off"])
def test_an_analog_channel_alone(options, tmp_path):
    signal = SIGNAL.only(["CLK"])
    volts = formats.volts(signal)[:, 0]
    members = {"version": "2", "analog-1-1-1": volts.astype("<f4").tobytes()}
    members["metadata"] = "[device 1]\nsamplerate=24 MHz\ntotal analog=1\nanalog1=CLK\n"
    path = export(formats.zipped(members, tmp_path / "x.sr"), options)
    assert read_lines(path) == (signal.lines, signal.length, signal.rate)


@pytest.mark.parametrize("label", ["units", "channel", "off"])
def test_after_a_spreadsheet(label, tmp_path):
    path = exported(SIGNAL, f"time=true:dedup=true:label={label}", tmp_path)
    text = path.read_text().replace("; Samplerate", "Board 7\n; Samplerate")

    def respelled(spell):
        path.write_text(re.sub(r"(?m)^\d+", lambda time: spell(int(time[0])), text))
        return read_lines(path)

    assert respelled("{:.6E}".format) == (SIGNAL.lines, SIGNAL.length, SIGNAL.rate)
    with pytest.raises(LedtraceError, match="rounded by a spreadsheet"):
        respelled("{:.3E}".format)
    with pytest.raises(LedtraceError, match="'n/a,0,0,0,1,0', is not a time"):
        respelled(lambda time: "n/a" if time == 41 else str(time))
