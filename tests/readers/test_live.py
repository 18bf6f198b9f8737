"""Pipes. The writer waits for the reader at each step, so nothing here depends on speed."""

import gzip
import os
import subprocess
import threading

import pytest
from support import formats
from support.decoding import read_lines
from support.goldens import Golden
from support.places import ledtrace, program

from ledtrace import LedtraceError
from ledtrace.readers import open_capture, pipe

GOLDEN = Golden("dm13c_faults")
SIGNAL = GOLDEN.signal()
VCD = b"""$comment Acquisition with 2/8 channels at 1 MHz $end $timescale 1 us $end
$var wire 1 ! A $end $var wire 1 " B $end $enddefinitions $end
"""


class Fifo:
    """Held open for reading too, so that neither end waits for the other to open it."""

    def __init__(self, path):
        os.mkfifo(path)
        self.path = str(path)
        self._descriptor = os.open(path, os.O_RDWR)

    def write(self, data):
        while data:
            data = data[os.write(self._descriptor, data) :]
        return self.path

    def close(self):
        descriptor, self._descriptor = self._descriptor, None
        if descriptor is not None:
            os.close(descriptor)


@pytest.fixture
def fifo(tmp_path):
    fifo = Fifo(tmp_path / "pipe")
    yield fifo
    fifo.close()


def poured(data, path):
    """A named pipe that gives `data` and ends."""
    os.mkfifo(path)
    threading.Thread(target=path.write_bytes, args=(data,), daemon=True).start()
    return path


def until_stall(chunks, end):
    """The edges up to the tick `end`, and then until a chunk comes with nothing new."""
    edges, reached = None, None
    for _, chunk in zip(range(100), chunks):
        edges = [a + b.tolist() for a, b in zip(edges or [[]] * len(chunk.edges), chunk.edges)]
        if chunk.end == reached and reached >= end:
            break
        reached = chunk.end
    assert reached == end
    return edges


