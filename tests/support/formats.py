"""A signal written in each capture format, from the formats' descriptions."""

import gzip
import json
import struct
import zipfile
from datetime import datetime, timedelta

import numpy as np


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


def sal_members(signal, chunk=5000, version=1):
    rows = [
        {"name": name, "channel": {"type": "Digital", "deviceChannel": number}}
        for number, name in enumerate(signal.lines)
    ]
    members = {"meta.json": json.dumps({"data": {"rowsSettings": rows}}).encode()}
    for number, (name, (_, edges)) in enumerate(signal.lines.items()):
        firsts = range(0, signal.length, chunk + 7 * number)
        data = struct.pack(
            "<8siiBdQdBBQ", b"<SALEAE>", version, 100, 1, signal.rate, 0, 0, 0, 0, len(firsts)
        )
        for first in firsts:
            end = min(first + firsts.step, signal.length)
            ticks = [first, *(tick for tick in edges if first < tick < end), end]
            runs = b"".join(varint(b - a - 1) for a, b in zip(ticks, ticks[1:]))
            level = signal.level(name, first)
            if version == 1:
                data += struct.pack("<6Q", first, end, end - first, signal.rate, 1, len(runs))
                data += runs + struct.pack("<QQQI", 1, 0, 0, level)
            else:
                data += struct.pack("<QQHQ", first, end, level, len(runs)) + runs
        members[f"digital-{number}.bin"] = data
    return members


