"""One signal gives the same edges, and so the same events, in every format."""

import subprocess

import pytest
from support import formats
from support.decoding import read_lines
from support.goldens import Golden, each_golden
from support.places import program
from support.signals import OneWire

import ledtrace


def exported(form):
    def write(signal, path):
        source = formats.sr(signal, path.with_name("source.sr"))
        subprocess.run([program("sigrok-cli"), "-i", source, "-O", form, "-o", path], check=True)
        return path

    return write


WRITERS = {
    "sr": lambda signal, path: formats.sr(signal, path, unitsize=3, member=1000),
    "sal": formats.sal,
    "sal 2": lambda signal, path: formats.sal(signal, path, version=2),
    "sal 3": lambda signal, path: formats.sal(signal, path, version=3),
    "dsl": formats.dsl,
    "kvdat": formats.kvdat,
    "DSView CSV": formats.dsview_csv,
    "binary 0": formats.binary_export,
    "binary 1": lambda signal, path: formats.binary_export(signal, path, version=1),
    "Logic 2 CSV": formats.logic2_csv,
    "ISO CSV": formats.iso_csv,
    "Logic 1 CSV": formats.logic1_csv,
    "sigrok CSV": exported("csv"),
    "sigrok CSV with times": exported("csv:time=true:label=channel"),
    "sigrok VCD": exported("vcd"),
    "femtosecond VCD": formats.vcd,
}


def without_file(events):
    return [event.as_dict() | {"file": ""} for event in events]


@pytest.mark.parametrize("form", WRITERS)
@each_golden(lambda golden: golden.name.endswith(("c_faults", "cut", "mistakes", "gain", "timing")))
def test_the_same_events(golden, form, tmp_path):
    path = WRITERS[form](golden.signal(), tmp_path / "capture")
    roles = {name.lower(): number for number, name in enumerate(golden.signal().lines)}
    events = ledtrace.decode(path, golden.chip, map=roles, **golden.options)
    assert without_file(events) == without_file(
        ledtrace.decode(golden.path, golden.chip, **golden.options)
    )


LONG_WINDED = {"WaveForms CSV": formats.waveforms_csv, "analog sr": formats.scope_sr}


@pytest.mark.parametrize("form", WRITERS | LONG_WINDED)
def test_the_same_edges(form, tmp_path):
    signal = Golden("dm13c_faults").signal()
    lines, length, rate = read_lines((WRITERS | LONG_WINDED)[form](signal, tmp_path / "capture"))
    assert list(lines.values()) == list(signal.lines.values())
    assert (length, rate) == (signal.length, signal.rate)


def test_decoding_starts_afresh_after_missing_data(tmp_path):
    golden = Golden("dm13c_faults")
    spans = [(0, 1400), (2750, golden.signal().length)]
    path = formats.binary_export(golden.signal(), tmp_path / "gaps", 1, spans)
    events = list(ledtrace.decode(path, "dm13c", map="clk=0,sdi=1,le=2,oe=3,sdo=4"))
    assert [(e.start, e.end) for e in events if getattr(e, "code", "") == "data-gap"] == [
        (1400, 2750)
    ]
    words = [words for (words,) in golden.expected("latch", "words")]
    assert [e.words for e in events if e.type == "latch"] == words[:2] + words[4:]
    assert [e.certain for e in events if e.type == "fault"] == [True, False, False]


def test_a_rate_that_no_analyzer_has_gives_no_false_alarm(tmp_path):
    signal = OneWire(t0h=400, t1h=800, period=1207).frame([0x5A5A5A] * 9, 0).sampled(17_345_678)
    events = list(ledtrace.decode(formats.logic2_csv(signal, tmp_path / "odd"), "sm16813ph"))
    assert [event.pixels for event in events] == [["#5a5a5a"] * 9]
