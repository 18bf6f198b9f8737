"""Write a long simulated capture at 24 MHz: python make_capture.py KIND SAMPLES PATH

KIND is one of support/traffic.py's, or panel, shifted-panel, floating-le, one-wire, strips,
no-latch or no-reset. Add -one-member to put all samples in one. A PATH that ends in .bin gets raw
samples, and one in .csv or .vcd so many changes of DIN. The KIND random-lengths is always raw.
"""

import random
import sys
import zipfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import numpy as np
from support import traffic
from support.signals import OneWire, Signal

MEMBER = 1 << 22
QUICKLY_PACKED = 500_000_000  # bytes; so many would take longer to deflate than to decode
RATE = 24_000_000
ROUNDS = 1500  # of random data, before it repeats


def floating_le(numbers):
    """A healthy bus whose LE is not connected, and follows noise a few samples long."""
    signal = traffic.chain("healthy", numbers, ROUNDS).sampled(RATE)
    edges = np.cumsum([numbers.randint(1, 8) for _ in range(signal.length // 4)])
    edges = edges[edges < signal.length].tolist()
    signal.lines["LE"] = (0, edges[: len(edges) // 2 * 2])
    return signal


def pattern(kind, seed=1):
    """A stretch that can be repeated without a seam."""
    numbers = random.Random(seed)
    if kind in traffic.KINDS:
        return traffic.chain(kind, numbers, ROUNDS).sampled(RATE)
    if kind in ("panel", "shifted-panel"):
        return traffic.panel(numbers, shifted=kind != "panel", scans=4).sampled(RATE)
    if kind == "floating-le":
        return floating_le(numbers)
    if kind == "strips":
        strips = [pattern("one-wire", seed) for seed in range(6)]
        lines = {f"D{n}": strip.lines["DIN"] for n, strip in enumerate(strips)}
        return Signal(RATE, lines, strips[0].length)
    if kind == "no-latch":
        signal = pattern("healthy")
        signal.lines["LE"] = (0, [])
        return signal
    wire = OneWire(lead=1000)
    for _ in range(10):
        pixels = [numbers.getrandbits(24) for _ in range(60)]
        wire.frame(pixels, 0x8880, reset=300_000 if kind == "one-wire" else 60_000)
    return wire.sampled(RATE)


def write_random_lengths(samples, file):
    """Raw samples of four DM13Cs that get bursts of 1 to 6,000 clocks, at 4 samples a clock."""
    numbers = np.random.default_rng(1)
    clk, le, chain_bits = 1, 4, 64
    latch = np.array([0] * 4 + [le] * 4 + [0] * 24, np.uint8)
    register = np.zeros(chain_bits, np.uint8)
    while samples > 0:
        sdi = numbers.integers(0, 2, numbers.integers(1, 6001), np.uint8)
        through = np.concatenate((register, sdi))
        register = through[-chain_bits:]
        low = sdi << 1 | through[: len(sdi)] << 4
        high = sdi << 1 | through[1 : len(sdi) + 1] << 4 | clk
        burst = np.column_stack((low, low, high, high)).ravel()
        samples -= file.write(burst.tobytes() + (latch | register[0] << 4).tobytes())


def write_text(signal, changes, path):
    edges = np.array(signal.lines["DIN"][1])
    repeats = np.arange(changes // len(edges) + 1)[:, None] * signal.length
    ticks = [0, *(edges + repeats).ravel()[:changes].tolist()]
    with open(path, "w") as file:
        if path.endswith(".csv"):
            file.write("Time [s],DIN\n")
            file.writelines(f"{tick / 24e6:.9f},{n & 1}\n" for n, tick in enumerate(ticks))
        else:
            file.write("$comment Acquisition with 1/8 channels at 24 MHz $end\n")
            file.write("$timescale 100 ps $end\n$var wire 1 ! DIN $end\n$enddefinitions $end\n")
            file.writelines(f"#{round(tick * 1e4 / 24)} {n & 1}!\n" for n, tick in enumerate(ticks))


def main(kind, samples, path):
    if kind == "random-lengths":
        with open(path, "wb") as file:
            return write_random_lengths(samples, file)
    signal = pattern(kind.removesuffix("-one-member"))
    if path.endswith((".csv", ".vcd")):
        return write_text(signal, samples, path)
    unit = 1 + (len(signal.lines) > 8)
    period, samples = signal.samples().astype(f"<u{unit}").tobytes(), samples * unit
    data = period * (MEMBER // len(period) + 2)
    probes = "".join(f"probe{n + 1}={name}\n" for n, name in enumerate(signal.lines))
    blocks = (
        data[at % len(period) :][: min(MEMBER, samples - at)] for at in range(0, samples, MEMBER)
    )
    if path.endswith(".bin"):
        with open(path, "wb") as file:
            return file.writelines(blocks)
    level = 1 if samples > QUICKLY_PACKED else None
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=level) as archive:
        archive.writestr("version", "2")
        archive.writestr(
            "metadata",
            f"[device 1]\ncapturefile=logic-1\ntotal probes={8 * unit}\nsamplerate=24 MHz\n"
            f"{probes}unitsize={unit}\n",
        )
        if kind.endswith("-one-member"):
            with archive.open("logic-1", "w") as member:
                member.writelines(blocks)
        else:
            for number, block in enumerate(blocks):
                archive.writestr(f"logic-1-{number + 1}", block)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3])
