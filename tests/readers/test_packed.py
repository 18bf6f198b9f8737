"""Captures in gzip and ZIP files, and files that are no captures."""

import gc
import gzip
import tempfile

import pytest
from support import formats
from support.decoding import read_lines
from support.goldens import Golden

from ledtrace import LedtraceError
from ledtrace.readers import open_capture, packed, zip_holds_capture

SIGNAL = Golden("dm13c_faults").signal()
EXPECTED = (SIGNAL.lines, SIGNAL.length, SIGNAL.rate)
TEXT = formats.csv_text(SIGNAL).encode()
SUFFIXES = {
    "sr": "sr",
    "sal": "sal",
    "dsl": "dsl",
    "kvdat": "kvdat",
    "vcd": "vcd",
    "iso_csv": "CSV",
}


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.mark.parametrize("form", SUFFIXES)
def test_each_format(form, tmp_path, temporary):
    path = getattr(formats, form)(SIGNAL, tmp_path / "x")
    name = f"board/capture.{SUFFIXES[form]}"
    others = {"board/": "", "board/notes.txt": "hello", f"__MACOSX/{name}": "\0"}
    archive = formats.zipped({name: path.read_bytes()} | others, tmp_path / "x.zip")
    assert zip_holds_capture(str(archive))
    assert read_lines(archive) == read_lines(formats.gzipped(path)) == EXPECTED
    assert open_capture(str(archive)).path == str(archive)
    gc.collect()
    assert not list(temporary.iterdir())


def test_a_binary_export(tmp_path):
    folder = formats.binary_export(SIGNAL, tmp_path / "export")
    members = {f"../export/{file.name}": file.read_bytes() for file in folder.iterdir()}
    lines, *rest = read_lines(formats.zipped(members, tmp_path / "x"))
    assert (list(lines.values()), *rest) == (list(SIGNAL.lines.values()), *EXPECTED[1:])


@pytest.mark.parametrize(
    "members",
    [
        {"nameless": TEXT},
        {"a.csv.gz": gzip.compress(TEXT), "a.png": ""},
        {"digital.csv": TEXT, "analog.csv": ""},
    ],
)
def test_which_member_is_the_capture(members, tmp_path):
    assert read_lines(formats.zipped(members, tmp_path / "x")) == EXPECTED


def test_joined_and_padded_gzip(tmp_path):
    (tmp_path / "x").write_bytes(gzip.compress(TEXT[:999]) + gzip.compress(TEXT[999:]) + bytes(9))
    assert read_lines(tmp_path / "x") == EXPECTED


def test_a_truncated_gzip_file_gives_its_edges_and_then_an_error(tmp_path):
    (tmp_path / "x").write_bytes(gzip.compress(TEXT)[:-200])
    edges = []
    with pytest.raises(LedtraceError, match="truncated"):
        for chunk in open_capture(str(tmp_path / "x")).chunks([0]):
            edges += chunk.edges[0].tolist()
    assert len(edges) > 300 and edges == SIGNAL.lines["CLK"][1][: len(edges)]


def test_refused_packings(tmp_path, temporary, monkeypatch):
    path = formats.zipped({"a.csv": TEXT, "b.vcd": ""}, tmp_path / "x")
    with pytest.raises(LedtraceError, match="2 captures, such as 'a.csv' and 'b.vcd'"):
        read_lines(path)
    assert not zip_holds_capture(str(formats.zipped({"firmware.hex": ""}, path)))
    formats.vcd(SIGNAL, path)
    for _ in range(9):
        formats.gzipped(path)
    with pytest.raises(LedtraceError, match="packed more than"):
        read_lines(path)
    monkeypatch.setattr(packed, "MAX_UNPACKED", 100)
    with pytest.raises(LedtraceError, match="temporary copy"):
        read_lines(formats.gzipped(formats.sr(SIGNAL, path)))
    assert not list(temporary.iterdir())


@pytest.mark.parametrize(
    "name, content, cause",
    [
        ("x", b"\x7f\x01\x0a\x01\x0aData save2\x01", "Logic 1.*CSV or VCD"),
        ("x", b"Time [s],Packet ID,MOSI,MISO\n0.1,0,0x00,0x01\n", "data table"),
        ("x", b"Time [s],Value,Parity Error,Framing Error\n0.1,1,,\n", "data table"),
        ("x", bytes(7) + b"\x01\x49" + bytes(99), "FST.*fst2vcd"),
        ("x", b"\x01\xff\xff\xff\xa5\xa5", "Rigol.*CSV"),
        ("x", b"\x0f\x0f:WFM#003", "Tektronix.*CSV"),
        ("x", b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        ("x", b"\n\n<!DOCTYPE html>\n", "web page"),
        ("x", b"\xfd7zXZ\0", "unpack it"),
        ("x", b"libsigrok 0.5.2\nAcquisition with 1/8 channels\nD0:0101\n", "-O vcd"),
        ("x.pvs", b"[General]\ndecode_signals=0\n", "PulseView.*sr file"),
        ("x.kvset", b"<?xml version='1.0'?>\n<settings></settings>", "Kingst set-up"),
        ("x", b"\0\1\1\3" * 99, "--raw"),
    ],
)
def test_other_files_are_named(name, content, cause, tmp_path):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(LedtraceError, match=cause):
        read_lines(tmp_path / name)
