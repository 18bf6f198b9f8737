"""The chip layer, told directly what a link would tell it. A tick is 10 ns."""

import pytest

from ledtrace import LedtraceError
from ledtrace.core.causes import one_wire as causes
from ledtrace.core.causes import one_wire_doubts
from ledtrace.core.causes.one_wire_doubts import EITHER_BIT, FEW_HIGHS, PAUSED, WAS_HIGH
from ledtrace.core.one_wire import chain as chain_module
from ledtrace.core.one_wire.chain import OneWireChain
from ledtrace.core.one_wire.frames import NO_FORESIGHT
from ledtrace.core.settings import configure
from ledtrace.core.timing import FOREVER, Timebase

FINE, COARSE = Timebase(100_000_000), Timebase(100_000_000, 25)
PIXEL, GAIN = f"{0x123456:024b}", f"{0xF840:016b}"
ORIGIN = 1000


class Wire:
    def __init__(self, chip="sm16813ph", timebase=FINE, foresight=NO_FORESIGHT, **options):
        self.chain = OneWireChain(configure(chip, **options), timebase, ORIGIN, foresight)
        self.record, self.now = self.chain.record, ORIGIN

    def hold(self, level, ticks, closed=True):
        self.chain.hold(level, self.now, self.now + ticks, closed)
        self.now += ticks
        return self

    def reset(self, ticks=30_000):
        return self.hold(0, ticks)

    def bits(self, bits, spans=None):
        """They end 125 ticks each after the first rose."""
        rises = range(self.now, self.now + 125 * len(bits), 125)
        self.now = rises.stop
        self.chain.bits(rises, bits, self.now, spans or {})
        return self

    def finish(self, after=0):
        self.chain.finish(self.now + after)
        return self

    def warnings(self):
        return [
            (x.cause, x.start, x.end, x.count, x.message.split(". ")[0])
            for x in self.chain.take()
            if x.type == "warning"
        ]

    def frames(self):
        return [event for event in self.chain.take() if event.type == "frame"]


def whole(bits, spans=None, **how):
    return Wire(**how).reset().bits(bits, spans).reset()


def test_a_frames_fields():
    (frame,) = whole(PIXEL + GAIN).frames()
    assert (frame.start, frame.end, frame.bits, frame.pixels) == (31_000, 36_000, 40, ["#123456"])
    assert (frame.complete, frame.first_chip, frame.certain) == (True, 0, True)
    assert frame.gain == {"r": 15, "g": 8, "b": 4, "reserved": 0}


@pytest.mark.parametrize(
    "bits, options, cause, words",
    [
        (
            PIXEL * 2,
            {},
            causes.MISSING_GAIN,
            "the frame has 2 pixels and no gain word, where the SM16813PH wants 16 more bits",
        ),
        (
            PIXEL + GAIN,
            {"chips": 3},
            causes.CHAIN_LENGTH,
            "the frame has 1 pixel for a chain of 3 chips",
        ),
        (
            PIXEL + GAIN + "1",
            {},
            causes.BIT_COUNT,
            "the frame has 41 bits, where the SM16813PH wants 24 for each chip and 16 of gain: "
            "a bit was lost or added, and colours after it are wrong",
        ),
        (
            PIXEL + "1",
            {"chip": "ws2811"},
            causes.BIT_COUNT,
            "the frame has 25 bits, where the WS2811 wants 24 for each chip: "
            "a bit was lost or added, and colours after it are wrong",
        ),
        (
            PIXEL + "1",
            {"chip": "ws2811", "chips": 2},
            causes.BIT_COUNT,
            "the frame has 25 bits, where the WS2811 wants 24 for each chip: "
            "the sender stopped or stalled 23 bits short of its usual frame",
        ),
        (
            PIXEL + GAIN + "000",
            {"chips": 1},
            causes.BIT_COUNT,
            "the frame has 43 bits, where the SM16813PH wants 24 for each chip and 16 of gain: "
            "it ends in 3 extra zeros, and a chip may take the last bits for its gain word",
        ),
    ],
)
def test_a_wrong_length(bits, options, cause, words):
    assert whole(bits, **options).warnings() == [
        (cause, 31_000, 31_000 + 125 * len(bits), 1, words)
    ]


