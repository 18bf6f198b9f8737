import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.decoding import chunked, codes, of
from support.signals import OneWire, Signal

from ledtrace import LedtraceError
from ledtrace.core.chips import MAX_BITS

PIXELS = [0x112233, 0xFF0080, 0x00A55A]
COLOURS = ["#112233", "#ff0080", "#00a55a"]
GAIN = {"r": 15, "g": 1, "b": 10, "reserved": 0}


def run(wire, chip="sm16813ph", rate=24_000_000, **options):
    events = chunked(wire.sampled(rate), chip, **options)
    return of(events, "frame"), codes(events)


@given(
    st.lists(
        st.tuples(st.lists(st.integers(0, 2**24 - 1), max_size=3), st.integers(0, 65535)),
        min_size=1,
        max_size=3,
    ),
    st.integers(5, 200),
    st.floats(0, 0.99),
    st.tuples(st.integers(200, 400), st.integers(800, 1000), st.integers(1200, 20000)),
)
def test_anything_within_the_datasheet_decodes_without_a_warning(frames, mhz, phase, timing):
    wire = OneWire(200_000, *timing)
    for pixels, gain in frames:
        wire.frame(pixels, gain, reset=200_000)
    events = chunked(wire.sampled(mhz * 10**6, phase), "sm16813ph")
    assert [
        (e.pixels, "{r:x}{g:x}{b:x}{reserved:x}".format(**e.gain), e.complete) for e in events
    ] == [([f"#{pixel:06x}" for pixel in pixels], f"{gain:04x}", True) for pixels, gain in frames]


@pytest.mark.parametrize(
    "chip, options, word, colour, gain",
    [
        ("ws2811", {}, None, "#112233", None),
        ("WS2812B", {}, None, "#221133", None),
        ("ws2812b", {"order": "brg"}, None, "#223311", None),
        ("sm16823e", {}, 0xF1A0, "#112233", GAIN),
        ("sm16803pb", {}, 0x0F1A, "#112233", GAIN),
    ],
)
def test_relatives_get_looser_limits_and_no_current(chip, options, word, colour, gain):
    (frame,), warned = run(OneWire(t0h=480).frame([0x112233], word), chip, **options)
    assert (frame.pixels, frame.gain, frame.current_ma, warned) == ([colour], gain, None, [])


def test_four_colours():
    (frame,), _ = run(OneWire().send(0x11223344, 32).wait(60_000), "ws2812b", order="GRBW")
    assert frame.pixels == ["#22113344"]


def test_a_60_us_gap_is_a_reset_only_for_some():
    wire = OneWire().frame(PIXELS, reset=60_000).frame(PIXELS)
    assert [len(frame.pixels) for frame in run(wire, "ws2811")[0]] == [3, 3]
    assert [len(frame.pixels) for frame in run(wire, reset_us=50)[0]] == [3, 3]
    frames, warned = run(wire)
    assert (len(frames[0].pixels), sorted(warned)) == (6, ["long-low", "missing-gain"])


def test_the_threshold_and_inversion_are_options():
    signal = OneWire(t0h=700, t1h=1100).frame(PIXELS).sampled(24_000_000)
    signal.lines["DIN"] = (1, signal.lines["DIN"][1])
    assert chunked(signal, "ws2811", threshold_ns=900, invert=True)[0].pixels == COLOURS
    assert "idle-high" in codes(chunked(signal, "ws2811"))


@pytest.mark.parametrize(
    "lost, chips, pixels, first_chip, warned",
    [
        (0, None, COLOURS, None, []),
        (5, None, COLOURS[1:], None, ["cut-off"]),
        (5, 3, COLOURS[1:], 1, ["cut-off"]),
        (24, 3, COLOURS[1:], 1, []),
        (70, None, [], None, ["cut-off"]),
    ],
)
def test_a_first_frame_is_aligned_from_its_end(lost, chips, pixels, first_chip, warned):
    wire = OneWire(lead=500).send(0x112233_FF0080_00A55A_F1A0, 88 - lost).wait(250_000)
    (frame,), found = run(wire, chips=chips)
    assert (frame.pixels, frame.gain, frame.complete) == (pixels, GAIN, False)
    assert (frame.first_chip, found) == (first_chip, warned)


