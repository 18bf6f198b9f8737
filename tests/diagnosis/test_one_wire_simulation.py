"""Each principle of a verdict, as a property of `check` over simulated strips.

A scenario makes a capture and says what may be said of it. A verdict is confidently wrong if it is
`pass` for a faulty strip, or `fail` for one that is healthy or that the capture cannot show. It is
a false alarm if a healthy strip gets anything else than `pass`.

As a script, `python test_one_wire_simulation.py RUNS [SEED [SCENARIO...]]` counts them.
"""

import logging
import os
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pytest

sys.path.insert(0, str(Path(__file__).parents[1]))
from support import formats
from support.strips import CHIPS, NARROW, Sender, Strip, noise, sampled, seeded, serial

import ledtrace

RUNS = int(os.environ.get("LEDTRACE_EXAMPLES", 120)) // 10
RATES = [12_000_000, 12_000_000, 24_000_000, 24_000_000, 16_000_000, 50_000_000]
SCENARIOS = {}


@dataclass
class Case:
    """`verdicts` are those that are right. One of `codes` must be found, and none of `never`."""

    lines: dict
    end: float
    chip: str
    verdicts: tuple = ("pass",)
    codes: tuple = ()
    never: tuple = ()
    start: float = 0
    is_alone: bool = False  # there is to be one finding
    needs_chip: bool = False
    rate: int = 0
    options: dict = field(default_factory=dict)
    about: object = None


def scenario(function):
    SCENARIOS[function.__name__] = function
    return function


def case_of(strip, **truth):
    lines = {"DIN": (0, strip.edges())}
    return Case(lines, strip.pulses()[1], strip.chip, about=strip, **truth)


# Plain data is still a bus, and senders that work pass.


@scenario
def healthy(rng):
    return case_of(Strip.healthy(rng))


@scenario
def cut_anywhere(rng):
    strip = Strip.healthy(rng, frames=rng.randint(3, 5))
    case, frames = case_of(strip), strip.pulses()[0]
    case.start = rng.uniform(frames[0][0][0] - 2e4, frames[0][-1][1])
    case.end = rng.uniform(frames[-1][0][0], frames[-1][-1][1] + 4e4)
    return case


@scenario
def triggered_on_one_frame(rng):
    strip = Strip.healthy(rng, frames=1)
    return case_of(strip, start=strip.lead - rng.uniform(3500, 1e5))


@scenario
def a_pause_after_each_buffer(rng):
    strip = Strip.healthy(rng, rng.choice(["ws2812b", "ws2811"]), pixels=12, frames=3)
    strip.sender.every, strip.sender.pause = rng.choice([24, 48, 96, 64]), rng.uniform(3e3, 15e3)
    case = case_of(strip)
    case.start = rng.choice([0, strip.lead + rng.uniform(0, 1e5)])
    return case


@scenario
def only_the_first_pixels_updated(rng):
    strip = Strip.healthy(rng, rng.choice(["ws2812b", "sk6812rgbw"]), pixels=8, frames=5)
    strip.frames = [bits[: strip.size * rng.randint(1, 8)] for bits in strip.frames]
    return case_of(strip, needs_chip=True)


@scenario
def floating_at_power_up(rng):
    strip = Strip.healthy(rng, frames=rng.randint(2, 4))
    strip.lead = 1e6
    case = case_of(strip)
    before = rng.choice([noise(rng, 0, 3e5), noise(rng, 0, 3e5), [-1, 2e5], [3e5, 3.004e5]])
    case.lines["DIN"] = (0, np.concatenate((before, strip.edges())))
    return case


# Every line is accounted for.


@scenario
def several_lanes(rng):
    first = Strip.healthy(rng, frames=3)
    strips = [first] + [Strip.healthy(rng, first.chip, frames=3) for _ in range(rng.randint(1, 2))]
    lines = {f"L{n}": (0, strip.edges()) for n, strip in enumerate(strips)}
    end = max(strip.pulses()[1] for strip in strips)
    return Case(lines, end, first.chip, options={"map": {"din": list(range(len(lines)))}})