@pytest.mark.parametrize("form", ["logic2_csv", "iso_csv", "vcd", "sr", "sal", "dsl", "kvdat"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_any_format_can_be_piped(form, pack, tmp_path):
    data = pack(getattr(formats, form)(SIGNAL, tmp_path / "file").read_bytes())
    path = poured(data, tmp_path / "pipe")
    assert read_lines(path) == (SIGNAL.lines, SIGNAL.length, SIGNAL.rate)


@pytest.mark.parametrize("form", ["binary", "vcd", "csv", "csv:time=true:dedup=true"])
def test_from_sigrok_cli(form, tmp_path):
    data = subprocess.check_output([program("sigrok-cli"), "-i", GOLDEN.path, "-O", form])
    capture = open_capture(str(poured(data, tmp_path / "x")), raw=8 if form == "binary" else None)
    chunks = list(capture.chunks(range(5)))
    edges = [[tick for chunk in chunks for tick in chunk.edges[line]] for line in range(5)]
    assert list(zip(chunks[0].start.levels, edges)) == list(SIGNAL.lines.values())
    assert (capture.live, chunks[-1].end) == (True, SIGNAL.length)


@pytest.mark.parametrize("form", ["binary", "vcd"])
def test_sigrok_cli_prints_analog_readings_and_frame_marks_into_its_output(form, tmp_path):
    def demo(device, name):
        command = [program("sigrok-cli"), "-d", device, "--samples", "3000", "-O", form]
        (tmp_path / name).write_bytes(subprocess.check_output(command))
        capture = open_capture(str(tmp_path / name), raw=8 if form == "binary" else None)
        return [tick for chunk in capture.chunks([0]) for tick in chunk.edges[0]]

    assert demo("demo", "mixed") == demo("demo:analog_channels=0", "logic") != []
    assert b"V DC" in (tmp_path / "mixed").read_bytes()


@pytest.mark.parametrize("name", ["-", "/dev/stdin"])
def test_standard_input(name, tmp_path):
    text = formats.vcd(SIGNAL, tmp_path / "x").read_text()
    piped = ledtrace("decode", name, "--chip", "dm13c", "--format", "csv", input=text)
    filed = ledtrace("decode", GOLDEN.path, "--chip", "dm13c", "--format", "csv")
    assert piped.returncode == 0
    assert [row.split(",")[2:] for row in piped.stdout.splitlines()] == [
        row.split(",")[2:] for row in filed.stdout.splitlines()
    ]


def test_nothing_came(tmp_path):
    with pytest.raises(LedtraceError, match="nothing came"):
        open_capture(str(poured(b"", tmp_path / "x")))


def test_raw_samples_are_given_as_they_come(fifo):
    capture = open_capture(fifo.write(b"META samplerate: 5000\n\0\0\1\0\1"), raw=16)
    assert (capture.timebase.rate, capture.channels[15].name) == (5000, "D15")
    chunks = capture.chunks([0, 15])
    assert until_stall(chunks, 2) == [[1], []]
    fifo.write(b"\x80\1\x80")
    assert until_stall(chunks, 4) == [[], [2]]
    fifo.write(b"\1\x80" * 5 + b"\1")
    assert until_stall(chunks, 9) == [[], []]
    capture.stop()
    assert all(chunk.end == 9 for chunk in chunks)


def test_rows_are_given_as_they_come(fifo):
    capture = open_capture(fifo.write(b"Time [s],A\r\n0.000,0\r\n0.002,1\r"), 1000)
    chunks = capture.chunks([0])
    assert until_stall(chunks, 3) == [[2]]
    fifo.write(b"\n0.007,0\r\n0.0")
    assert until_stall(chunks, 8) == [[7]]
    threading.Timer(0.05, capture.stop).start()
    assert all(chunk.end == 8 for chunk in chunks)


def test_the_changes_of_one_time_stay_together_over_a_stall(fifo):
    chunks = open_capture(fifo.write(VCD + b'#0 0! 0"\n#5 1!\n')).chunks([0, 1])
    assert until_stall(chunks, 6) == [[5], []]
    fifo.write(b"#9\n0!\n")
    assert until_stall(chunks, 9) == [[], []]
    fifo.write(b'1"\n#12\n')
    assert until_stall(chunks, 12) == [[9], [9]]


def test_a_few_rows_prove_no_rate(fifo):
    capture = open_capture(fifo.write(b"Time [s],A\n0.000000000,0\n0.001000000,1\n"))
    fifo.write(b"0.001000042,0\n")
    assert until_stall(capture.chunks([0]), 1_000_043) == [[1_000_000, 1_000_042]]
    assert "--samplerate" in capture.notes[0]


def test_a_preview_does_not_use_the_data_up(fifo):
    capture = open_capture(fifo.write(b"\0\1"), raw=8)
    assert until_stall(capture.preview([0]), 2) == [[1]]
    fifo.write(b"\3\2")
    assert until_stall(capture.preview([1, 0]), 4) == [[2], [1, 3]]
    chunks = capture.chunks([0])
    assert until_stall(chunks, 4) == [[1, 3]]
    fifo.write(b"\1")
    assert until_stall(chunks, 5) == [[4]]
    with pytest.raises(LedtraceError, match="only once"):
        next(capture.preview([0]))


def test_a_preview_ends_when_enough_is_retained(tmp_path, monkeypatch):
    monkeypatch.setattr(pipe, "RETAINED", 1 << 20)
    rows = 400_000
    text = "Time [s],A\n" + "".join(f"{row / 1e6:.6f},{row & 1}\n" for row in range(rows))
    capture = open_capture(str(poured(text.encode(), tmp_path / "x")), 10**6)
    assert 0 < sum(len(chunk.edges[0]) for chunk in capture.preview([0])) < rows - 1
    edges = [tick for chunk in capture.chunks([0]) for tick in chunk.edges[0].tolist()]
    assert edges == list(range(1, rows))


def test_a_preview_waits_out_an_idle_bus(tmp_path, monkeypatch):
    monkeypatch.setattr(pipe, "RETAINED", 1 << 20)
    samples = 4_000_000
    capture = open_capture(str(poured(b"\2\1" * samples + b"\3\1", tmp_path / "x")), raw=16)
    for chunks in (capture.preview([0, 8]), capture.chunks([0, 8])):
        edges = [(n, tick) for chunk in chunks for n in (0, 1) for tick in chunk.edges[n]]
        assert edges == [(0, samples)]


def test_analog_samples_that_have_not_switched_yet(fifo):
    capture = open_capture(fifo.write(b"Time (us),CH1 (V)\n0,0.01\n1,0.02\n2,0.01\n"))
    fifo.write(b"3,3.3\n4,3.2\n5,0.1\n")
    assert until_stall(capture.chunks([0]), 6) == [[3, 5]]
    assert "--level" in capture.notes[-1]