def test_a_cut_frame_says_what_is_left_over():
    ((*_, words),) = Wire().bits("101" + PIXEL + GAIN).reset().warnings()
    assert words.endswith("aligned from its end, with 3 bits left over")
    ((*_, words),) = Wire().reset().bits(PIXEL * 2 + "101").finish().warnings()
    assert words == "the capture ends inside this frame, after 2 pixels and 3 bits"


@pytest.mark.parametrize(
    "measure, length, cause, words, doubts",
    [
        ("glitch", 4, causes.GLITCH, "a pulse of 40 ns was dropped, as any under 100 ns is", ()),
        ("ambiguous", 60, causes.AMBIGUOUS_BIT, "a high of 600 ns", (EITHER_BIT,)),
        ("open-0", 50, causes.AMBIGUOUS_BIT, "a high of 500 ns", (EITHER_BIT,)),
    ],
)
def test_an_odd_pulse(measure, length, cause, words, doubts):
    spans = {(measure, length): [31_250, 3]}
    ((*found, said),) = whole(PIXEL + GAIN, spans).warnings()
    assert (found, said[: len(words)]) == ([cause, 31_250, 31_250 + length, 3], words)
    wire = whole(PIXEL + GAIN, spans)
    assert wire.frames()[0].doubts == doubts
    assert (wire.record.noisy_until == 31_254) == (measure == "glitch")


@pytest.mark.parametrize(
    "chip, measure, length, is_settled",
    [
        ("ws2812b", "open-0", 51, True),
        ("ws2812b", "open-0", 52, False),
        ("ws2812b", "open-1", 57, True),
        ("ws2812b", "open-1", 56, False),
        ("ws2811", "open-0", 43, True),
        ("ws2811", "open-0", 44, False),
        ("ws2811", "open-1", 67, True),
        ("ws2811", "open-1", 66, False),
    ],
)
def test_the_chips_limits_settle_a_high_that_only_one_bit_can_have(
    chip, measure, length, is_settled
):
    spans = {(measure, length): [31_250, 1]}
    assert whole(PIXEL, spans, chip=chip).frames()[0].certain == is_settled
    unsurveyed = whole(PIXEL, spans, chip=chip, foresight=None)
    assert unsurveyed.frames()[0].doubts == (FEW_HIGHS,)
    late = Wire(chip, foresight=None).reset().bits(PIXEL * 5).reset().bits(PIXEL * 5, spans).reset()
    assert late.frames()[1].doubts == (FEW_HIGHS if is_settled else EITHER_BIT,)


def test_a_coarse_rate_is_said_once_and_hides_what_it_may_have_caused():
    wire = Wire(timebase=COARSE)
    assert wire.chain.earliest() == ORIGIN
    wire.reset().bits(PIXEL + GAIN, {("ambiguous", 60): [31_250, 1], ("t1h", 126): [31_250, 1]})
    ((*found, words),) = wire.reset().bits(PIXEL + GAIN).reset().warnings()
    assert (found, words[:8]) == ([causes.SAMPLE_RATE, ORIGIN, ORIGIN + 1, 1], "at 4 MHz")
    assert wire.chain.earliest() == FOREVER
    assert whole(PIXEL + GAIN, timebase=COARSE).frames()[0].doubts == (one_wire_doubts.COARSE,)
    assert whole(PIXEL + GAIN, timebase=Timebase(100_000_000, 20)).warnings() == []
    assert whole(PIXEL + GAIN, timebase=Timebase(100_000_000, 21)).warnings()


@pytest.mark.parametrize(
    "timebase, span", [(COARSE, ("t1h", 50)), (COARSE, ("t0h", 126)), (FINE, ("t1h", 126))]
)
def test_other_broken_limits_are_still_timing(timebase, span):
    found = whole(PIXEL + GAIN, {span: [31_250, 2]}, timebase=timebase).warnings()
    assert (found[-1][0].code, *found[-1][1:4]) == ("timing", 31_250, 31_250 + span[1], 2)