@scenario
def beside_other_lines(rng):
    strip = Strip.healthy(rng)
    case, frames = case_of(strip), strip.pulses()[0]
    marks = [time for pulses in frames for time in (pulses[0][0] - 3e3, pulses[-1][1] + 3e3)]
    clock = [np.arange(pulses[0][0], pulses[-1][1], 208.33) for pulses in frames]
    clock = np.concatenate([edges[: len(edges) // 2 * 2] for edges in clock])
    case.lines["IDLE"] = (rng.randint(0, 1), np.array([]))
    if rng.random() < 0.5:
        case.lines |= {"SCK": (0, clock), "CS": (1, np.array(marks))}
    return case


def with_dout(rng, least_left=0, **truth):
    strip = Strip.healthy(rng, pixels=rng.randint(2, 9), frames=rng.randint(2, 4))
    chips = rng.randint(1, strip.pixels - least_left)
    case = case_of(strip, **truth)
    case.lines["DOUT"] = (0, strip.dout(chips))
    return case, strip, chips


@scenario
def dout_repeats_din(rng):
    return with_dout(rng)[0]


@scenario
def dout_has_a_wrong_bit(rng):
    case, strip, chips = with_dout(rng, 1, verdicts=("fail",), codes=("dout-mismatch",))
    at = rng.randrange(chips * strip.size, strip.pixels * strip.size)
    case.lines["DOUT"] = (0, strip.dout(chips, (rng.randrange(len(strip.frames)), at)))
    return case


@scenario
def dout_stops(rng):
    case, strip, _ = with_dout(rng, 1, verdicts=("fail",), codes=("dout-mismatch",))
    edges = case.lines["DOUT"][1]
    case.lines["DOUT"] = (0, edges[edges < strip.pulses()[0][-1][0][0]])
    return case


@scenario
def dout_is_stuck(rng):
    strip = Strip.healthy(rng, pixels=4)
    level = rng.randint(0, 1) if CHIPS[strip.chip][1] else 1
    case = case_of(strip, verdicts=("doubt",), codes=("stuck-line",), needs_chip=True)
    case.lines["DOUT"] = (level, np.array([]))
    case.options = {"map": "din=0,dout=1"}
    return case


# The model must fit before the firmware is blamed.


def foreign(level, edges, end, code="not-this-bus"):
    lines = {"DIN": (level, np.array(edges))}
    return Case(lines, end, "ws2812b", ("doubt",), (code,), is_alone=True, needs_chip=True)


@scenario
def only_noise(rng):
    end = rng.choice([1e6, 5e6])
    return foreign(rng.randint(0, 1), noise(rng, 0, end), end)


@scenario
def a_still_line(rng):
    return foreign(rng.randint(0, 1), [], 1e6, "no-data")


@scenario
def another_bus(rng):
    if rng.random() < 0.6:
        bit_ns, idles_high = rng.choice([250, 500, 1000, 1085, 2170, 8680]), rng.randint(0, 1)
        edges = serial(rng, 1e5, bit_ns, idles_high)
        return foreign(idles_high, edges, edges[-1] + 1e5)
    period, duty = rng.choice([300, 1000, 1250, 1e4, 4e4]), rng.choice([0.5, 0.3])
    rises = np.arange(-1, 120) * period
    return foreign(0, np.column_stack((rises, rises + duty * period)).ravel(), 100 * period)


@scenario
def inverted(rng):
    strip = Strip.healthy(rng, frames=3)
    case = case_of(strip, verdicts=("doubt",), codes=("idle-high",), is_alone=True)
    case.lines["DIN"] = (1, strip.edges())
    return case


@scenario
def a_bit_lost_or_added(rng):
    strip = Strip.healthy(rng, pixels=rng.randint(4, 9), frames=rng.randint(1, 4))
    frames = rng.choice([strip.frames, [rng.choice(strip.frames)]])
    change = rng.choice([list.pop, lambda bits: bits.append(0)])
    for bits in frames:
        change(bits)
    truth = {"verdicts": ("fail", "doubt"), "codes": ("bit-count",), "never": ("long-low",)}
    return case_of(strip, needs_chip="white" in strip.content, **truth)  # else it is like a clock


# What repeats is what the sender meant.


@scenario
def a_stall(rng):
    strip = Strip.healthy(rng, pixels=rng.randint(2, 9), frames=rng.randint(4, 6))
    strip.gaps = [1e6] * len(strip.frames)
    at = rng.choice([rng.randrange(1, len(strip.frames[0])), rng.randrange(1, strip.pixels) * 24])
    strip.stalls = {rng.randrange(len(strip.frames)): (at, rng.uniform(25e3, 4e5))}
    return case_of(strip, verdicts=("fail", "doubt"), codes=("long-low",), is_alone=True)


@scenario
def a_stall_in_every_frame(rng):
    strip = Strip.healthy(rng, pixels=rng.randint(5, 12), frames=rng.randint(3, 5))
    strip.gaps = [2e6] * len(strip.frames)
    places = rng.sample(range(1, len(strip.frames[0]) // 8), len(strip.frames))
    strip.stalls = {n: (8 * at, rng.uniform(9e4, 1.2e5)) for n, at in enumerate(places)}
    return case_of(strip, verdicts=("fail", "doubt"), codes=("long-low",), never=("bit-count",))


@scenario
def short_resets(rng):
    strip = Strip.healthy(rng, pixels=rng.randint(2, 9), frames=rng.randint(5, 9))
    strip.sender.pause = min(strip.sender.pause, 1500)
    strip.gaps = [rng.uniform(7e3, 0.8 * CHIPS[strip.chip][2])] * len(strip.frames)
    case = case_of(strip, verdicts=("fail",), codes=("short-reset",), needs_chip=True)
    case.start = rng.choice([0, strip.lead + rng.uniform(-2e3, 3e4)])
    case.end += rng.choice([0, 4e5])
    case.never = ("bit-count", "long-low", "missing-gain")
    return case


# Margins count.


@scenario
def long_zeros(rng):
    strip = Strip.healthy(rng, "ws2812b", rng.choice(["varied", "nearly black"]), pixels=5)
    zero, period = rng.uniform(500, 530), rng.choice([1250, rng.uniform(1200, 1400)])
    strip.sender = Sender("timer", (zero, rng.uniform(750, 950)), (period, period))
    truth = {"verdicts": ("doubt", "fail"), "codes": ("marginal", "timing")}
    return case_of(strip, rate=rng.choice([24_000_000, 50_000_000]), **truth)


@scenario
def built_for_another_clock(rng):
    strip = Strip.healthy(rng, rng.choice(["ws2812b", *NARROW]), "varied", pixels=4)
    scale = rng.choice([0.5, 2, 3, 8])
    strip.sender = Sender("timer", (330 * scale, 850 * scale), (1250 * scale,) * 2)
    truth = {"verdicts": ("fail",), "codes": ("timing",), "never": ("not-this-bus",)}
    return case_of(strip, needs_chip=True, rate=24_000_000, **truth)


def trial(name, seed, folder):
    """What is amiss with the verdict: "wrong", "alarm", "vague" or nothing; and the details."""
    rng = seeded(name, seed)
    case = SCENARIOS[name](rng)
    lines = case.lines
    if rng.random() < 0.5:
        names = list(lines) if case.options else rng.sample(list(lines), len(lines))
        lines = {f"D{n}": lines[old] for n, old in enumerate(names)}
    signal = sampled(lines, case.start, case.end, case.rate or rng.choice(RATES), rng)
    path = formats.sr(signal, folder / "strip.sr")
    chip = case.chip if case.needs_chip or rng.random() < 0.5 else None
    try:
        result = ledtrace.check(path, chip, **case.options)
    except ledtrace.LedtraceError as error:
        return "alarm" if case.verdicts == ("pass",) else "vague", (chip, str(error))
    verdict, findings = result["verdict"], result["findings"]
    codes = [
        finding["code"] for finding in findings if finding["code"] not in ("cut-off", "glitch")
    ]
    details = (
        chip,
        signal.rate,
        list(lines),
        verdict,
        [x["message"] for x in findings],
        case.about,
    )
    if verdict == "unchecked" and chip is None and case.chip == "sm16824e" and not codes:
        return "", details  # its frames may fit the SM16813PH too, whose limits are narrower
    if verdict not in case.verdicts:
        if verdict in ("pass", "fail"):
            return "wrong", details
        return "alarm" if case.verdicts == ("pass",) else "vague", details
    is_named = not case.codes or set(case.codes) & set(codes)
    if not is_named or set(case.never) & set(codes) or (case.is_alone and len(codes) > 1):
        return "vague", details
    return "", details


@pytest.mark.parametrize("name", SCENARIOS)
def test_the_verdict_explains_the_capture(name, tmp_path):
    for seed in range(RUNS):
        amiss, details = trial(name, seed, tmp_path)
        assert not amiss, (seed, details)


def main(runs, first_seed=0, *names):
    logging.getLogger("ledtrace").setLevel(logging.ERROR)
    total = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for name in names or SCENARIOS:
            counts = Counter()
            for seed in range(int(first_seed), int(first_seed) + int(runs)):
                amiss, details = trial(name, seed, Path(folder))
                counts[amiss or "right"] += 1
                if amiss and counts[amiss] <= 3:
                    print(" ", amiss, seed, *details)
            print(name, dict(counts))
            total += counts
    print("all", dict(total))


if __name__ == "__main__":
    main(*sys.argv[1:])