def zipped(members, path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def sal(signal, path, version=1):
    return zipped(sal_members(signal, version=version), path)


def dsl_members(signal, block=256, step=1):
    """The channels' numbers are `step` apart."""
    header = "[version]\nversion = 3\n[header]\ndevice mode = 0\n"
    header += f"total samples = {signal.length}\nsamplerate = {signal.rate} Hz\n"
    header += "".join(f"probe{step * n} = {name}\n" for n, name in enumerate(signal.lines))
    members = {"header": header.encode()}
    for n in range(len(signal.lines)):
        bits = (signal.samples() >> np.uint64(n)).astype("u1") & 1
        data = np.packbits(bits, bitorder="little").tobytes()
        for number, at in enumerate(range(0, len(data), block)):
            members[f"L-{step * n}/{number}"] = data[at : at + block]
    return members


def dsl(signal, path):
    return zipped(dsl_members(signal), path)


def kvdat(signal, path):
    names = [name.replace("&", "&amp;") for name in signal.lines]
    shown = "".join(f"<chnShowName{n}>{name}</chnShowName{n}>" for n, name in enumerate(names))
    data = f'<?xml version="1.0"?>\r\n<settings><global>{shown}</global></settings>\r\n'.encode()
    data += struct.pack("<8s4Q", b"kvdat", signal.length, signal.rate, 0, 16)
    for number, (level, edges) in enumerate(signal.lines.values()):
        data += struct.pack("<4sBBHQ", b"##D", number, level, 0, len(edges) + 1)
        data += b"".join(tick.to_bytes(5, "little") for tick in [*edges, signal.length])
    path.write_bytes(data)
    return path


def raw(signal, path, bits=8):
    path.write_bytes(signal.samples().astype(f"<u{bits // 8}").tobytes())
    return path


def gzipped(path):
    path.write_bytes(gzip.compress(path.read_bytes(), mtime=0))
    return path


def sample_rows(signal):
    """The levels of each sample."""
    values = signal.samples().tolist()
    return [[value >> n & 1 for n in range(len(signal.lines))] for value in values]


def _table(path, head, rows, gap=","):
    path.write_text(head + "".join(gap.join(map(str, row)) + "\n" for row in rows))
    return path


def dsview_csv(signal, path):
    head = f"; CSV, generated by DSView\n; Channels ({len(signal.lines)}/16)\n"
    head += f"; Sample rate: {signal.rate / 1e6:g} MHz\nTime(s), {', '.join(signal.lines)}\n"
    rows = ([f"{tick / signal.rate:.15g}", *levels] for tick, levels in _rows_to_end(signal))
    return _table(path, head, rows)


def waveforms_csv(signal, path):
    head = f"#Digilent WaveForms Logic Analyzer Acquisition\n#Sample rate: {signal.rate:g}Hz\n\n"
    head += "\t".join(["Time (s)", "SPI", *signal.lines, "Bus"]) + "\n"
    rows = (
        [(n - 100) / signal.rate, "X" if n < 999 else n, *levels, f"h{n & 255:02X}"]
        for n, levels in enumerate(sample_rows(signal))
    )
    return _table(path, head, rows, "\t")


def ila_csv(signal, path):
    """From Vivado, which gives no rate. The first two lines are also in a vector."""
    head = f"Sample in Buffer,Sample in Window,TRIGGER,{','.join(signal.lines)},pair[4:3]\n"
    head += "Radix - UNSIGNED,UNSIGNED,UNSIGNED," + "HEX," * len(signal.lines) + "BINARY\n"
    rows = (
        [n, n, int(n == 9), *levels, "".join(map(str, levels[1::-1]))]
        for n, levels in enumerate(sample_rows(signal))
    )
    return _table(path, head, rows)


def volts(signal, high=3.3, noise=0.03):
    """A row for each sample, as an oscilloscope would see it."""
    levels = np.array(sample_rows(signal), float)
    return levels * high + np.random.default_rng(1).normal(0, noise, levels.shape)


def analog_sr(path, rate, channels, logic=None):
    """`channels` maps names to volts. They follow the lines of the signal `logic`."""
    first = len(logic.lines) + 1 if logic else 1
    keys = f"[device 1]\nsamplerate={rate}\ntotal analog={len(channels)}\n"
    members = {"version": "2"}
    if logic:
        keys += f"capturefile=logic-1\ntotal probes={first - 1}\n"
        keys += "".join(f"probe{n + 1}={name}\n" for n, name in enumerate(logic.lines))
        members["logic-1-1"] = logic.samples().astype("u1").tobytes()
    for number, (name, samples) in enumerate(channels.items(), first):
        keys += f"analog{number}={name}\n"
        for part, piece in enumerate(np.array_split(np.asarray(samples, "<f4"), 3), 1):
            members[f"analog-1-{number}-{part}"] = piece.tobytes()
    return zipped({"metadata": keys + "unitsize=1\n" * bool(logic)} | members, path)


def scope_sr(signal, path):
    return analog_sr(path, signal.rate, dict(zip(signal.lines, volts(signal).T)))


_TEKTRONIX = ["Record Length,2500", "Sample Interval,4e-08", ",", ",", ",", ",", "Source,CH1"]
# A header, and the form of a row. {names} and {units} are repeated for each channel.
SCOPES = {
    "Rigol": ("X,{names},Start,Increment,\nSequence,{units},-1.2e-04,{step:e}\n", "{n},{volts},"),
    "Rigol, no X": ("{names},Start,Increment,\n{units},-1.2e-04,{step:e}\n", "{volts},"),
    "Rigol, tInc": ("{names},t0 =-1.2e-04s, tInc = {step:e},\n", "{volts},,"),
    "Rigol, seconds": ("X,{names},\nSecond,{units},\n", "{time:.7e},{volts},"),
    "Keysight": ("x-axis,{names}\nsecond,{units}\n", "{time:+.6E},{volts}"),
    "Keysight, from a spreadsheet": ("x-axis,{names}\nsecond,{units}\n", "{time:.2E},{volts}"),
    "Siglent": (
        "Record Length,Analog:1400\nSample Interval,CH1:{step:.12f}\nVertical Units,CH1:V,,,\n"
        "Horizontal Units,us,,,\nSource,{names}\nSecond,{units}\n",
        "{time: .11f},{volts}",
    ),
    "Tektronix TBS": ("", "{setting},,{time:17.12f},{volts},"),
    "Tektronix MDO": (
        "Model,MDO3024\nSample Interval,{step:g}\nRecord Length,1000\n\nLabel,\nTIME,{names}\n",
        "{time:.6e},{volts}",
    ),
    "PicoScope": ("Time,{names}\n(us),{millivolt_units}\n\n", "{microseconds:.8f},{millivolts}"),
    "Logic 2": ("Time [s],{names}\n", "{time:.9f},{volts}"),
}


def scope_csv(signal, path, form="Rigol", samples=None):
    head, row = SCOPES[form]
    count = len(signal.lines)
    head = head.format(
        names=",".join(signal.lines),
        units=",".join(["Volt"] * count),
        millivolt_units=",".join(["(mV)"] * count),
        step=1 / signal.rate,
    )
    rows = (
        row.format(
            n=n,
            time=n / signal.rate - 1.2e-4,
            microseconds=n / signal.rate * 1e6 - 120,
            volts=",".join(f"{value:.2e}" for value in values),
            millivolts=",".join(f"{value * 1000:.1f}" for value in values),
            setting=_TEKTRONIX[n] if n < len(_TEKTRONIX) else ",",
        )
        for n, values in enumerate((volts(signal) if samples is None else samples).tolist())
    )
    return _table(path, head, ([row] for row in rows))
