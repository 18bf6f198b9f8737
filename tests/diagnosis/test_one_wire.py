"""What a whole one-wire capture amounts to: margins, a line that is no bus, and what fits."""

from types import SimpleNamespace

import numpy as np
import pytest
from support import formats
from support.diagnosing import codes, diagnosed, facts_of
from support.signals import OneWire, Signal

from ledtrace.core.causes import one_wire as causes
from ledtrace.core.causes import one_wire_margins
from ledtrace.core.chips import find_chip
from ledtrace.core.one_wire.record import Mean, Widths
from ledtrace.core.timing import Timebase
from ledtrace.diagnosis import one_wire
from ledtrace.diagnosis.one_wire_margins import margins

PIXELS = [0x123456, 0xFF0080, 0x00A55A]


def mean(ns, spans=100):
    return ns and Mean(ns, spans, ns - 5, ns + 5)


@pytest.mark.parametrize(
    "chips, zero, one, period, cause",
    [
        ("ws2812b", 455, 800, 1250, None),
        ("ws2812b", 456, 800, 1250, one_wire_margins.LONG_ZEROS),
        ("ws2812b", 500, 1200, 2500, one_wire_margins.LONG_ZEROS),
        ("ws2811", 500, 1200, 1999, one_wire_margins.LONG_ZEROS),
        ("ws2811", 500, 1200, 2000, None),
        ("ws2812b ws2811", 500, 1200, 2500, None),
        ("ws2812b sm16703p", 500, 800, 1250, one_wire_margins.LONG_ZEROS),
        ("ws2811", 300, 545, 1250, None),
        ("ws2811", 300, 544, 1250, one_wire_margins.SHORT_ONES),
        ("sk6812rgbw", 200, 450, 1250, None),
        ("sk6812rgbw", 200, 449, 1250, one_wire_margins.SHORT_ONES),
        ("sm16823e", 500, 800, 1250, None),
        ("sm16813ph", 425, 775, 1250, None),
        ("sm16813ph", 426, 900, 1250, one_wire_margins.MEAN_OUTSIDE),
        ("sm16813ph", 300, 774, 1250, one_wire_margins.MEAN_OUTSIDE),
        ("sm16813ph sm16823e", 300, 700, 1250, None),
        ("sk6812rgbw", None, 900, 2500, one_wire_margins.SLOW_ZEROS),
        ("sk6812rgbw", None, 901, 2500, None),
        ("sk6812rgbw", 300, 900, 2500, None),
        ("sk6812rgbw", None, 700, 1999, None),
        ("ws2812b", 500, 800, None, None),
    ],
)
def test_margins(chips, zero, one, period, cause):
    chips = [find_chip(name) for name in chips.split()]
    found = margins(Widths(mean(zero), mean(one), mean(period)), chips, len(chips) == 1)
    assert [margin.cause for margin in found] == [cause] * bool(cause)


@pytest.mark.parametrize("spans, count", [(7, 0), (8, 1)])
def test_a_mean_needs_eight_highs(spans, count):
    widths = Widths(mean(300), mean(700, spans), mean(1250))
    assert len(list(margins(widths, [find_chip("sm16813ph")], True))) == count


@pytest.fixture
def saved(tmp_path):
    def save(*wires, rate=24_000_000):
        signals = [wire.sampled(rate) for wire in wires]
        lines = {f"D{n}": signal.lines["DIN"] for n, signal in enumerate(signals)}
        return formats.sr(Signal(rate, lines, max(x.length for x in signals)), tmp_path / "x.sr")

    return save


def twice(pixels=PIXELS, gain=None, wire=None, reset=300_000, **timing):
    return (wire or OneWire(**timing)).frame(pixels, gain, reset).frame(pixels, gain, reset)


@pytest.mark.parametrize("chip", ["ws2812b", None])
def test_long_zeros_are_marginal(chip, saved):
    found = diagnosed(saved(twice(t0h=500, t1h=750)), chip)
    assert (found.verdict, codes(found), found.findings[0].start) == ("doubt", ["marginal"], 6000)
    assert found.findings[0].message.startswith("The zeros are high for 500 ns on average")


