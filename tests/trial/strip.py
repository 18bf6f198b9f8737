"""A one-wire strip and its sender, made into a Board with its truth."""

from typing import NamedTuple

from .truth import Board, State
from .wires import US, Wire, bits_of

RATES = [rate * 10**6 for rate in (10, 12, 16, 20, 24, 24, 25, 50, 100)]
GAIN_BITS = 16


class Timing(NamedTuple):
    zero: float
    one: float
    period: float


IN_SPEC = [Timing(300, 900, 1250), Timing(312.5, 937.5, 1250), Timing(250, 875, 1250)]
WS281X = [
    *IN_SPEC,
    Timing(400, 800, 1250),  # RMT
    Timing(375, 875, 1250),  # PIO
    Timing(416.7, 833.3, 1250),  # SPI at 2.4 MHz
    Timing(312.5, 781.3, 1250),  # SPI at 6.4 MHz
    Timing(312.5, 812.5, 1250),  # AVR at 16 MHz
    Timing(250, 625, 1250),
]
SK6812 = [Timing(300, 600, 1250), Timing(312.5, 625, 1250), Timing(333, 667, 1333)]
SENDERS = {
    "sm16813ph": IN_SPEC,
    "sm16703p": IN_SPEC,
    "ws2812b": WS281X,
    "ws2811": WS281X,
    "sk6812rgbw": SK6812,
}
USUAL_CHIPS = ("sm16813ph", "sm16813ph", "sm16703p", "ws2812b", "ws2812b", "ws2811", "sk6812rgbw")


class Strip:
    def __init__(self, rng, chips=USUAL_CHIPS, pixels=None):
        self.rng = rng
        self.chip = rng.choice(chips)
        self.pixels = pixels or rng.randint(3, 24)
        self.pixel_bits = 32 if self.chip == "sk6812rgbw" else 24
        self.timing = rng.choice(SENDERS[self.chip])
        self.gain = bits_of(rng.getrandbits(12) << 4, GAIN_BITS) if self.chip == "sm16813ph" else []
        self.reset = rng.uniform(320, 700) * US
        self.gap_after = lambda bits_sent: 0
        self.now = self.reset
        self.din = Wire()
        self.frames = []  # Of each, its bits as (time, value).

    def frame(self, colour=None):
        """The bits of a frame whose bytes come from `colour`, or are random."""
        colour = colour or (lambda index: self.rng.getrandbits(8))
        count = self.pixels * self.pixel_bits // 8
        return [bit for index in range(count) for bit in bits_of(colour(index), 8)] + self.gain

    def send(self, bits, pause=None):
        self.frames.append([])
        for n, bit in enumerate(bits):
            self.din.pulse(self.now, self.timing.one if bit else self.timing.zero)
            self.frames[-1].append((self.now, bit))
            self.now += self.timing.period + self.gap_after(n + 1)
        self.now += pause or self.reset

    def animate(self, frames=5):
        for _ in range(frames):
            self.send(self.frame())

    def dout(self, after):
        """The output of chip number `after`, counted from 1, which reshapes what it passes on."""
        wire = Wire()
        one = 640 if self.chip == "sk6812rgbw" else 850
        for frame in self.frames:
            for time, bit in frame[after * self.pixel_bits :]:
                wire.pulse(time + 65 * after, one if bit else 320)
        return wire

    def board(self, state=State.SOUND, whole=False):
        start, end = 0, self.now
        if not whole:
            start, end = end * self.rng.uniform(0, 0.2), end * self.rng.uniform(0.85, 1)
        rate = self.rng.choice(RATES)
        provable = state is State.SOUND
        return Board({"DIN": self.din}, rate, start, end, self.chip, state, provable=provable)


def animated(rng, **choices):
    strip = Strip(rng, **choices)
    strip.animate()
    return strip
