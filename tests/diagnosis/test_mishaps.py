"""What a probe, the power or noise did is no mistake of the firmware's, and no LED's fault."""

import random

import numpy as np
import pytest
from support import formats
from support.diagnosing import diagnosed, facts_of
from support.signals import OneWire, ShiftBus, Signal

from ledtrace.core.causes import leds, lines, one_wire, shift
from ledtrace.core.causes.disturbance import CLK_STOPS, ROW_STOPS
from ledtrace.core.causes.leds_doubts import MAY_BE_A_SLIP
from ledtrace.core.events import DecodeWarning
from ledtrace.diagnosis.line_noise import LineNoise
from ledtrace.output.phrases import traffic
from ledtrace.survey.stretch import Stretch

RATE = 24_000_000
ALL = 0xFFFF_FFFF


@pytest.fixture
def check(tmp_path):
    def check(signal, chip, **options):
        found = diagnosed(formats.sr(signal, tmp_path / "x.sr"), chip, **options)
        return found.verdict, [x.cause for x in found.findings if x.code != "cut-off"]

    return check


def with_edges(signal, name, edges):
    level, old = signal.lines[name]
    lines = signal.lines | {name: (level, sorted(set(old) ^ set(edges)))}
    return Signal(signal.rate, lines, signal.length)


# The shift bus


def bursts(*lengths, word=0x5555_5555_5555):
    bus = ShiftBus(32, detects=False)
    for clocks in lengths:
        bus.send(word, clocks).latch()
    return bus.sampled(RATE).only(["CLK", "SDI", "LE"])


def without_clocks(signal, *firsts, count):
    clk = signal.lines["CLK"][1]
    return with_edges(signal, "CLK", [x for at in firsts for x in clk[2 * at : 2 * (at + count)]])


def test_data_that_goes_on_shows_that_the_probe_missed_the_clocks(check):
    sent = bursts(*[32] * 6)
    assert check(without_clocks(sent, 70, count=3), "mbi5026") == ("doubt", [leds.MISSED_CLOCKS])
    assert check(without_clocks(sent, 70, count=2), "mbi5026") == ("fail", [shift.BIT_COUNT])
    assert check(bursts(32, 32, 29, 32, 32, 32), "mbi5026") == ("fail", [shift.BIT_COUNT])


def test_it_excuses_no_habit(check):
    sent = without_clocks(bursts(*[29] * 4), 40, count=5)
    assert check(sent, "mbi5026", chips=2) == ("fail", [shift.BIT_COUNT])


def test_latches_with_no_clock_do_not_part_a_mishap_in_two(check):
    sent = without_clocks(bursts(*[32] * 12), 3 * 32 + 30, count=4 * 32)
    assert check(sent, "mbi5026") == ("doubt", [leds.MISSED_CLOCKS])


def test_a_clock_that_stops_between_two_bursts_is_no_pass(check):
    sent = without_clocks(bursts(*[32] * 4), 3 * 32, count=32)
    assert check(sent, "mbi5026") == ("doubt", [CLK_STOPS])
    assert check(bursts(32, 32, 32, 0), "mbi5026") == ("unchecked", [])


@pytest.mark.parametrize(
    "chip, clocks, cause",
    [
        ("shift", 7, shift.BIT_COUNT),
        ("shift", 6, leds.NO_STEADY_BURST),
        ("mbi5026", 7, leds.NO_STEADY_BURST),
    ],
)
def test_a_burst_for_one_chip_may_be_a_clock_short(chip, clocks, cause, check):
    assert check(bursts(*[clocks] * 4), chip) == (cause.grade, [cause])


def test_with_a_chain_that_sdo_proves_any_steady_count_is_a_mistake(check):
    bus, pick = ShiftBus(8, detects=False), random.Random(1)
    for _ in range(20):
        bus.send(pick.getrandbits(5), 5).latch()
    assert check(bus.sampled(RATE), "shift") == ("fail", [shift.BIT_COUNT])
    assert check(bus.sampled(RATE), "shift", map="sdo=none") == ("doubt", [leds.NO_STEADY_BURST])
    assert leds.NO_STEADY_BURST.seen({"least": 5, "most": 5}).startswith("each burst has 5 clocks")


