"""Stalls, short resets and noise, in batch and as a plugin sees them."""

import random

import pytest
from support.decoding import chunked, edge_by_edge, of
from support.signals import OneWire

from ledtrace.core.causes import one_wire as causes
from ledtrace.core.causes.one_wire_doubts import JOINED, MISCOUNTED, NOISY, RESUMED
from ledtrace.core.one_wire import chain

RATE = 20_000_000


def sent(*parts, lead=400_000, same=False):
    """Parts are a count of bits and the pause after them in µs. The bits vary, unless `same`."""
    wire, pick = OneWire(lead), random.Random(1)
    for bits, pause_us in parts:
        pick = random.Random(1) if same else pick
        wire.send(pick.getrandbits(bits), bits).wait(pause_us * 1000)
    return wire.sampled(RATE)


def warnings(signal, cause, chip="ws2812b", **options):
    return [x for x in of(chunked(signal, chip, **options), "warning") if x.cause is cause]


def plugin_codes(signal, chip="ws2812b"):
    return [event["code"] for event in edge_by_edge(signal, chip, streamed=True) if "code" in event]


WHOLE = (96, 1000)


def test_two_parts_that_add_up_are_a_stall():
    signal = sent(WHOLE, (50, 100), (46, 1000), WHOLE)
    events = chunked(signal, "ws2812b")
    short, stall = of(events, "warning")
    assert "stalled for 101" in stall.message and "after 50 bits of its usual 96" in stall.message
    assert "stopped or stalled 46 bits short" in short.message
    doubts = [frame.doubts for frame in of(events, "frame")]
    assert doubts == [(), (MISCOUNTED,), (RESUMED,), ()]
    assert plugin_codes(signal) == ["bit-count", "long-low"]


@pytest.mark.parametrize(
    "parts, options, stalls",
    [
        ([(50, 100), (46, 1000)], {}, 1),  # the survey sees which lows are longer
        ([(30, 90), (30, 90), (36, 1000), WHOLE], {}, 1),
        ([WHOLE, (20, 1000), (50, 100), (46, 1000)], {}, 1),
        ([WHOLE, (50, 100), (45, 1000), WHOLE], {}, 0),
        ([(100, 1000), (100, 1000), (50, 100), (50, 1000)], {}, 0),  # the usual is no frame
        ([WHOLE, (24, 495), (72, 1000), WHOLE], {}, 1),  # whole pixels need more to show it
        ([WHOLE, (24, 505), (72, 1000), WHOLE], {}, 0),
        ([WHOLE, WHOLE, WHOLE, (24, 1000), (72, 1000)], {}, 1),
        ([WHOLE, WHOLE, WHOLE, (24, 900), (72, 1000), (48, 1000)], {}, 0),
        ([WHOLE, WHOLE, (24, 900), (72, 1000)], {}, 0),
        ([WHOLE] * 3 + [(24, 900), (72, 1000)] * 3, {}, 3),
        ([WHOLE] * 3 + [(24, 900), (72, 1000)] * 2 + [(48, 1000)] * 4, {}, 0),
        ([(24, 1000), (72, 1000)], {"chips": 4}, 1),
        ([(48, 1000), (48, 1000)], {}, 0),
        ([(24, 100), (72, 1000), (72, 100), (24, 1000)], {}, 2),
    ],
)
def test_which_frames_stalled(parts, options, stalls):
    assert len(warnings(sent(*parts), causes.STALL, **options)) == stalls


@pytest.mark.parametrize(
    "bits, words", [(95, "a bit was lost"), (94, "2 bits short"), (97, "added")]
)
def test_a_wrong_count_is_told_against_the_usual_one(bits, words):
    (warning,) = warnings(sent(WHOLE, (bits, 1000)), causes.BIT_COUNT)
    assert words in warning.message


def test_pauses_at_a_frames_length_are_short_resets():
    signal = sent(*[(48, 8)] * 3, (48, 0), lead=1000)
    events = chunked(signal, "ws2812b")
    (warning,) = [x for x in of(events, "warning") if x.code == "short-reset"]
    assert (warning.count, warning.start, warning.end) == (3, 1220, 1380)
    assert "about 8 µs after a frame of 48 bits, where the chips need 50 µs" in warning.message
    assert of(events, "frame")[0].doubts == (JOINED,)
    assert "short-reset" in plugin_codes(signal)