def test_a_finer_rate_can_be_learnt_before_the_first_frame_ends():
    wire = Wire(timebase=COARSE).reset().bits(PIXEL + GAIN, {("t0h", 70): [31_250, 1]})
    wire.chain.retime(FINE)
    wire.bits("", {("t1h", 126): [31_000, 1]}).reset()
    ((cause, start, _, count, _),) = wire.warnings()
    assert (cause.code, start, count) == ("timing", 31_000, 2)


def test_a_low_is_a_reset_if_it_may_have_lasted_as_long():
    assert len(Wire().reset().bits(PIXEL).hold(0, 19_999).frames()) == 1
    wire = Wire().reset().bits(PIXEL).hold(0, 19_998)
    assert [warning.cause for warning in wire.chain.warnings_so_far()] == [causes.LONG_LOW]
    ((*found, words),) = wire.bits(GAIN).reset().warnings()
    assert found == [causes.LONG_LOW, 34_000, 53_998, 1]
    assert (
        "for 200 µs: too long for a bit (under 20 µs) and too short for a reset (200 µs)" in words
    )
    assert wire.chain.last[0].doubts == {PAUSED: 24}


def test_a_pause_before_any_bit_or_still_going_on_is_no_long_low():
    assert Wire().hold(0, 3000).chain.warnings_so_far() == []
    assert Wire().reset().bits(PIXEL).hold(0, 3000, closed=False).chain.warnings_so_far() == []


def test_a_line_left_high():
    wire = Wire().reset().hold(1, 5000).bits(PIXEL + GAIN).reset()
    words = "the line stayed high for 50 µs, which is neither a bit nor a reset"
    assert wire.warnings() == [(causes.LEFT_HIGH, 31_000, 36_000, 1, words)]
    assert (wire.record.noisy_until, wire.chain.last[0].doubts) == (
        36_000,
        {WAS_HIGH: 0},
    )


def test_the_lead_is_the_low_since_the_start_or_the_last_high():
    for wire in (Wire(), Wire().hold(1, 5000)):
        wire.now += 700
        assert (wire.bits("1").bits("1").chain.lead_ns, wire.chain.anchored) == (7000, False)
    assumed = OneWireChain(configure("ws2811"), FINE, 0, lead_ns=3000)
    assumed.bits([10], "1", 100, {})
    assert (assumed.lead_ns, Wire().chain.lead_ns, Wire().reset().chain.anchored) == (3000, 0, True)


def test_a_line_with_no_bit():
    assert [x[:4] for x in Wire().finish(500).warnings()] == [(causes.NO_DATA, ORIGIN, 1500, 1)]
    always = Wire().hold(1, 5000, closed=False).finish()
    assert [x[:4] for x in always.warnings()] == [(causes.ALWAYS_HIGH, ORIGIN, 6000, 1)]
    later = Wire().reset().hold(1, 5000, closed=False).finish()
    assert [x[0] for x in later.warnings()] == [causes.NO_DATA, causes.LEFT_HIGH]


@pytest.mark.parametrize("low, is_cut", [(4999, True), (5000, False)])
def test_the_last_low_ends_where_the_line_is_left_high(low, is_cut):
    wire = Wire().reset().bits(PIXEL + GAIN).hold(0, low, closed=False)
    found = wire.hold(1, 9000, closed=False).finish().warnings()
    assert (causes.CUT_OFF in [x[0] for x in found]) == is_cut


def test_what_has_begun_and_cannot_be_taken_yet():
    wire = Wire().reset()
    assert (wire.chain.earliest(), wire.chain.frame_start()) == (FOREVER, FOREVER)
    assert wire.bits(PIXEL).chain.earliest() == wire.chain.frame_start() == 31_000
    assert wire.bits("1", {("t0h", 70): [30_900, 1]}).chain.earliest() == 30_900
    assert wire.bits("1", {("glitch", 4): [30_800, 1]}).chain.earliest() == 30_800
    assert Wire().reset().hold(1, 5000, closed=False).chain.earliest() == 31_000