def test_timing_and_a_low_rate_say_more_than_a_margin(saved):
    assert codes(diagnosed(saved(twice(t0h=620, t1h=1000)), "ws2812b")) == ["timing"]
    coarse = saved(twice(t0h=750, t1h=1500, period=1900), rate=4_000_000)
    assert codes(diagnosed(coarse, "ws2811")) == ["sample-rate"]


def test_a_margin_is_of_one_lane(saved):
    found = diagnosed(saved(twice(), twice(t0h=500, t1h=750)), "ws2812b", map="din=D0+D1")
    assert [(x.lane_index, x.message[:21]) for x in found.findings] == [
        (1, "On lane D1, the zeros")
    ]


def test_narrow_limits_are_a_note_without_a_chip(saved):
    path = saved(twice(t1h=625))
    found = diagnosed(path)
    assert (found.verdict, found.findings) == ("pass", [])
    assert [("SM16703P" in note, "T1H" in note) for note in found.advice] == [(True, True)]
    assert diagnosed(saved(twice(t0h=700, t1h=1100))).advice == []  # it is wrong on any chip
    path = saved(twice(t1h=625))
    assert diagnosed(path, "sm16703p").verdict == "fail"
    assert diagnosed(path, "ws2812b").advice == diagnosed(saved(twice())).advice == []


def test_narrow_limits_count_where_no_common_strip_fits(saved):
    assert diagnosed(saved(twice(gain=0, t1h=625))).verdict == "unchecked"


def test_all_lengths_that_fit_are_given(saved):
    assert one_wire.chain_words(facts_of(saved(twice(PIXELS)))) == "3 chips of 24 bits"
    both = one_wire.chain_words(facts_of(saved(twice([1, 2, 3, 4]))))
    assert both == "4 chips of 24 bits or 3 chips of 32 bits"
    cut = facts_of(saved(OneWire(lead=500).frame(PIXELS)))
    assert (one_wire.chain_words(cut), cut.chips) == ("3 chips of 24 bits", 3)


@pytest.mark.parametrize("reset, fits", [(190_000, False), (200_000, True)])
def test_one_short_reset_rules_a_chip_out(reset, fits, saved):
    wire = twice(wire=twice().frame(PIXELS, reset=reset))
    assert ("sm16703p" in [chip.id for chip in facts_of(saved(wire)).candidates]) == fits


def test_one_short_reset_is_one_finding(saved):
    found = diagnosed(saved(twice(gain=0).frame(PIXELS, 0, 60_000).frame(PIXELS, 0)), "sm16813ph")
    assert (found.verdict, codes(found)) == ("fail", ["short-reset"])


def test_a_stall_is_no_lost_bit_and_no_short_reset(saved):
    wire = twice().send(5, 50).wait(100_000).send(5, 22).wait(300_000)
    found = diagnosed(saved(wire), "ws2812b")
    assert (found.verdict, codes(found), found.advice) == ("fail", ["long-low"], [])


def floating():
    return OneWire(lead=0).pulse(100_000, 700).pulse(3000, 100).pulse(40, 300_000)


def test_a_line_that_floats_before_the_first_frame_is_harmless(saved):
    found = diagnosed(saved(twice(wire=floating())), "ws2812b")
    assert (found.verdict, [x.cause for x in found.findings]) == ("pass", [causes.BEFORE_THE_START])


@pytest.mark.parametrize("baud", [115_200, 921_600])
def test_a_boot_loaders_text_before_the_first_frame_is_harmless(baud, saved):
    wire = OneWire()
    for byte in b"ets Jan  8 2013,rst cause:2, boot mode:(3,6)":
        for level in [1, 0, *(byte >> place & 1 for place in range(8))]:
            wire.set("DIN", level).wait(1e9 / baud)
    found = diagnosed(saved(twice(wire=wire.set("DIN", 0).wait(300_000))), "sm16703p")
    assert (found.verdict, [x.cause for x in found.findings]) == ("pass", [causes.BEFORE_THE_START])


