"""On simulated strips, whatever is called certain was sent, and a healthy strip gets no alarm."""

import random

import pytest
from support.decoding import chunked, edge_by_edge
from support.signals import OneWire

# A chip, its bits for a pixel and for the gain word, and the highs that it allows.
CHIPS = (
    ("sm16813ph", 24, 16, (205, 395), (805, 995)),
    ("ws2811", 24, 0, (200, 520), (490, 1000)),
    ("sm16824e", 32, 16, (200, 400), (580, 1000)),
)


class Strip:
    """A random sender and capture. `frames` has each frame's last sample, pixels and gain word."""

    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.chip, self.size, self.gain_bits, zeros, ones = rng.choice(CHIPS)
        self.rate = rng.choice([8, 10, 12, 16, 24, 100]) * 10**6
        zero = rng.uniform(*zeros)
        one = rng.uniform(max(ones[0], 1.6 * zero, zero + 2.1e9 / self.rate), ones[1])
        self.stalls = rng.random() < 0.25
        self.wire = OneWire(rng.uniform(5e3, 3e5), zero, one, rng.uniform(1210, 1400))
        chips = rng.randint(1, 5)
        self.frames = [self._frame(chips) for _ in range(rng.randint(2, 4))]
        signal = self.wire.sampled(self.rate, rng.random())
        edges = signal.lines["DIN"][1]
        self.cut = rng.random() < 0.5
        self.start, end = 0, signal.length
        if self.cut:
            self.start = rng.randrange(edges[0], self.frames[0][0])
            end = rng.randrange(self.frames[-2][0] + 250 * self.rate // 10**6, signal.length)
        self.signal = signal.cut(self.start, end)
        self.options = {"chips": chips} if rng.random() < 0.5 else {}
        self.options |= {"reset_us": 200} if self.stalls else {}

    def _frame(self, chips):
        rng, size = self.rng, self.size
        mask = rng.choice([0, 1, 2**size - 1, 2**size - 1])
        flip = rng.choice([0, 0, 0, 2**size - 1])
        pixels = [f"{rng.getrandbits(size) & mask ^ flip:0{size // 4}x}" for _ in range(chips)]
        gain = f"{rng.getrandbits(16):04x}" if self.gain_bits else ""
        for byte in bytes.fromhex("".join(pixels) + gain):
            self.wire.wait(rng.uniform(0, 45_000) * (self.stalls and rng.random() < 0.1))
            self.wire.send(byte, 8)
        last = int(self.wire.now * self.rate / 1e9)
        self.wire.wait(rng.uniform(2.1e5, 4e5))
        return last, ["#" + pixel for pixel in pixels], gain

    def is_right(self, frame):
        index = next(
            n for n, sent in enumerate(self.frames) if frame["end"] + self.start <= sent[0]
        )
        _, pixels, gain = self.frames[index]
        count = len(frame["pixels"])
        expected = pixels[:count] if index else pixels[len(pixels) - count :]
        word = "".join(f"{level:x}" for level in (frame["gain"] or {}).values())
        return frame["pixels"] == expected and word in ("", gain)


def in_batch(strip):
    return [event.as_dict() for event in chunked(strip.signal, strip.chip, **strip.options)]


def as_a_plugin(strip):
    return edge_by_edge(strip.signal, strip.chip, streamed=True, **strip.options)


@pytest.mark.parametrize("decode", [in_batch, as_a_plugin])
def test_certain_frames_are_right_and_whole_ones_are_certain(decode):
    whole = certain = 0
    for seed in range(150):
        strip = Strip(seed)
        events = decode(strip)
        frames = [event for event in events if event["type"] == "frame"]
        assert all(strip.is_right(frame) for frame in frames if frame["certain"]), seed
        if not strip.stalls:
            whole += sum(frame["complete"] for frame in frames)
            certain += sum(frame["complete"] and frame["certain"] for frame in frames)
        if decode is in_batch:
            allowed = {"ambiguous-bit"} if strip.chip == "ws2811" else set()
            allowed |= {"cut-off"} if strip.cut else set()
            allowed |= {"long-low"} if strip.stalls else set()
            assert {event.get("code") for event in events} - {None} <= allowed, seed
    assert certain >= 0.95 * whole > 100