def test_only_a_frame_in_which_the_line_is_stuck_high_is_abandoned():
    wire = Wire().reset().bits(PIXEL + GAIN)
    wire.chain.abandon_frame()
    assert wire.frames() == []
    wire.hold(1, 5000, closed=False).chain.abandon_frame()
    assert [frame.complete for frame in wire.frames()] == [False]
    assert (wire.chain.anchored, wire.chain.lead_ns) == (False, 0)


def test_the_data_after_its_end_has_no_lead():
    assert Wire().reset().finish().chain.lead_ns == 0


def test_after_a_gap_or_noise_no_reset_has_been_seen():
    wire = Wire().reset().bits(PIXEL + GAIN).reset()
    wire.chain.skip_noise(70_000, 90_000, 123)
    words = "the line had noise that is no frame: 123 stray pulses"
    assert wire.warnings() == [(causes.NOISE, 70_000, 90_000, 1, words)]
    wire.now = 90_100
    assert (wire.record.noisy_until, wire.bits("1").chain.lead_ns) == (90_000, 1000)


@pytest.mark.parametrize(
    "chips, pixels, ends, first_chip",
    [
        (None, 2, True, None),
        (2, 2, False, 0),
        (3, 2, True, 1),
        (3, 2, False, None),
        (1, 2, True, None),
    ],
)
def test_which_chip_got_a_cut_frames_first_pixel(chips, pixels, ends, first_chip):
    wire = Wire("ws2811", chips=chips).bits(PIXEL * pixels)
    assert (wire.reset() if ends else wire.finish()).frames()[0].first_chip == first_chip


def test_only_whole_lows_between_frames_are_resets_in_the_record():
    wire = Wire().reset(20_000).bits(PIXEL + GAIN).reset(31_000).hold(1, 5000).reset(21_000)
    wire.bits(PIXEL + GAIN).hold(0, 22_000, closed=False)
    assert wire.record.resets.counts == {31_000: 1}


def test_frames_like_the_last_plain_one_are_taken_together():
    wire = whole(PIXEL + GAIN)
    assert (wire.chain.plain_bits(), len(wire.frames())) == (40, 1)
    other = f"{0xABCDEF:024b}{0x1230:016b}"
    wire.chain.frames([(70_000, other, 75_000, 99_000), (99_000, PIXEL + GAIN, 104_000, 150_000)])
    assert [
        (x.start, x.end, x.bits, x.pixels, x.gain["r"], x.complete, x.first_chip)
        for x in wire.frames()
    ] == [
        (70_000, 75_000, 40, ["#abcdef"], 1, True, 0),
        (99_000, 104_000, 40, ["#123456"], 15, True, 0),
    ]
    record = wire.record
    assert (record.bits, record.lengths.counts, record.last_frame) == (
        120,
        {40: 3},
        (99_000, 104_000, 40),
    )
    assert (record.shortest_reset, record.longest_reset, record.has_plain_frames) == (
        24_000,
        46_000,
        True,
    )


@pytest.mark.parametrize(
    "wire",
    [
        Wire().reset(),
        Wire().bits(PIXEL + GAIN).reset(),
        whole(PIXEL),
        whole(PIXEL + GAIN, {("ambiguous", 60): [31_250, 1]}),
        whole(PIXEL + GAIN).bits("1"),
        whole(PIXEL + GAIN).hold(1, 5000).reset(),
        whole(PIXEL + GAIN).finish(),
        whole(PIXEL * 3 + GAIN).bits(PIXEL + GAIN).reset(),  # it may be part of a stalled one
    ],
)
def test_nothing_else_is(wire):
    assert wire.chain.plain_bits() == 0


@pytest.mark.parametrize(
    "level, hint", [(None, "right channel"), (0, "low for 30 µs"), (1, "high for 30 µs")]
)
def test_too_many_bits_are_refused_with_the_likely_cause(level, hint, monkeypatch):
    monkeypatch.setattr(chain_module, "MAX_BITS", 100)
    wire = Wire().bits("1" * 50)
    wire = (wire if level is None else wire.hold(level, 3000)).bits("1" * 50)
    with pytest.raises(LedtraceError, match=f"more than 100 bits without a reset.*{hint}"):
        wire.bits("1")