def test_it_excuses_no_mistake_and_no_later_noise(saved):
    wrong = floating().send(1, 71).wait(300_000)
    assert diagnosed(saved(wrong), "ws2812b").verdict != "pass"
    hurried = floating()
    hurried.highs = (300, 500)
    assert diagnosed(saved(twice(wire=hurried)), "ws2812b").verdict != "pass"
    later = twice().pulse(3000, 100).pulse(400, 300_000).frame(PIXELS)
    assert codes(diagnosed(saved(later), "ws2812b")) == ["not-this-bus"]


@pytest.mark.parametrize(
    "level, invert, words",
    [
        (1, False, "always high"),
        (1, True, "always high"),
        (0, True, "carried no bit"),
        (0, False, "carried no bit"),
    ],
)
def test_a_still_line(level, invert, words, tmp_path):
    path = formats.sr(Signal(24_000_000, {"DIN": (level, [])}, 9000), tmp_path / "x.sr")
    (found,) = diagnosed(path, "ws2812b", invert=invert).findings
    assert (found.grade, words in found.message, "high" in found.message) == (
        "doubt",
        True,
        level == 1,
    )


def test_much_noise_is_passed_over_and_the_frames_after_it_are_not(tmp_path):
    noise = np.cumsum(np.random.default_rng(1).integers(1, 12, 300_000)).tolist()
    after = twice().sampled(24_000_000)
    edges = noise + [noise[-1] + tick for tick in after.lines["DIN"][1]]
    signal = Signal(24_000_000, {"DIN": (0, edges)}, noise[-1] + after.length)
    facts = facts_of(formats.sr(signal, tmp_path / "x.sr"), "ws2812b")
    assert (facts.counts["frame"], facts.chips) == (3, 3)
    assert facts.decoding.records[0].bits < 20_000


@pytest.mark.parametrize("chip", ["ws2811", "sk6812rgbw", None])
def test_highs_that_a_weak_edge_has_shrunk_do_not_pass(chip, saved):
    assert diagnosed(saved(twice(PIXELS + [0], t0h=130, t1h=400)), chip).verdict != "pass"


@pytest.mark.parametrize(
    "bits, still_ns, verdict, code",
    [
        (50, 455_000, "doubt", "stuck-line"),
        (50, 445_000, "doubt", "bit-count"),
        (56, 445_000, "fail", "bit-count"),
        (70, 900_000, "doubt", "stuck-line"),
        (71, 900_000, "fail", "bit-count"),
    ],
)
def test_a_last_frame_that_just_stops(bits, still_ns, verdict, code, saved):
    found = diagnosed(saved(twice().send(5, bits - 1).pulse(120, still_ns)), "ws2811")
    assert (found.verdict, codes(found)) == (verdict, [code])


def test_a_probe_that_lets_go_and_then_floats(saved):
    wire = twice().send(5, 50).wait(700_000).pulse(3000, 100).pulse(90_000, 400_000)
    assert codes(diagnosed(saved(wire), "ws2811")) == ["stuck-line"]


def test_a_line_that_stops_excuses_no_earlier_mistake(saved):
    wire = twice().send(5, 71).wait(300_000)
    wire = twice(wire=wire).send(5, 50).wait(900_000)
    assert diagnosed(saved(wire), "ws2811").verdict == "fail"


@pytest.mark.parametrize("chip", ["ws2812b", "sm16813ph"])
@pytest.mark.parametrize("period, gap", [(3333, 450_000), (1667, 100_000), (833, 250_000)])
def test_dshot_is_another_bus(period, gap, chip, saved):
    wire = OneWire(t0h=0.375 * period, t1h=0.75 * period, period=period)
    for throttle in range(8):
        wire.send(0x82C6 + 32 * throttle, 16).wait(gap)
    assert codes(diagnosed(saved(wire), chip)) == ["not-this-bus"]


def test_gain_words_alone_are_no_dshot(saved):
    wire = twice([], 0xF840, twice([], 0xF840, twice([], 0xF840)))
    assert diagnosed(saved(wire), "sm16813ph").verdict == "pass"