@pytest.mark.parametrize(
    "parts, how, options, pauses",
    [
        ([(48, 3)] * 2 + [(48, 400)], {}, {}, 2),
        ([(48, 2.9)] * 2 + [(48, 400)], {}, {}, 0),
        ([(48, 8), (48, 400)], {}, {}, 0),  # two may be chance
        ([(48, 8), (48, 400)], {"same": True}, {}, 1),
        ([(48, 8), (48, 400)], {}, {"chips": 2}, 1),
        ([(10, 8), (48, 8), (48, 400)], {"same": True, "lead": 500}, {}, 2),
        ([(48, 8), (48, 8), (48, 400)], {}, {"chips": 3}, 0),
        ([(24, 8)] * 5 + [(24, 400)], {}, {}, 0),  # a pause after each pixel is harmless
        ([(24, 8)] * 5 + [(24, 400)], {}, {"chips": 1}, 5),
        ([(24, 400)] + [(24, 8)] * 5 + [(24, 400)], {}, {}, 0),
        ([(64, 8)] * 2 + [(64, 400)], {}, {}, 0),
        ([(48, 8), (48, 8), (48, 8), (24, 400)], {}, {}, 0),
        ([(48, 8), (48, 8), (48, 8), (24, 0)], {}, {}, 3),
        ([(24, 8), (48, 8), (48, 8), (48, 400)], {}, {}, 0),
        ([(24, 8), (48, 8), (48, 8), (48, 400)], {"lead": 500}, {}, 3),
        ([(48, 8), (48, 8), (48, 400)] * 2, {}, {}, 0),  # the sender has longer resets
        ([(48, 400), (48, 8), (48, 400)], {}, {}, 1),
        ([(48, 8), (48, 400), (48, 400), (48, 400), (48, 400)], {}, {}, 1),
        ([(24, 4), (24, 9)] * 2 + [(24, 4), (24, 400)], {}, {}, 2),
        ([(24, 4.5), (24, 9)] * 2 + [(24, 4.5), (24, 400)], {}, {}, 0),
        ([(48, 20), (48, 20), (48, 400), WHOLE], {}, {}, 2),
        ([(48, 19), (48, 19), (48, 400), WHOLE], {}, {}, 0),
    ],
)
def test_which_pauses_are_resets(parts, how, options, pauses):
    found = warnings(sent(*parts, **how), causes.SHORT_RESET, **options)
    assert sum(warning.count for warning in found) == pauses


def test_one_colour_twice_is_no_picture():
    wire = OneWire().frame([0x123456] * 2, reset=8000).frame([0x123456] * 2)
    assert not warnings(wire.sampled(RATE), causes.SHORT_RESET)


def test_one_long_low_after_a_gain_word_keeps_its_code():
    (warning,) = warnings(sent((40, 60), (40, 400)), causes.ONE_SHORT_RESET, "sm16813ph")
    assert (warning.code, warning.numbers["frame_bits"]) == ("long-low", 40)


def test_a_sender_that_never_resets_is_named_and_not_refused(monkeypatch):
    monkeypatch.setattr(chain, "MAX_BITS", 200)
    assert warnings(sent(*[(48, 8)] * 5), causes.SHORT_RESET)


def pulses(periods, high=2000):
    """A whole frame whose highs are too long for any bit."""
    wire = OneWire()
    for period in periods:
        wire.pulse(high, period - high)
    return wire.wait(400_000).sampled(RATE)


UNEVEN = [2500, 3500, 5000, 7000, 10_000, 14_000]


@pytest.mark.parametrize(
    "signal, is_noise",
    [
        (sent((7, 400)), True),
        (sent((8, 400)), False),
        (sent((7, 0)), False),
        (pulses([2500] * 15), True),
        (pulses([2500] * 16), False),
        (pulses(UNEVEN * 8), True),
        (pulses([2500] * 18 + (UNEVEN[1:] * 6)[:23]), False),  # 18 of 40 periods keep a beat
        (pulses([2500] * 17 + (UNEVEN[1:] * 6)[:24]), True),
        (pulses([2500, 3050] * 10 + UNEVEN[2:] * 6), False),
        (pulses([2500, 3100] * 10 + UNEVEN[2:] * 6), True),
        (pulses([1250, *UNEVEN] * 8, high=300), False),  # good bits, however they pause
    ],
)
def test_noise_is_blamed_on_nobody(signal, is_noise):
    events = chunked(signal, "ws2812b")
    found = [warning.cause for warning in of(events, "warning")]
    assert found == [causes.NOISE] if is_noise else causes.NOISE not in found
    assert of(events, "frame")[0].lacks(NOISY) == is_noise
    assert ("not-this-bus" in plugin_codes(signal)) == is_noise