@pytest.mark.parametrize("ghosts, cause", [(1, leds.UNKNOWN_LIGHT), (2, shift.GHOSTING)])
def test_a_row_that_changes_before_any_output_is_known_to_be_on(ghosts, cause, check):
    bus = ShiftBus(16, detects=False)
    bus.first["A"], bus.levels["A"], bus.changes["A"] = 0, 0, []
    for n in range(1, 8):
        bus.set("OE", int(n > ghosts)).wait(500).set("A", n % 2).wait(500)
        bus.set("OE", 1).show(0x1234).set("OE", 0).wait(5000)
    assert check(bus.sampled(RATE), "mbi5026", map="row=A")[1] == [cause]


@pytest.mark.parametrize("rows_after, cause", [(16, ROW_STOPS), (2, shift.GHOSTING)])
def test_the_last_edge_of_a_row_line_that_stops(rows_after, cause, check):
    bus = ShiftBus(16, detects=False)
    for name in "AB":
        bus.first[name], bus.levels[name], bus.changes[name] = 0, 0, []
    for n in range(11 + rows_after):
        bus.set("OE", 1).wait(500).set("A", n % 2)
        if n <= 10:
            bus.set("B", n >> 1 & 1)
        bus.show(0x1234).set("OE", 0).wait(2500)
        if n == 10:
            bus.set("B", 0)
        bus.wait(2500)
    assert check(bus.sampled(RATE), "mbi5026", map="row=A+B") == (cause.grade, [cause])


def test_miscounts_that_sdo_contradicts_too_often_to_prove_a_length(check):
    bus, pick = ShiftBus(16, detects=False), random.Random(1)
    for _ in range(12):
        bus.show(pick.getrandbits(16))
    seen = without_clocks(bus.sampled(RATE), *range(21, 12 * 16, 21), count=1)
    assert check(seen, "mbi5026") == ("doubt", [leds.MISSED_CLOCKS])


def test_an_unnamed_line_that_cuts_a_test_short_may_be_no_oe(check):
    bus, pick = ShiftBus(32, oe=1), random.Random(1)
    for level in (0, 0, 1, 1, 1, 0, 1, 1, 0, 0, 0, 0, 0, 1, 0, 0):
        bus.send(pick.getrandbits(32)).wait(500).set("LE", 1).wait(30).set("OE", level)
        bus.wait(500).set("LE", 0).wait(5000)
    signal = bus.sampled(100_000_000)
    assert check(signal.only(["CLK", "SDI", "LE", "OE"]), "dm13c")[0] == "fail"
    unnamed = signal.only({"D0": "CLK", "D1": "SDI", "D2": "LE", "D3": "OE"})
    assert check(unnamed, "dm13c") == ("doubt", [lines.MAY_NOT_BE_OE])


@pytest.mark.parametrize("clocks", [48, 56])
def test_a_cut_first_burst_may_be_longer_than_the_chain(clocks, check):
    sent = bursts(*[clocks] * 4)
    cut = sent.cut(sent.lines["CLK"][1][9] + 1, sent.length)
    assert check(cut, "mbi5026", chips=2) == ("unchecked", [shift.SPARE_BITS])


def test_it_may_also_begin_in_a_long_pause_of_such_a_sender(check):
    assert check(bursts(21, 48, 48, 48), "mbi5026", chips=2) == ("unchecked", [shift.SPARE_BITS])


def watched(*stretches):
    noise = LineNoise(None, 1)
    for stretch in stretches:
        edges = {role: [np.array(ticks, np.int64)] for role, ticks in stretch.items()}
        noise.watch(Stretch(0, 0, {}, edges))
    return noise


def miscount(start, end):
    numbers = {"clocks": 1, "width": 8, "chain_bits": 8, "by_sdo": False}
    return DecodeWarning.of(shift.BIT_COUNT, start, end, numbers)


@pytest.mark.parametrize(
    "role, edges, is_noise",
    [
        ("sdi", [21, 22, 23], False),
        ("sdi", [21, 22, 23, 24], True),
        ("sdo", [21, 22], False),
        ("sdo", [21, 22, 23], True),
        ("sdo", [11, 12, 13], True),  # before the burst, since the last latch
        ("sdo", [1, 2, 3], False),
        ("sdo", [41, 42, 43], False),
    ],
)
def test_how_many_edges_are_too_many_without_a_clock(role, edges, is_noise):
    lines = {"clk": [20, 30], "le": [5, 10, 40], role: edges}
    assert watched(lines).is_around(miscount(20, 40)) == is_noise
    parts = [{x: [t for t in lines[x] if (t < 22) == early] for x in lines} for early in (1, 0)]
    assert watched(*parts).is_around(miscount(20, 40)) == is_noise


