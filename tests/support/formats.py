"""A signal written in each capture format, from the formats' descriptions."""

import json
import struct
import zipfile
from datetime import datetime, timedelta


def sr(signal, path, unitsize=1, member=1 << 22, metadata=None):
    data = signal.samples().astype("<u8").view("u1").reshape(-1, 8)[:, :unitsize].tobytes()
    probes = "".join(f"probe{n + 1}={name}\n" for n, name in enumerate(signal.lines))
    rate = f"samplerate={signal.rate} Hz\n" if signal.rate else ""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr(
            "metadata",
            metadata
            or f"[device 1]\ncapturefile=logic-1\ntotal probes={8 * unitsize}\n"
            f"{rate}{probes}unitsize={unitsize}\n",
        )
        for number, at in enumerate(range(0, len(data), member)):
            archive.writestr(f"logic-1-{number + 1}", data[at : at + member])
    return path


def _rows_to_end(signal):
    rows = signal.rows()
    return [*rows, (signal.length, rows[-1][1])]


def csv_text(signal, title="Time [s]", gap=",", time=lambda seconds: f"{seconds:.9f}"):
    lines = [gap.join([title, *signal.lines])]
    for tick, levels in _rows_to_end(signal):
        lines.append(gap.join([time(tick / signal.rate), *map(str, levels)]))
    return "\n".join(lines) + "\n"


def logic2_csv(signal, path):
    path.write_text(csv_text(signal, time=lambda seconds: f"{seconds - 0.0001:.9f}"))
    return path


def iso_csv(signal, path):
    def stamp(seconds):
        whole, ns = divmod(round(seconds * 1e9) + 999_900_000, 10**9)
        moment = datetime(2025, 12, 31, 23, 59, 59) + timedelta(seconds=whole)
        return f"{moment.isoformat()}.{ns:09}+00:00"

    path.write_text(csv_text(signal, time=stamp))
    return path


def logic1_csv(signal, path):
    path.write_text(csv_text(signal, "Time[s]", ", ", lambda seconds: f"{seconds:.15f}"))
    return path


def vcd(signal, path, version="an analyzer", per_second=10**15, scale="1 fs"):
    lines = [f"$version {version} $end", f"$timescale {scale} $end", "$scope module top $end"]
    lines += [f"$var wire 1 {chr(35 + n)} {name} $end" for n, name in enumerate(signal.lines)]
    lines += ["$upscope $end", "$enddefinitions $end"]
    for tick, levels in _rows_to_end(signal):
        changes = (f"{level}{chr(35 + n)}" for n, level in enumerate(levels))
        lines.append(f"#{tick * per_second // signal.rate} " + " ".join(changes))
    path.write_text("\n".join(lines) + "\n")
    return path


def binary_export(signal, path, version=0, spans=None):
    """In version 1, `spans` are the ranges of samples that hold data."""
    path.mkdir()
    for number, name in enumerate(signal.lines):
        data = struct.pack("<8sii", b"<SALEAE>", version, 0)
        data += struct.pack("<Q", len(spans or [0])) if version else b""
        for begin, end in spans or [(0, signal.length)]:
            times = [tick / signal.rate for tick in signal.lines[name][1] if begin < tick < end]
            data += struct.pack("<I", signal.level(name, begin))
            data += struct.pack("<d", signal.rate) if version else b""
            bounds = (begin / signal.rate, end / signal.rate)
            data += struct.pack(f"<ddQ{len(times)}d", *bounds, len(times), *times)
        (path / f"digital_{number}.bin").write_bytes(data)
    return path


def varint(value):
    groups = []
    while value >= 64:
        groups.insert(0, value & 127)
        value >>= 7
    return bytes([value | 64 * bool(groups)] + [g | 128 for g in groups[:-1]] + groups[-1:])


def sal_members(signal, chunk=5000):
    rows = [
        {"name": name, "channel": {"type": "Digital", "deviceChannel": number}}
        for number, name in enumerate(signal.lines)
    ]
    members = {"meta.json": json.dumps({"data": {"rowsSettings": rows}}).encode()}
    for number, (name, (_, edges)) in enumerate(signal.lines.items()):
        firsts = range(0, signal.length, chunk + 7 * number)
        data = struct.pack(
            "<8siiBdQdBBQ", b"<SALEAE>", 1, 100, 1, signal.rate, 0, 0, 0, 0, len(firsts)
        )
        for first in firsts:
            end = min(first + firsts.step, signal.length)
            ticks = [first, *(tick for tick in edges if first < tick < end), end]
            runs = b"".join(varint(b - a - 1) for a, b in zip(ticks, ticks[1:]))
            data += struct.pack("<6Q", first, end, end - first, signal.rate, 1, len(runs)) + runs
            data += struct.pack("<QQQI", 1, 0, 0, signal.level(name, first))
        members[f"digital-{number}.bin"] = data
    return members


def zipped(members, path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def sal(signal, path):
    return zipped(sal_members(signal), path)
