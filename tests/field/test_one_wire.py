"""One-wire signals from the field, with the answers that their stimuli give."""

import pytest
from support.decoding import codes, of
from support.places import outside

from ledtrace.engine.decoding import Decoding
from ledtrace.engine.job import Job
from ledtrace.readers import open_capture
from ledtrace.survey.one_wire import identify
from ledtrace.survey.opening import Opening

SIX = ["#ff0000", "#00ff00", "#0000ff", "#123456", "#a5c33c", "#808080"]
GAIN = {"r": 15, "g": 8, "b": 4, "reserved": 0}


class Run:
    def __init__(self, name, chip="ws2812b", **options):
        self.notes = []
        path = str(outside(f"one-wire/{name}.sr"))
        self.decoding = Decoding(path, Job.of(chip, **options), self.notes.append)
        self.events = [event for batch in self.decoding.batches() for event in batch]
        self.frames, self.codes = of(self.events, "frame"), set(codes(self.events))
        self.pixels = [frame.pixels for frame in self.frames]
        self.advice = " ".join(self.decoding.advice())


def facts(name):
    return identify(Opening(open_capture(str(outside(f"one-wire/{name}.sr")), None), []))


def fits(name):
    return {chip.id: count for chip, count in facts(name).fits}


@pytest.mark.parametrize(
    "name, pixels, warned",
    [
        ("ones_580ns", [SIX] * 2, set()),
        ("zeros_417ns_at_5MHz", [SIX] * 2, set()),
        ("ones_612ns", [SIX[1:]] * 2, set()),
        ("ten_times_slow", [SIX] * 2, {"timing"}),
        ("reset_60us", [SIX] * 4, set()),
        ("spi_with_clock", [SIX] * 3, set()),
    ],
)
def test_pixels_with_no_option(name, pixels, warned):
    run = Run(name)
    assert (run.pixels, run.codes) == (pixels, warned)
    assert all(frame.certain for frame in run.frames)
    assert ("280 µs" in run.advice) == (name == "reset_60us")


def test_long_first_bit():
    run = Run("long_first_bit")
    assert run.pixels == [["#008000", "#000000", "#000000"]] * 2
    warnings = [(w.code, w.start, w.count) for w in of(run.events, "warning")]
    assert warnings == [("timing", frame.start, 1) for frame in run.frames]


def test_one_long_frame():
    run = Run("one_long_frame")
    assert (codes(run.events), run.decoding.pipeline.records[0].chips) == (["bit-count"], 6)
    assert [frame.certain for frame in run.frames] == [True, False, True]


def test_inverted():
    run = Run("inverted")
    assert "give --invert" in of(run.events, "warning")[0].message
    assert not any(frame.certain for frame in run.frames)
    assert facts("inverted").inverted
    run = Run("inverted", invert=True)
    assert (run.pixels, run.codes) == ([SIX] * 3, set())


def test_the_bus_is_on_mosi():
    assert Run("spi_with_clock").decoding.lanes() == ["MOSI"]
    assert facts("spi_with_clock").lines == [0]


def test_no_reset():
    (frame,) = Run("no_reset", "sm16813ph").frames
    assert (frame.pixels, frame.gain) == (SIX, GAIN)
    assert fits("no_reset")["sm16813ph"] == 6


def test_padded():
    run = Run("padded", "sm16813ph", chips=6)
    assert [(frame.pixels, frame.gain) for frame in run.frames] == [(SIX, GAIN)] * 2
    assert run.codes == {"bit-count"}


def test_ends_in_stall():
    run = Run("ends_in_stall", "sm16813ph", chips=3)
    assert (run.frames[-1].gain, run.codes) == (None, {"cut-off"})


@pytest.mark.parametrize("chips, first_chip", [(3, 1), (None, None)])
def test_starts_16_bits_in(chips, first_chip):
    run = Run("starts_16_bits_in", "sm16813ph", chips=chips)
    assert (run.pixels[0], run.frames[0].first_chip) == (["#405060", "#708090"], first_chip)
    assert run.codes == {"cut-off"}


def test_lost_lows():
    warned = Run("lost_lows_at_4MHz", "sm16813ph").codes
    assert "sample-rate" in warned and "timing" not in warned


def test_dout():
    run = Run("dout", "sm16813ph")
    assert "chips count from the probe" in run.advice and not run.codes


def test_din_and_dout():
    run = Run("din_and_dout", "sm16813ph")
    assert (run.decoding.lanes(), run.pixels) == (["D0"], [SIX] * 2)
    assert "D1 repeats D0 less one pixel" in " ".join(run.notes)


def test_sm16824e():
    assert [(frame.pixels, frame.gain) for frame in Run("sm16824e", "sm16824e").events] == [
        (
            [
                "#" + bytes([16 * i + f, 255 - 3 * i, 37 * i + 64 * f, 200 - 9 * i]).hex()
                for i in range(3)
            ],
            {"r": 15 - f, "g": 8, "b": 4 + f, "w": 10},
        )
        for f in range(3)
    ]
    assert fits("sm16824e").items() >= {"sm16824e": 3, "sm16813ph": 4}.items()


def test_sm16825e():
    def pixel(i, f):
        channels = 0x1234 * (i + 1) + f, 0xFFFF - 300 * i, 256 * i + f, 0x8001 + i, 255 * (i + 1)
        return "#" + "".join(f"{value:04x}" for value in channels)

    assert [(frame.pixels, frame.gain) for frame in Run("sm16825e", "sm16825e").events] == [
        ([pixel(i, f) for i in range(4)], {"r": 31 - f, "g": 17, "b": 4 + f, "w": 10, "y": 1})
        for f in range(3)
    ]


def test_sm16714p():
    pixels = ["#ff000000", "#00ff0000", "#0000ff00", "#000000ff"]
    events = Run("sm16714p", "sm16714p").events
    assert [(e.pixels, e.gain) for e in events] == [(pixels, dict.fromkeys("rgbw", 15))] * 2
    assert fits("sm16714p") == {"sm16714p": 4}