def test_after_many_mistakes_on_clean_lines_it_looks_no_more():
    for looks, is_noise in ((31, True), (32, False)):
        noise = watched({"clk": [20, 30], "le": [10, 40, 50], "sdo": [21, 22, 23]})
        assert not any(noise.is_around(miscount(60, 70)) for _ in range(looks))
        assert noise.is_around(miscount(20, 40)) == is_noise


def test_spikes_on_sdo_are_counted_across_stretches():
    assert watched({"sdo": [1, 2, 4, 9]}, {"sdo": []}, {"sdo": [10, 20]}).sdo_spikes == [2]


# An LED that seldom fails


def led_tests(*opens):
    bus = ShiftBus(32, half=125)
    for places in opens:
        bus.broken["open"] = sum(1 << place for place in places)
        bus.show(ALL)
    return bus.show(0).show(0).sampled(RATE)


def with_a_spike_on_sdo(signal):
    return with_edges(signal, "SDO", [signal.length - 9, signal.length - 8])


def with_a_mismatch(signal):
    first = signal.lines["CLK"][1][-20]
    return with_edges(signal, "SDO", [first - 5, first + 1])


@pytest.mark.parametrize(
    "spoil, times, verdict",
    [
        (lambda signal: signal, 1, "fail"),
        (with_a_spike_on_sdo, 2, "doubt"),
        (with_a_spike_on_sdo, 3, "fail"),
        (with_a_mismatch, 3, "doubt"),
        (with_a_mismatch, 4, "fail"),
    ],
)
def test_it_must_fail_more_often_than_sdo_is_misread(spoil, times, verdict, check):
    assert check(spoil(led_tests((), *[[9], ()] * times)), "dm13c", chips=2)[0] == verdict


def test_one_that_never_passes_is_named_all_the_same(check):
    found = check(with_a_spike_on_sdo(led_tests([9])), "dm13c", chips=2)
    assert found == ("fail", [leds.OPEN_LED])


def test_three_that_seldom_fail_are_no_loose_contacts(tmp_path, check):
    two = ((), [9], (), (), [20], (), ())
    assert check(led_tests(*two), "dm13c", chips=2) == ("fail", [leds.OPEN_LED] * 2)
    found = diagnosed(formats.sr(led_tests(*two, [5], ()), tmp_path / "y.sr"), "dm13c", chips=2)
    assert [x.doubts for x in found.findings] == [(MAY_BE_A_SLIP,)] * 3


# One wire


def strip(odd, frames=2, bits=96):
    """`odd` sends one frame, between whole ones."""
    wire, pick = OneWire(), random.Random(1)
    for _ in range(frames):
        wire.send(pick.getrandbits(bits), bits).wait(300_000)
    odd(wire).wait(300_000)
    for _ in range(frames):
        wire.send(pick.getrandbits(bits), bits).wait(300_000)
    return wire.sampled(RATE)


@pytest.mark.parametrize(
    "before, low_ns, after, cause",
    [
        (87, 0, 0, one_wire.LOST_BITS),  # it stops in mid-byte
        (88, 0, 0, one_wire.BIT_COUNT),
        (89, 0, 0, one_wire.BIT_COUNT),
        (80, 0, 0, one_wire.BIT_COUNT),
        (40, 3 * 1250, 53, one_wire.LOST_BITS),  # it has a hole, and ends on time
        (40, 4 * 1250, 53, one_wire.LOST_BITS),
        (40, 5 * 1250, 53, one_wire.BIT_COUNT),
        (40, 2 * 1250, 54, one_wire.BIT_COUNT),
        (40, 30_000, 32, one_wire.LOST_BITS),
        (40, 30_000, 56, one_wire.LONG_LOW),  # an interrupt keeps the bits
        (40, 90_000, 56, one_wire.STALL),
        (30, 60_000, 18, one_wire.LOST_BITS),
    ],
)
def test_a_frame_whose_bits_never_came(before, low_ns, after, cause, check):
    signal = strip(lambda wire: wire.send(5, before).wait(low_ns).send(5, after))
    assert check(signal, "ws2812b") == (cause.grade, [cause])


