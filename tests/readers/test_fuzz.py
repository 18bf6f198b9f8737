"""Whatever is done to a file, only LedtraceError may escape."""

import tempfile
import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import formats
from support.signals import OneWire, ShiftBus

from ledtrace.cli.main import main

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


@pytest.mark.parametrize(
    "writer, inside",
    [(writer, False) for writer in ("sr", "sal", "binary_export", "logic2_csv", "iso_csv", "vcd")]
    + [("sr", True), ("sal", True), ("binary_export", True)],
)
@given(st.sampled_from(sorted(SIGNALS)), EDITS, st.integers(0, 5), st.integers(0, 2))
def test_damage(writer, inside, chip, edits, choice, command):
    with tempfile.TemporaryDirectory() as folder:
        how = {"version": int(inside)} if writer == "binary_export" else {}
        path = file = getattr(formats, writer)(SIGNALS[chip], Path(folder) / "capture", **how)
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