def test_each_margins_words():
    def words(chip, *widths):
        (margin,) = margins(Widths(*map(mean, widths)), [find_chip(chip)], True)
        return margin.cause.seen(margin.numbers)

    assert "high for 500 ns on average" in (zeros := words("ws2811", 500, 800, 1250))
    assert "just over 450 ns" in zeros
    assert "only 500 ns on average" in (ones := words("ws2811", 250, 500, 1250))
    assert "between 450 ns and 604 ns" in ones
    assert "about 850 ns" in (slow := words("ws2811", None, 850, 4000)) and "250 kbit/s" in slow
    outside = words("sm16813ph", 300, 700, 1250)
    assert (
        "T1H (high time of a 1) is 700 ns on average, and the datasheet wants 800 ns to" in outside
    )


def only(found):
    (finding,) = [finding for finding in found.findings if finding.code != "cut-off"]
    return finding.cause, finding.start, finding.count


def test_where_each_finding_starts_and_its_count(saved):
    def of(wire, chip="ws2811", **options):
        return only(diagnosed(saved(wire, rate=100_000_000), chip, **options))

    assert of(twice(), invert=True) == (causes.INVERTED, 0, 3)
    assert of(twice(wire=OneWire(1000).pulse(90_000, 300_000))) == (causes.BEFORE_THE_START, 100, 1)
    assert of(OneWire(1000).pulse(3000, 100).pulse(90_000, 500)) == (causes.NOT_THIS_BUS, 100, 1)
    assert of(twice().send(0, 50).wait(900_000)) == (causes.WENT_STILL, 109_155, 1)
    assert of(OneWire(500, 500, 750).frame(PIXELS), "ws2812b") == (
        one_wire_margins.LONG_ZEROS,
        0,
        1,
    )
    joined = OneWire()
    for _ in range(2):
        joined.frame([0x123456], 0, 60_000).frame([0x123456], 0).frame([0x123456], 0).frame([5], 0)
    assert of(joined, "sm16813ph") == (causes.SHORT_RESET, 29_905, 2)


def test_the_words_of_a_line_that_stops_and_of_a_clock(saved):
    stopped = diagnosed(saved(twice().send(0, 50).wait(900_000)), "ws2811").findings[0]
    assert stopped.message.startswith("The line stops after 50 bits of the last frame's usual 72,")
    clock = diagnosed(saved(OneWire(100).send(0, 100)), "ws2811").findings[0]
    assert (clock.start, "as those of a clock" in clock.message) == (0, True)


def test_without_a_chip_a_wrong_count_is_only_of_the_chips_that_it_does_not_fit(saved):
    wire = twice([1, 2, 3, 4], wire=twice([1, 2, 3, 4])).send(5, 128).wait(300_000)
    (finding,) = diagnosed(saved(wire)).findings
    assert (finding.grade, "WS2812B" in finding.message, "SK6812" in finding.message) == (
        "doubt",
        True,
        False,
    )


@pytest.mark.parametrize("low, is_of_all", [(49_000, True), (60_000, False)])
def test_without_a_chip_a_long_low_is_only_of_the_chips_that_it_does_not_reset(low, is_of_all):
    warning = SimpleNamespace(start=1000, end=1000 + low)
    chips = [find_chip("ws2811"), find_chip("sm16703p")]
    found = one_wire.wrong_on(
        SimpleNamespace(timebase=Timebase(10**9)), causes.LONG_LOW, warning, chips
    )
    assert found == chips[0 if is_of_all else 1 :]


@pytest.mark.parametrize(
    "bits, verdict", [(12, "doubt"), (50, "doubt"), (70, "doubt"), (71, "fail"), (80, "fail")]
)
def test_a_probe_that_is_put_on_inside_a_frame(bits, verdict, saved):
    found = diagnosed(saved(twice(wire=OneWire().send(5, bits).wait(300_000))), "ws2811")
    assert (found.verdict, len(found.findings), found.findings[0].start) == (verdict, 1, 6000)


def test_a_late_probe_excuses_nothing_after_the_first_frame(saved):
    def late():
        return twice(wire=OneWire().send(5, 50).wait(300_000))

    second = OneWire(500).frame(PIXELS).send(5, 56).wait(300_000)
    for wire in (
        late().send(5, 71).wait(300_000),
        late().pulse(3000, 500).send(0, 71).wait(300_000),
        twice(wire=second),
    ):
        assert diagnosed(saved(wire), "ws2811").verdict == "fail"
