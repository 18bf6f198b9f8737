"""Simulated one-wire strips whose truth is known: senders, pictures, mishaps and an analyzer."""

import random
from dataclasses import dataclass, field

import numpy as np

from .signals import Signal

# Each chip's bits for a pixel and for the gain word, and its reset in ns.
CHIPS = {
    "ws2812b": (24, 0, 50e3),
    "ws2811": (24, 0, 50e3),
    "sk6812rgbw": (32, 0, 80e3),
    "sm16703p": (24, 0, 200e3),
    "sm16813ph": (24, 16, 200e3),
    "sm16824e": (32, 16, 200e3),
}
NARROW = ("sm16703p", "sm16813ph")  # their datasheets want ones of 800 ns, and zeros under 400
# An SPI or UART sender's tick in ns; the ticks of a 0, a 1 and a bit; and the bits to a byte.
PORTS = [(416.67, 1, 2, 3, 8), (312.5, 1, 2, 4, 2), (156.25, 2, 5, 8, 1), (250, 1, 3, 5, 8)]
NARROW_PORTS = [(312.5, 1, 3, 4, 2), (156.25, 2, 6, 9, 1)]


@dataclass
class Sender:
    """Times are in ns. It pauses for `pause` after each `every` bits."""

    kind: str
    highs: tuple
    periods: tuple
    every: int = 8
    pause: float = 0

    def pulses(self, bits, start):
        """Each bit's rise and fall, and when the last one's period ends."""
        bits = np.array(bits)
        periods = np.take(self.periods, bits)
        periods = periods + self.pause * (np.arange(1, len(bits) + 1) % self.every == 0)
        rises = start + np.cumsum(periods) - periods
        return np.column_stack((rises, rises + np.take(self.highs, bits))), start + periods.sum()


def working_sender(rng, chip):
    narrow = chip in NARROW
    kind = rng.choice(["timer", "timer", "port", "loop"])
    if chip == "ws2812b" and rng.random() < 0.1:  # an audio port, with six bits to a word
        return Sender("audio", (354, 1063), (1417, 1417), 6, 2834)
    if kind == "port":
        tick, zero, one, cells, every = rng.choice(NARROW_PORTS if narrow else PORTS)
        pause = rng.choice([0, tick, rng.uniform(0, min(500 * every, 1500))])
        return Sender(kind, (zero * tick, one * tick), (cells * tick,) * 2, every, pause)
    if narrow:
        zero, one = rng.uniform(210, 390), rng.uniform(810, 990)
    else:
        zero = rng.choice([250, 417, rng.uniform(250, 417), rng.uniform(250, 417)])
        one = rng.choice([625, 900, rng.uniform(625, 900), rng.uniform(625, 900)])
    if kind == "timer":
        period = rng.choice([1250, rng.uniform(1210 if narrow else 1130, 1400)])
        return Sender(kind, (zero, one), (period, period))
    lows = rng.uniform(1000 if narrow else 750, 1100), rng.uniform(410, 800)
    pause = rng.choice([0, rng.uniform(0, 600), rng.uniform(600, 5000)])
    return Sender(kind, (zero, one), (zero + lows[0], one + lows[1]), rng.choice([8, 24]), pause)


def picture(rng, content, pixels, size):
    """The bits of a frame's pixels."""
    count = pixels * size
    if content in ("black", "white"):
        return [int(content == "white")] * count
    if content in ("nearly black", "nearly white"):
        odd = rng.sample(range(count), rng.randint(0, 2))
        return [(at in odd) ^ (content == "nearly white") for at in range(count)]
    if content == "one colour":
        return rng.choices((0, 1), k=size) * pixels
    return rng.choices((0, 1), k=count)


CONTENTS = ["varied", "varied", "one colour", "black", "white", "nearly black", "nearly white"]


