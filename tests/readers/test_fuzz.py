"""Whatever is done to a file, only LedtraceError may escape."""

import tempfile
import zipfile
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import formats
from support.signals import OneWire, ShiftBus

from ledtrace import LedtraceError
from ledtrace.cli.main import main
from ledtrace.readers import open_capture, textfile

SIGNALS = {
    "dm11c": ShiftBus(8, opens=1).show(0xFF).show(0x12, 2).show(0).sampled(12_000_000),
    "sm16813ph": OneWire(3000).frame([0x123456], 0xF1A0, 3000).sampled(12_000_000),
}
WORDS = [
    b"\0",
    b"\xff" * 8,
    b"\n",
    b",",
    b'"',
    b";",
    b"#",
    b"$end",
    b" $var wire 99999999 ! a $end ",
    b"X",
    b"-",
    b"e999",
    b"9" * 30,
    b"nan",
    b"inf",
    b"=",
    b"[",
    b"{}",
    b"null",
    "٣²".encode(),
    b"\xf0\x7f",
]
EDITS = st.lists(
    st.tuples(
        st.one_of(st.integers(0, 260), st.integers(-120, 0), st.integers(0, 5000)),
        st.sampled_from([0, 1, 1, 4, 8, None, 10**6]),
        st.one_of(st.binary(max_size=8), st.sampled_from(WORDS)),
    ),
    min_size=1,
    max_size=3,
)


def edited(data, edits):
    for at, removed, inserted in edits:
        at %= len(data) + 1
        data = data[:at] + inserted + data[at + (len(inserted) if removed is None else removed) :]
    return data


PLAIN = "logic2_csv iso_csv dsview_csv waveforms_csv ila_csv scope_csv vcd kvdat"
WRITERS = {name: getattr(formats, name) for name in PLAIN.split()}
WRITERS |= {
    "timed scope": lambda signal, path: formats.scope_csv(signal, path, "PicoScope"),
    "gzip": lambda signal, path: formats.gzipped(formats.vcd(signal, path)),
}
WITH_MEMBERS = {name: getattr(formats, name) for name in ("sr", "sal", "dsl", "binary_export")}
WITH_MEMBERS |= {
    "analog sr": formats.scope_sr,
    "sal 2": lambda signal, path: formats.sal(signal, path, version=2),
    "zip": lambda signal, path: formats.zipped({"a.csv": formats.csv_text(signal)}, path),
}


@pytest.mark.parametrize(
    "writer, inside",
    [(writer, False) for writer in WRITERS | WITH_MEMBERS]
    + [(writer, True) for writer in WITH_MEMBERS],
)
@settings(max_examples=settings().max_examples // 2 + 1)
@given(st.sampled_from(sorted(SIGNALS)), EDITS, st.integers(0, 5), st.integers(0, 2))
def test_damage(writer, inside, chip, edits, choice, command):
    with tempfile.TemporaryDirectory() as folder:
        how = {"version": int(inside)} if writer == "binary_export" else {}
        path = file = (WRITERS | WITH_MEMBERS)[writer](
            SIGNALS[chip], Path(folder) / "capture", **how
        )
        if path.is_dir():
            file = path / f"digital_{choice % len(SIGNALS[chip].lines)}.bin"
        if inside and not path.is_dir():
            with zipfile.ZipFile(path) as archive:
                members = {name: archive.read(name) for name in archive.namelist()}
            name = list(members)[choice % len(members)]
            formats.zipped(members | {name: edited(members[name], edits)}, path)
        else:
            file.write_bytes(edited(file.read_bytes(), edits))
        words = (
            ["info"],
            ["decode", "--chip", chip],
            ["report", "--chip", chip, "-o", f"{folder}/page.html"],
        )[command]
        assert main([*words, str(path)]) in (0, 2)


@pytest.mark.parametrize("writer", WRITERS)
@settings(max_examples=settings().max_examples // 8 + 1)
@given(EDITS, st.integers(1, 200))
def test_where_blocks_end_makes_no_difference(writer, edits, size):
    """Small blocks also take other paths through the parsers than a whole file does."""

    def outcome(path):
        lines = []
        try:
            capture = open_capture(str(path), 12_000_000, 1.6)
            for chunk in capture.chunks(range(len(capture.channels))):
                lines += [(-1, chunk.start.tick, chunk.start.levels)] if chunk.start else []
                lines += [(n, tick) for n, edges in enumerate(chunk.edges) for tick in edges]
        except LedtraceError:
            return "refused"
        return sorted(lines)

    with tempfile.TemporaryDirectory() as folder:
        path = WRITERS[writer](SIGNALS["dm11c"].cut(0, 150), Path(folder) / "capture")
        path.write_bytes(edited(path.read_bytes(), edits))
        whole = outcome(path)
        with mock.patch.object(textfile, "_BLOCK", size + 40):
            assert outcome(path) == whole