def test_sixteen_bits_at_the_very_end_are_a_gain_word_only_where_they_can_be():
    def last(wire):
        frames, warned = run(wire)
        assert not frames[-1].complete
        return frames[-1].gain, warned

    assert last(OneWire().frame(PIXELS, 0).frame(PIXELS, 0xF1A0, reset=0)) == (GAIN, [])
    assert last(OneWire().frame(PIXELS, 0).frame(PIXELS[:1], 0xF1A0, reset=0)) == (
        None,
        ["cut-off"],
    )
    assert last(OneWire().frame(PIXELS, 0xF1A0, reset=0)) == (GAIN, ["cut-off"])
    assert last(OneWire().frame(PIXELS, 0xF1A0, reset=50_000)) == (GAIN, [])


def test_a_frame_for_another_chain_length():
    assert run(OneWire().frame(PIXELS, 0), chips=4)[1] == ["chain-length"]


def test_glitches_of_both_levels_are_dropped():
    wire = OneWire().pulse(430, 40).pulse(430, 150).pulse(40, 160).send(0, 23).frame([], 0xF1A0)
    (frame,), warned = run(wire, rate=100_000_000)
    assert (frame.pixels, frame.gain, warned) == (["#800000"], GAIN, ["glitch"])


def test_a_line_left_high_at_the_end_is_no_bit():
    frames, warned = run(OneWire().frame(PIXELS, 0).set("DIN", 1).wait(100_000))
    assert ([frame.bits for frame in frames], warned) == ([88], ["idle-high"])


def test_a_line_that_never_resets_is_refused_with_the_likely_cause():
    edges = [tick + step for tick in range(10, 12 * MAX_BITS + 40, 12) for step in (0, 3)]
    edges = [tick + 600 * (tick > 1000) for tick in edges]
    with pytest.raises(LedtraceError, match="2,000,000 bits without a reset.*low for 60.9 µs"):
        chunked(Signal(10_000_000, {"DIN": (0, edges)}, edges[-1] + 1), "sm16813ph")


def cut(wire, lost):
    """The capture starts just before bit `lost`."""
    signal = wire.sampled(24_000_000)
    return signal.cut(signal.lines["DIN"][1][2 * lost] - 3, signal.length)


@pytest.mark.parametrize("lost", range(1, 72, 5))
@pytest.mark.parametrize("gain", [0xF1A0, None])
def test_later_frames_show_whether_a_cut_frame_ends_in_a_gain_word(lost, gain):
    events = chunked(cut(OneWire().frame(PIXELS, gain).frame(PIXELS, gain), lost), "sm16813ph")
    first = of(events, "frame")[0]
    if gain or lost % 24 != 8:  # else it has the very shape that the chip wants
        assert (first.pixels, first.gain) == (COLOURS[-(-lost // 24) :], gain and GAIN)
    assert ("missing-gain" in codes(events)) == (gain is None)


@pytest.mark.parametrize("bits", [40, 48])
def test_a_capture_that_ends_in_a_stall_has_no_gain_word_and_misses_none(bits):
    frames, found = run(OneWire().frame(PIXELS, 0).send(0, bits).wait(60_000))
    assert (frames[-1].gain, found) == (None, ["cut-off"])


def test_padding_is_told_from_a_pixel_too_many_by_its_zeros():
    (frame,), warned = run(OneWire().frame(PIXELS + [0xF1A000]), chips=3)
    assert (frame.pixels, frame.gain, warned) == (COLOURS, GAIN, ["bit-count"])
    (frame,), warned = run(OneWire().frame(PIXELS + [0xF1A001]), chips=3)
    assert (len(frame.pixels), frame.gain, warned) == (4, None, ["missing-gain"])


@pytest.mark.parametrize(
    "wire, rate, missing",
    [
        (OneWire().frame(PIXELS, 0), 24_000_000, None),
        (OneWire(lead=500).send(0, 5).frame(PIXELS, 0), 24_000_000, None),
        (OneWire().frame(PIXELS, 0), 4_000_000, "5 MHz"),
        (OneWire().send(0, 1).frame(PIXELS, 0), 24_000_000, "length"),
        (OneWire().frame(PIXELS, 0, reset=60_000), 24_000_000, "past the frame's end"),
        (OneWire(lead=500).frame(PIXELS, 0, reset=0), 24_000_000, "before the frame"),
        (OneWire().frame(PIXELS, reset=30_000).frame([], 0), 24_000_000, "long low"),
    ],
)
def test_a_frame_is_certain_or_says_what_is_missing(wire, rate, missing):
    (frame,), _ = run(wire, rate=rate)
    assert frame.certain == (missing is None) == ("reason" not in frame.as_dict())
    assert missing is None or missing in frame.reason