@dataclass
class Strip:
    """`gaps[n]` is the low after frame n. `stalls` maps a frame to a bit and the low before it."""

    chip: str
    sender: Sender
    frames: list = field(repr=False)
    gaps: list = field(repr=False)
    lead: float = field(repr=False)
    content: str = "varied"
    stalls: dict = field(default_factory=dict)

    @classmethod
    def healthy(cls, rng, chip=None, content=None, pixels=None, frames=None):
        chip = chip or rng.choice([*CHIPS, "ws2812b", "ws2812b"])
        size, gain_bits, reset = CHIPS[chip]
        content = content or rng.choice(CONTENTS)
        pixels = pixels or rng.choice([1, 2, 3, rng.randint(4, 12)])
        gain = rng.choices((0, 1), k=gain_bits)
        still = rng.random() < 0.5
        first = picture(rng, content, pixels, size)
        bits = [
            [int(bit) for bit in (first if still else picture(rng, content, pixels, size))] + gain
            for _ in range(frames or rng.randint(1, 5))
        ]
        rest = rng.choice([1.1 * reset, 300e3, 1e6])
        gaps = [rest * rng.uniform(1, rng.choice([1, 1.5])) for _ in bits]
        return cls(chip, working_sender(rng, chip), bits, gaps, rng.uniform(3e5, 5e5), content)

    @property
    def size(self):
        return CHIPS[self.chip][0]

    @property
    def pixels(self):
        return len(self.frames[0]) // self.size

    def pulses(self):
        """For each frame, its bits' rises and falls; and when the last gap ends."""
        now, found = self.lead, []
        for index, bits in enumerate(self.frames):
            pulses, now = self.sender.pulses(bits, now)
            at, low = self.stalls.get(index, (0, 0))
            pulses[at:] += low
            now += low + self.gaps[index]
            found.append(pulses)
        return found, now

    def edges(self):
        return np.concatenate(self.pulses()[0]).ravel()

    def dout(self, chips, flipped=None):
        """What comes out after so many chips, with the bit (frame, place) `flipped`."""
        edges = []
        for index, pulses in enumerate(self.pulses()[0]):
            for at in range(chips * self.size, len(pulses)):
                bit = self.frames[index][at] ^ (flipped == (index, at))
                rise = pulses[at][0] + 65 * chips
                edges += [rise, rise + (300, 680)[bit]]
        return np.array(edges)


def noise(rng, start, end):
    """The edges of a line that floats for a while, and is then low."""
    edges, now = [], start
    shortest, longest = rng.choice([(30, 3e4), (30, 2e3), (200, 1e4), (500, 2e5), (60, 600)])
    while (now := now + shortest * (longest / shortest) ** rng.random()) < end:
        edges.append(now)
    return np.array(edges[: len(edges) // 2 * 2])


def serial(rng, start, bit_ns, idles_high):
    """The edges of bytes sent as plain levels, as by a UART or on an SPI port's MOSI."""
    levels, is_text = [], bit_ns > 1000 and rng.random() < 0.5
    for _ in range(rng.randint(40, 120)):
        value = rng.choice(b"the quick brown fox: 0123 \r\n") if is_text else rng.getrandbits(8)
        byte = [(value >> place & 1) ^ idles_high for place in range(8)]
        levels += [1, *byte, 0] if idles_high else byte
        levels += [0] * rng.choice([0, 0, 0, 30])
    return start + bit_ns * np.flatnonzero(np.diff([0, *levels, 0]))


def sampled(lines, start, end, rate, rng):
    """As an analyzer with a clock of its own sees them. A line is its first level and its edges."""
    drift = 1 + rng.choice([0, rng.uniform(-1e-4, 1e-4)])
    jitter = np.random.default_rng(rng.getrandbits(32))
    spread, phase = rng.choice([0, 0, 1.5]), rng.random()
    length = int((end - start) * rate / 1e9)
    found = {}
    for name, (level, edges) in lines.items():
        times = (edges - start) * drift + jitter.normal(0, spread, len(edges))
        ticks, counts = np.unique(np.ceil(times * rate / 1e9 - phase), return_counts=True)
        ticks = ticks[counts % 2 == 1].astype(int)
        kept = ticks[(ticks > 0) & (ticks < length)]
        found[name] = (level ^ int((ticks <= 0).sum()) % 2, kept.tolist())
    return Signal(rate, found, length)


def seeded(*words):
    return random.Random(" ".join(map(str, words)))
