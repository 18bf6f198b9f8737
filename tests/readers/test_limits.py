"""Each limit in docs/formats.md is named when it is hit, with exit status 2."""

import gzip
import struct
import zipfile

import pytest
from support import formats
from support.decoding import read_lines
from support.signals import ShiftBus, Signal

from ledtrace.cli.main import main
from ledtrace.readers import packed
from ledtrace.readers.vcd import header

SIGNAL = ShiftBus(16).show(0x1234).show(0xBEEF).sampled(24_000_000)
CSV = formats.csv_text(SIGNAL)
VCD_HEAD = "$version GHDL $end $timescale 1ns $end $var wire 1 a DIN $end "
MIB = 1 << 20


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def wide(channels):
    lines = [*SIGNAL.lines.values(), *[(0, [])] * channels][:channels]
    return Signal(SIGNAL.rate, {f"n{n}": line for n, line in enumerate(lines)}, SIGNAL.length)


def sal_with_chunk(path, first, end, size):
    members = formats.sal_members(SIGNAL.only(["CLK"]), version=2)
    head = struct.pack("<8siiBdQdBBQ", b"<SALEAE>", 2, 100, 1, SIGNAL.rate, 0, 0, 0, 0, 1)
    zipped(
        path, members | {"digital-0.bin": head + struct.pack("<QQHQ", first, end, 0, size) + b"\0"}
    )


def text(content):
    return lambda path: path.write_text(content)


def binary(content):
    return lambda path: path.write_bytes(content)


def packed_four_times(path):
    data = CSV.encode()
    for _ in range(4):
        data = gzip.compress(data)
    path.write_bytes(data)


def sr_with(path, lines):
    formats.sr(SIGNAL, path, metadata="[device 1]\ncapturefile=logic-1\n" + lines)


LIMITS = {
    "lines above": ("limit is 200 lines", text("# a note\n" * 201 + CSV)),
    "many lines above": ("limit is 200 lines", text("Setting,5\n" * 5000 + CSV)),
    "CSV channels": ("62", lambda path: formats.logic2_csv(wide(63), path)),
    "VCD channels": ("62", lambda path: formats.vcd(wide(63), path)),
    "other channels": ("4,096", lambda path: sr_with(path, "unitsize=513\nprobe4097=A\n")),
    "analog columns": ("64", text("Time [s]" + ",A (V)" * 65 + "\n0" + ",0.5" * 65 + "\n")),
    "VCD header": ("32 MiB", lambda path: path.write_text(VCD_HEAD + (" " * 9999 + "\n") * 3400)),
    "VCD scopes": ("200", text(VCD_HEAD + "$scope module m $end " * 201 + "$enddefinitions $end")),
    ".sr metadata": ("8 MiB", lambda path: sr_with(path, " " * 8 * MIB)),
    ".sal metadata": ("8 MiB", lambda path: zipped(path, {"meta.json": " " * 9 * MIB})),
    ".dsl header": ("8 MiB", lambda path: zipped(path, {"header": " " * 9 * MIB})),
    ".kvdat settings": ("8 MiB", lambda path: path.write_text("<settings>" + " " * 8 * MIB)),
    "line": ("1,048,576", lambda path: path.write_text(CSV + "1" * (MIB + 1))),
    ".sal chunk": ("32 MiB", lambda path: sal_with_chunk(path, 0, 1, 32 * MIB + 1)),
    "export's chunks": ("100,000", binary(struct.pack("<8siiQ", b"<SALEAE>", 1, 0, 100_001))),
    "packings": ("3 times", packed_four_times),
    "VCD time": ("2^60", text(VCD_HEAD + f"$enddefinitions $end #0 0a #{2**60} 1a\n")),
    "CSV time": ("2^60", text("Time [s],DIN\n0,0\n0.5,1\n1e17,0\n")),
    "CSV sample": ("2^60", text(f"Sample,DIN\n0,0\n{2**61},1\n")),
    ".sal time": ("2^60", lambda path: sal_with_chunk(path, 0, 2**60, 1)),
}


def refusal(path, capsys, *options):
    assert main(["check", str(path), *options]) == 2
    return capsys.readouterr().err.replace(str(path), "")


@pytest.mark.parametrize("limit", LIMITS)
def test_a_limit_is_named(limit, tmp_path, capsys):
    named, write = LIMITS[limit]
    write(tmp_path / "x")
    assert named in refusal(tmp_path / "x", capsys)


def test_62_channels_with_a_chip_named(tmp_path, capsys):
    path = formats.logic2_csv(wide(63), tmp_path / "x")
    assert "62" in refusal(path, capsys, "--chip", "dm13c")
    assert main(["decode", str(path), "--chip", "dm13c", "--map", "clk=n0,sdi=n1,le=n2"]) == 0
    assert main(["decode", str(formats.logic2_csv(wide(62), path)), "--chip", "dm13c"]) == 0


def test_200_lines_above_the_header_are_read(tmp_path):
    (tmp_path / "x").write_text("# a note\n" * 200 + CSV)
    assert read_lines(tmp_path / "x", SIGNAL.rate)[0] == SIGNAL.lines


def test_limits_that_take_long_to_reach(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(header, "MAX_VARIABLES", 4)
    assert "more than 4 signals" in refusal(formats.vcd(SIGNAL, tmp_path / "x"), capsys)
    monkeypatch.setattr(packed, "MAX_UNPACKED", 100)
    (tmp_path / "y").write_bytes(gzip.compress(formats.sr(SIGNAL, tmp_path / "z").read_bytes()))
    assert "temporary copy of over 0 GiB" in refusal(tmp_path / "y", capsys)