def test_a_clip_that_lets_go_high(check):
    signal = strip(lambda wire: wire.send(5, 40).pulse(30_000, 500).send(5, 32))
    assert check(signal, "ws2812b") == ("doubt", [one_wire.LOST_BITS])


def test_two_frames_cut_alike_are_the_senders_doing(check):
    signal = strip(lambda wire: wire.send(5, 50).wait(300_000).send(5, 50))
    assert check(signal, "ws2812b") == ("fail", [one_wire.BIT_COUNT])


def test_the_sender_must_have_been_seen_to_send_a_whole_frame(check):
    signal = strip(lambda wire: wire.send(5, 50), frames=0)
    assert check(signal, "ws2812b", chips=4) == ("fail", [one_wire.BIT_COUNT])


@pytest.mark.parametrize(
    "periods, verdict",
    [
        ((4000, 9000, 5000, 12_000), "doubt"),
        ((4000, 9000, 5000), "fail"),
        ((4000, 4500, 4000, 4500), "fail"),
        ((4000, 9000, 2400, 12_000), "fail"),
    ],
)
def test_pulses_in_a_row_that_keep_no_beat_are_noise(periods, verdict, check):
    def odd(wire):
        wire.send(5, 48)
        for period in periods:
            wire.pulse(2000, period - 2000)
        return wire.send(5, 48)

    assert check(strip(odd), "ws2812b")[0] == verdict


def test_spikes_that_split_a_reset_are_no_stall(check):
    def odd(wire):
        wire.send(5, 96)
        for _ in range(3):
            wire.wait(30_000).pulse(125, 0)
        return wire.wait(30_000).send(5, 96)

    assert check(strip(odd), "ws2811") == ("doubt", [one_wire.STRAY_PULSE])


def test_a_spike_on_dout_is_no_damaged_chip(check):
    din, dout = OneWire(), OneWire()
    for _ in range(3):
        din.frame([0x123456, 0])
        dout.wait(24 * 1250).frame([0])
    signal = din.sampled(RATE)
    signal.lines["DOUT"] = dout.sampled(RATE).lines["DIN"]
    fall = signal.lines["DOUT"][1][61]
    rings = with_edges(signal, "DOUT", [fall + 1, fall + 12])
    assert check(rings, "ws2812b") == ("doubt", [one_wire.NOISY_DOUT])
    flipped = with_edges(signal, "DOUT", [fall, fall + 12])
    assert check(flipped, "ws2812b") == ("fail", [one_wire.DOUT_MISMATCH])


@pytest.mark.parametrize("late_bits, cause", [(24, lines.GARBLED_DOUT), (0, one_wire.BIT_COUNT)])
def test_an_unnamed_line_that_begins_late_and_loses_bits_is_a_dout(late_bits, cause, check):
    din, other, pick = OneWire(), OneWire(), random.Random(1)
    for _ in range(4):
        other.wait(din.now - other.now + late_bits * 1250 + 70).send(pick.getrandbits(67), 67)
        din.send(pick.getrandbits(96), 96).wait(300_000)
    signal = din.sampled(RATE).only({"D0": "DIN"})
    signal.lines["D1"] = other.sampled(RATE).lines["DIN"]
    assert check(signal, "ws2812b") == (cause.grade, [cause])


def test_two_shrunk_widths_are_no_black(check):
    wire = OneWire(t0h=117, t1h=369, period=1261).frame([0x123456] * 4).frame([0x123456] * 4)
    assert check(wire.sampled(12_000_000), "ws2811")[0] == "fail"


@pytest.mark.parametrize("pixels, verdict", [(7, "pass"), (8, "fail")])
def test_a_sender_that_never_resets_overruns_the_chain(pixels, verdict, check):
    signal = OneWire().frame([0x123456] * pixels, reset=0).send(5, 7).sampled(RATE)
    assert check(signal, "ws2812b", chips=4)[0] == verdict


def test_cut_frames_give_only_a_least_length(tmp_path):
    signal = OneWire(500).send(5, 80).wait(300_000).send(5, 60).sampled(RATE)
    facts = facts_of(formats.sr(signal, tmp_path / "x.sr"), "ws2812b")
    assert traffic(facts) == "2 frames, chain of at least 3 chips"
