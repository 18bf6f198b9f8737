"""A one-wire bus is claimed when the signal shows one, and only then."""

import itertools
import random

import pytest
from support import formats
from support.signals import Builder, OneWire, ShiftBus, Signal

from ledtrace import LedtraceError
from ledtrace.readers import open_capture
from ledtrace.survey.one_wire import find_lines, identify
from ledtrace.survey.opening import Opening
from ledtrace.survey.request import Request

RATE = 24_000_000
PIXELS = [0x123456, 0xFF0080, 0x00A55A, 0x808080]
BITS = random.Random(1).choices((0, 1), k=96)
JITTERY = itertools.cycle([*range(340, 490, 5), 900, 900])
DUTIES = itertools.cycle(range(100, 1156, 11))


@pytest.fixture
def opening(tmp_path):
    def of(*builders, flipped=0):
        signals = [builder.sampled(RATE) for builder in builders]
        lines = [line for signal in signals for line in signal.lines.values()]
        named = {f"D{n}": (level ^ flipped, edges) for n, (level, edges) in enumerate(lines)}
        signal = Signal(RATE, named, max(signal.length for signal in signals))
        return Opening(open_capture(str(formats.sr(signal, tmp_path / "x.sr")), None), [])

    return of


def lines_of(opening, invert=False, named=None, **roles):
    return find_lines(opening, named or {}, Request(roles, frozenset(["din"] * invert)))


def strip(pixels=PIXELS, kept=0, **timing):
    """What comes out of a chain after `kept` chips."""
    wire = OneWire(250_000 + 100 * kept, **timing)
    for _ in range(3):
        wire.wait(24 * kept * wire.period).frame(pixels[kept:])
    return wire


def bursts(cell):
    """Three bursts of BITS; `cell` gives a bit's levels and their lengths."""
    wire = Builder(X=0).wait(250_000)
    for _ in range(3):
        for bit in BITS:
            for level, ns in cell(bit):
                wire.set("X", level).wait(ns)
        wire.set("X", 0).wait(250_000)
    return wire


def plain_data():
    return bursts(lambda bit: [(bit, 1250)])


def running_clock():
    wire = Builder(X=0)
    for _ in range(500):
        wire.set("X", 1).wait(625).set("X", 0).wait(625)
    return wire


def latch():
    wire = Builder(X=0).wait(250_000)
    for _ in range(3):
        wire.wait(121_000).set("X", 1).wait(1000).set("X", 0).wait(248_000)
    return wire


OTHERS = {
    "a clock": lambda: [running_clock()],
    "a clock with its data": lambda: [bursts(lambda bit: [(1, 625), (0, 625)]), plain_data()],
    "a clock with its latch": lambda: [bursts(lambda bit: [(1, 625), (0, 625)]), latch()],
    "a lopsided clock with its data": lambda: [
        bursts(lambda bit: [(0, 400), (1, 350), (0, 500)]),
        plain_data(),
    ],
    "a jittery clock with its data": lambda: [
        bursts(lambda _: [(1, high := next(JITTERY)), (0, 1250 - high)]),
        plain_data(),
    ],
    "serial data": lambda: [bursts(lambda bit: [(bit, 417)])],
    "Manchester": lambda: [bursts(lambda bit: [(bit, 417), (1 - bit, 417)])],
    "PWM": lambda: [bursts(lambda _: [(1, high := next(DUTIES)), (0, 1250 - high)])],
    "infrared": lambda: [bursts(lambda bit: [(1, 8_800), (0, 17_500)] * (1 + bit))],
}


@pytest.mark.parametrize("flipped", [0, 1])
@pytest.mark.parametrize("name", OTHERS)
def test_other_signals_are_not_claimed(name, flipped, opening):
    assert identify(opening(*OTHERS[name](), flipped=flipped)) is None


@pytest.mark.parametrize("seed", range(40))
def test_a_shift_bus_with_plain_data_is_not_claimed(seed, opening):
    pick = random.Random(seed)
    word = pick.choice([0xFFFF, 0xFFFF, 0xAAAA, 0x5557, 0x1111, 0x0101, 0])
    chips = pick.choice([3, 6, 12])
    bus = ShiftBus(16 * chips, half=pick.choice([125, 250, 312, 500, 625, 1000]))
    for _ in range(pick.randint(2, 6)):
        bus.wait(pick.choice([0, 1e5, 3e5])).show(int(f"{word:04x}" * chips, 16))
    assert identify(opening(bus.wait(3e5))) is None


