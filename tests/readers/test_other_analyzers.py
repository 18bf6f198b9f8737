"""DSView's and Kingst's files, and raw samples."""

import pytest
from support import formats
from support.decoding import read_lines
from support.signals import Signal

from ledtrace import LedtraceError
from ledtrace.readers import open_capture, source

SIGNAL = Signal(50_000_000, {"R&G": (1, [1, 8, 2047, 2048, 2049]), "LE": (0, [4000])}, 4099)


def with_header(old, new):
    members = formats.dsl_members(SIGNAL)
    return members | {"header": members["header"].replace(old, new)}


def test_dsview_channels_keep_their_numbers(tmp_path):
    path = formats.zipped(formats.dsl_members(SIGNAL, step=2), tmp_path / "x")
    assert read_lines(path) == (SIGNAL.lines, SIGNAL.length, SIGNAL.rate)
    assert [channel.number for channel in open_capture(str(path)).channels] == [0, 2]


def test_a_saved_range_ends_with_its_blocks(tmp_path):
    path = formats.zipped(with_header(b"= 4099", b"= 999999"), tmp_path / "x")
    assert read_lines(path)[1] == 4104


@pytest.mark.parametrize(
    "members, cause",
    [
        (with_header(b"mode = 0", b"mode = 1"), "oscilloscope.*CSV"),
        (with_header(b"version = 3", b"version = 1") | {"data": b"\0"}, "first layout"),
        ({k: v for k, v in formats.dsl_members(SIGNAL).items() if k != "L-1/1"}, "'L-1/1'"),
        ({"header": "hello"}, "no DSView session"),
    ],
)
def test_dsview_refusals(members, cause, tmp_path):
    with pytest.raises(LedtraceError, match=cause):
        read_lines(formats.zipped(members, tmp_path / "x"))


def test_kingst_times_have_forty_bits(tmp_path):
    signal = Signal(500_000_000, {"R&G": (1, [5, 2**39 + 1]), "LE": (0, [])}, 2**39 + 7)
    assert read_lines(formats.kvdat(signal, tmp_path / "x")) == (signal.lines, 2**39 + 7, 5 * 10**8)


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data[:-1],
        lambda data: data + b"\0",
        lambda data: data.replace(b"##D", b"##A"),
        lambda data: data.replace(b"kvdat", b"other"),
        lambda data: data.replace(b"\x08\0\0\0\0", b"\x08\x09\0\0\0"),  # out of order
    ],
)
def test_a_kingst_file_that_breaks_an_invariant_is_refused_with_advice(change, tmp_path):
    path = formats.kvdat(SIGNAL, tmp_path / "x")
    path.write_bytes(change(path.read_bytes()))
    with pytest.raises(LedtraceError, match="export the data as CSV"):
        read_lines(path)


def raw_edges(path, bits, lines):
    chunks = list(open_capture(str(path), raw=bits).chunks(lines))
    edges = [[tick for chunk in chunks for tick in chunk.edges[n]] for n in range(len(lines))]
    return list(zip(chunks[0].start.levels, edges)), chunks[-1].end


@pytest.mark.parametrize("bits", [8, 16, 32])
@pytest.mark.parametrize("block", [7, 1 << 20])
def test_raw_samples_among_sigrok_remarks(bits, block, tmp_path, monkeypatch):
    monkeypatch.setattr(source, "BLOCK", block)
    signal = SIGNAL.only({"first": "R&G"} | dict.fromkeys(range(bits - 2)) | {"last": "LE"})
    data = formats.raw(signal, tmp_path / "x", bits).read_bytes()
    remarks = b"FRAME-END\nA0: -1.2500 V DC\nFRAME-BEGIN\n"
    (tmp_path / "x").write_bytes(b"META samplerate: 9\n" + data[:800] + remarks + data[800:])
    assert raw_edges(tmp_path / "x", bits, [0, bits - 1]) == (list(SIGNAL.lines.values()), 4099)


@pytest.mark.parametrize(
    "write, bits, cause",
    [
        (lambda path: path.write_bytes(bytes(5)), 16, "middle of a sample"),
        (lambda path: path.write_bytes(b"\0\0CH1: 3.3000 V DC\n"), 8, "option -C"),
        (lambda path: formats.sr(SIGNAL, path), 8, "leave out --raw"),
        (lambda path: formats.vcd(SIGNAL, path), 8, "leave out --raw"),
        (lambda path: path.write_bytes(bytes(6)), 24, "8, 16 or 32"),
        (lambda path: path.write_bytes(bytes(6)), True, "8, 16 or 32"),
    ],
)
def test_raw_refusals(write, bits, cause, tmp_path):
    write(tmp_path / "x")
    with pytest.raises(LedtraceError, match=cause):
        raw_edges(tmp_path / "x", bits, [0])