def test_a_stalls_place_and_numbers_and_a_lesser_pause_in_it():
    wire = whole(PIXEL * 2, chip="ws2811").bits("1" * 30).reset(9000).bits("1" * 9)
    *_, (*found, words) = wire.hold(0, 3000).bits("1" * 9).reset().warnings()
    assert found == [causes.STALL, 79_750, 85_000, 1]
    assert words.startswith("the sender stalled for 90 µs after 30 bits of its usual 48,")
    assert (wire.record.has_stalled, wire.record.lengths.counts) == (True, {48: 1, 30: 1})


def test_parts_on_two_sides_of_a_gap_in_the_data_are_no_stall():
    wire = whole(PIXEL * 2, chip="ws2811").bits("1" * 30).reset(9000).finish()
    wire.bits("1" * 5).reset().bits("1" * 18).reset()
    assert not wire.record.has_stalled


def test_noise_takes_the_place_of_other_warnings_and_is_no_frame_in_the_record():
    spans = {("glitch", 4): [31_250, 1], ("t0h", 70): [31_250, 1], ("ambiguous", 60): [31_250, 1]}
    wire = Wire().reset().bits("1" * 5, spans).hold(0, 3000).bits("1" * 5).reset()
    assert [x[:4] for x in wire.warnings()] == [(causes.NOISE, 31_000, 35_250, 1)]
    record = wire.record
    assert (record.noisy_until, record.has_frames, record.last_frame.bits) == (35_250, False, 0)


@pytest.mark.parametrize("count, is_noise", [(15, True), (16, False)])
def test_a_scrap_after_a_high_is_noise_and_16_bits_are_a_frame(count, is_noise):
    wire = Wire().reset().hold(1, 5000).bits("1" * count).reset()
    assert (causes.NOISE in [x[0] for x in wire.warnings()]) == is_noise
    assert whole("1" * count).record.has_frames != is_noise


def with_extra_pulse(wire, at, after):
    """A frame of 48 bits and one more, which rises so many ticks after bit `at`."""
    rises = [wire.now + 125 * bit for bit in range(48)]
    rises = sorted([*rises, rises[at] + after])
    wire.now = rises[-1] + 30
    wire.chain.bits(rises, "0" * 49, wire.now, {})
    return wire.reset()


@pytest.mark.parametrize(
    "at, after, is_stray",
    [
        (20, 60, True),
        (47, 68, True),
        (47, 69, False),
        (47, 1124, False),
        (47, 1125, True),
        (0, -1125, True),
    ],
)
def test_a_pulse_far_off_the_beat_may_be_a_spike(at, after, is_stray):
    found = with_extra_pulse(whole(PIXEL * 2, chip="ws2811"), at, after).warnings()
    assert [x[0] for x in found] == [causes.BIT_COUNT] + [causes.STRAY_PULSE] * is_stray
    assert found[0][1:4] == found[-1][1:4]


def test_not_if_the_sender_makes_a_habit_of_it():
    wire = Wire("ws2811", chips=2).reset()
    for _ in range(4):
        with_extra_pulse(wire, 20, 60)
    assert [x[0] for x in wire.warnings()].count(causes.STRAY_PULSE) == 2


@pytest.mark.parametrize("first_bit, is_noise", [(34_000, False), (34_001, True)])
def test_bad_pulses_before_the_first_that_are_like_bits_are_noise(first_bit, is_noise):
    foresight = NO_FORESIGHT._replace(first_bit=first_bit)
    bad = whole(PIXEL, {("t0h", 70): [31_250, 1]}, chip="ws2811", foresight=foresight)
    assert [x[0].code for x in bad.warnings()] == ["not-this-bus" if is_noise else "timing"]
    assert whole(PIXEL, chip="ws2811", foresight=foresight).warnings() == []