def test_a_strip_beside_an_unrelated_clock_of_nearly_its_pace(opening):
    assert identify(opening(bursts(lambda bit: [(1, 300), (0, 300)]), strip())).lines == [1]


def test_crosstalk_from_a_strip_is_no_second_strip(tmp_path):
    signal = strip().sampled(16_000_000)
    spikes = [tick + late for tick in signal.lines["DIN"][1][::2] for late in (0, 1)]
    signal.lines = {"D0": (0, spikes), "D1": signal.lines["DIN"]}
    lines = Opening(open_capture(str(formats.sr(signal, tmp_path / "x.sr")), None), [], [0, 1])
    assert identify(lines).lines == lines_of(lines)[0].din == [1]


def test_dallas_overdrive_is_no_slow_inverted_strip(opening):
    wire = bursts(lambda bit: [(1, 8000 - 6500 * bit), (0, 2000 + 6500 * bit)])
    assert identify(opening(wire, flipped=1)) is None


@pytest.mark.parametrize("flipped", [0, 1])
def test_the_facts(flipped, opening):
    facts = identify(opening(Builder(X=0), strip(t0h=250, t1h=625), flipped=flipped))
    assert (facts.lines, facts.inverted, facts.bits, facts.whole) == ([1], flipped, 96, True)
    assert (facts.zero_ns, facts.one_ns) == pytest.approx((250, 625), abs=5)
    fits = {chip.id: count for chip, count in facts.fits}
    assert fits == {"ws2811": 4, "ws2812b": 4, "sm16703p": 4, "sk6812rgbw": 3}


@pytest.mark.parametrize("repeats, fits_rgbw", [(1, True), (2, False)])
def test_a_chip_must_fit_each_length_that_repeats(repeats, fits_rgbw, opening):
    wire = strip()
    for _ in range(repeats):
        wire.frame(PIXELS[:3])
    assert ("sk6812rgbw" in [chip.id for chip, _ in identify(opening(wire)).fits]) == fits_rgbw


def test_a_black_strip_is_found_by_its_frames(opening):
    facts = identify(opening(strip([0] * 4)))
    assert (facts.bits, facts.one_ns) == (96, None)


@pytest.mark.parametrize("flipped", [0, 1])
@pytest.mark.parametrize("invert", [False, True])
@pytest.mark.parametrize("timing", [{}, {"t0h": 3000, "t1h": 9000, "period": 12_500}])
def test_din_is_found_beside_a_clock_whatever_its_sense_or_pace(timing, invert, flipped, opening):
    clock = bursts(lambda bit: [(1, 150), (0, 150)])
    assert lines_of(opening(clock, strip(**timing), flipped=flipped), invert)[0].din == [1]


def test_a_dout_is_no_second_strip(opening):
    found, notes = lines_of(opening(strip(kept=2), strip()))
    assert (found.din, found.dout, found.strips) == ([1], [0], [])
    assert notes == ["D0 repeats D1 less 2 pixels, so it is the DOUT of chip 1"]
    assert lines_of(opening(strip(kept=2), strip()), dout=None)[0].dout == []
    parallel = opening(strip(PIXELS[2:]), strip())
    assert identify(parallel).lines == [0, 1]
    with pytest.raises(LedtraceError, match="din could be 0=D0, 1=D1"):
        lines_of(parallel)


def test_beside_a_named_din_only_another_strip_is_unaccounted_for(opening):
    lines = opening(strip(kept=1), strip(), strip(kept=1), strip(kept=3), strip(PIXELS[::-1]))
    found, _ = lines_of(lines, named={"din": [0]})
    assert (found.din, found.dout, found.strips) == ([0], [3], [4])
    assert ("feeds" in found.reasons[1], "copy" in found.reasons[2]) == (True, True)


def test_a_lone_channel_named_dout_is_decoded(opening):
    found, _ = lines_of(opening(Builder(X=0), strip()), named={"dout": [1]})
    assert (found.din, found.dout) == ([1], [])
