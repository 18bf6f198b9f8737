import re

import pytest
from support import formats
from support.decoding import read_lines
from support.goldens import Golden

from ledtrace import LedtraceError
from ledtrace.readers import open_capture

SIGNAL = Golden("dm13c_faults").signal().only({"CLK": "CLK", "Données": "SDI", "LE": "LE"})
CLEAN = formats.csv_text(SIGNAL)

SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": re.sub(r"(\d)\.(\d+)", r'"\1,\2"', CLEAN),
    "all quoted": re.sub(r"[^,\n]+", r'"\g<0>"', CLEAN),
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "empty rows": "\n,,,\n" + CLEAN.replace("\n", "\n\n,,,\n"),
    "empty columns": CLEAN.replace("\n", ",,\n"),
    "title": "Board 7, 2025-03-01,,\nTime zone: UTC\n\n" + CLEAN,
    "letter case": CLEAN.replace("Time [s]", "TIME [S]"),
    "levels as decimals": re.sub(r",([01])", r",\1.00E+00", CLEAN),
    "translated": CLEAN.replace("Time [s]", "Zeit [s]"),
    "trailing zeros dropped": formats.csv_text(SIGNAL, time=lambda s: repr(round(s, 9))),
    "microseconds": formats.csv_text(SIGNAL, "Time (us)", time=lambda s: f"{s * 1e6:.3f}"),
    "time last": re.sub(r"(?m)^([^,\n]*),(.*)$", r"\2,\1", CLEAN),
    "no last newline": CLEAN.strip(),
}


def read(content, tmp_path, **how):
    path = tmp_path / "capture"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_lines(path, **how)


@pytest.mark.parametrize("form", SAVED)
def test_as_people_save_it(form, tmp_path):
    assert read(SAVED[form], tmp_path) == (SIGNAL.lines, SIGNAL.length, SIGNAL.rate)


@pytest.mark.parametrize("spelling", ["{:.6f}", "{:.2E}", "{:.4g}"])
def test_times_rounded_by_a_spreadsheet_are_named_as_the_cause(spelling, tmp_path):
    signal = Golden("sm16813ph_bad_timing").signal()
    with pytest.raises(LedtraceError, match="rounded by a spreadsheet"):
        read(formats.csv_text(signal, time=lambda s: spelling.format(s)), tmp_path)


def test_rounding_that_merges_no_rows_is_noticed_too(tmp_path):
    signal = Golden("sm16813ph_healthy").signal()
    with pytest.raises(LedtraceError, match="only good to 100 ns.*spreadsheet"):
        read(formats.csv_text(signal, time=lambda s: f"{s:.5g}"), tmp_path)
    read(formats.csv_text(signal, time=lambda s: f"{s:.7f}"), tmp_path)
    capture = open_capture(str(tmp_path / "capture"))
    assert capture.timebase.ns(capture.timebase.slack) >= 100
    assert any("spreadsheet" in note for note in capture.notes)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("Time [s],A\n0,0\n0.2,1\n0.1,0\n", "line 4 .* earlier than the row before"),
        ("Time [s],A,B\n0,0,0\n0.1,1,0\n0.2,0", "line 4, '0.2,0', is not a time and"),
        ("Time [s],A\n0,0\n0.1,3\n", "line 3"),
        ("Time [s],A\n0,0\nnan,1\n", "line 3 .* out of range"),
        ("Time [s],A\n0,0\n1e17,1\n", "too large"),
        ("Time [s],A\n0,0\n" + "1" * 1_300_000, "line 3 is over 1,048,576 characters"),
        ("Time [s]" + ",A" * 5000 + "\n0" + ",1" * 5000, "62 of its channels can be in use"),
        ("Time [s],A\n#N/A,0\n0.1,1\n", "line 2, '#N/A,0'"),
        ("Time [s],A,B\n0,,0\n0.1,1,0\n0.2,0,0\n", "line 2"),
        ("Time [s],A\n0.5\n0.6,\n", "not a capture"),
        ("Time,A\nms,-\n0,0\n0.1,1\n", "line 2, 'ms,-'"),
        ("0.0,1\n0.1,0\n", "no header"),
        ("Time[s], A, Time[s], B\n0.0, 1, 0.0, 0\n0.1, 0, 0.3, 1\n", "a time column for each"),
        ("; Sample rate: 1 MHz\nt,A\n0.0,0\n0.1,1\n0.5,0\n", "no header with a time"),
        ("Time[s], Data[Hex]\n0.0, 1\n0.1, 3\n", "all channels in one column"),
        ("Time [s],Count\n0.0,7\n0.1,2\n0.2,9\n", "not a capture"),
        ("Sample in Buffer,Sample in Window,A\n0,0,0\n1,1,1\n2,0,0\n", "captures joined"),
        ("Time [s],A\n", "not a capture"),
        ("Time [s],A\n0.5,on\n0.6,off\n", "not a capture"),
        ('name,type,start_time,duration,"mosi"\n"SPI","result",1,2,0x01\n', "Export Data"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(text, cause, tmp_path):
    with pytest.raises(LedtraceError, match=cause):
        read(text, tmp_path)


def test_x_is_no_data(tmp_path):
    text = "Time [s],A\n0.000,X\n0.001,1\n0.002,0\n0.003,X\n0.005,1\n0.006,1\n"
    (tmp_path / "x").write_text(text)
    chunks = list(open_capture(str(tmp_path / "x"), 1000).chunks([0]))
    assert [(chunk.start, chunk.edges[0].tolist(), chunk.end) for chunk in chunks] == [
        ((1, [1]), [2], 3),
        ((5, [1]), [], 6),
    ]


def test_a_vivado_ila_table(tmp_path):
    signal = SIGNAL.only(["CLK", "LE"])
    pair = {"pair[3]": signal.lines["CLK"], "pair[4]": signal.lines["LE"]}
    path = formats.ila_csv(signal, tmp_path / "x")
    assert read_lines(path) == (signal.lines | pair, signal.length, None)
    older = re.sub("Radix.*\n", "", path.read_text())
    assert read(older, tmp_path) == (signal.lines | pair, signal.length, None)


def test_only_the_channels_in_use_count(tmp_path):
    names = ",".join(f"n{n}" for n in range(5000))
    rows = "".join(f"0.00{row},{'0,' * 4999}{row & 1}\n" for row in range(4))
    (tmp_path / "x").write_text(f"Time [s],{names}\n{rows}")
    chunks = open_capture(str(tmp_path / "x"), 1000).chunks([4999])
    assert [tick for chunk in chunks for tick in chunk.edges[0]] == [1, 2, 3]


def test_whole_times_with_no_unit_are_not_seconds(tmp_path):
    text = formats.csv_text(SIGNAL, "Time", time=lambda s: str(round(s * SIGNAL.rate)))
    assert read(text, tmp_path) == (SIGNAL.lines, SIGNAL.length, None)
    text = formats.csv_text(SIGNAL, "Time", time=lambda s: str(int(s * 1e9 + 1e-6)))
    assert read(text, tmp_path, samplerate="24MHz") == (SIGNAL.lines, SIGNAL.length, SIGNAL.rate)


def test_channels_that_are_named_by_number(tmp_path):
    lines, length, _ = read("0,1,2\n0,0,1\n1,0,1\n1,0,0\n", tmp_path)
    assert (lines, length) == ({"0": (0, [1]), "1": (0, []), "2": (1, [2])}, 3)
