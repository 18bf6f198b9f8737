"""Write a long simulated capture at 24 MHz: python make_capture.py KIND SAMPLES PATH

KIND is dm13c, one-wire, no-latch or no-reset. Add -one-member to put all samples in one.
"""

import random
import sys
import zipfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support.signals import OneWire, ShiftBus

MEMBER = 1 << 22


def pattern(kind):
    """A stretch that can be repeated without a seam."""
    numbers = random.Random(1)
    if kind in ("dm13c", "no-latch"):  # four chips on a 4 MHz clock, with an open LED
        bus = ShiftBus(64, half=125, opens=1 << 21)
        for value in [numbers.getrandbits(64) for _ in range(200)] + [0]:
            bus.show(value) if kind == "dm13c" else bus.send(value)
        return bus.sampled(24_000_000)
    wire = OneWire(lead=1000)
    for _ in range(10):
        pixels = [numbers.getrandbits(24) for _ in range(60)]
        wire.frame(pixels, 0x8880, reset=300_000 if kind == "one-wire" else 60_000)
    return wire.sampled(24_000_000)


def main(kind, samples, path):
    signal = pattern(kind.removesuffix("-one-member"))
    period = signal.samples().astype("u1").tobytes()
    data = period * (MEMBER // len(period) + 2)
    probes = "".join(f"probe{n + 1}={name}\n" for n, name in enumerate(signal.lines))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr(
            "metadata",
            f"[device 1]\ncapturefile=logic-1\ntotal probes=8\nsamplerate=24 MHz\n"
            f"{probes}unitsize=1\n",
        )
        blocks = (
            data[at % len(period) :][: min(MEMBER, samples - at)]
            for at in range(0, samples, MEMBER)
        )
        if kind.endswith("-one-member"):
            with archive.open("logic-1", "w") as member:
                member.writelines(blocks)
        else:
            for number, block in enumerate(blocks):
                archive.writestr(f"logic-1-{number + 1}", block)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3])
