"""A chip's DOUT, held against DIN."""

import numpy as np
import pytest
from support import formats
from support.decoding import of, stretch_of
from support.signals import OneWire, Signal

import ledtrace
from ledtrace.core.causes import one_wire as causes
from ledtrace.core.causes.one_wire_doubts import EITHER_BIT
from ledtrace.core.events import DecodeWarning, Frame
from ledtrace.core.one_wire.dout import DoutJudge
from ledtrace.core.one_wire.record import ProbeRecord
from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase
from ledtrace.engine.one_wire_pipeline import OneWirePipeline

RATE = 12_000_000
PIXELS = [0x102030, 0x405060, 0x708090]
FRAME_NS = 600_000


def line(frames, bits_behind=0):
    """Each frame is a value and its count of bits, and starts so many bits into its slot."""
    wire = OneWire(lead=0)
    for slot, (value, bits) in enumerate(frames):
        wire.wait(300_000 + slot * FRAME_NS + bits_behind * 1253 - wire.now).send(value, bits)
    return wire.wait(300_000 + len(frames) * FRAME_NS - wire.now).sampled(RATE)


def frame(pixels, gain=None):
    text = "".join(f"{pixel:06x}" for pixel in pixels) + ("" if gain is None else f"{gain:04x}")
    return int(text or "0", 16), 4 * len(text)


def held(din, dout, chip="sm16813ph", pieces=1, end=None):
    """The warnings, and the advice."""
    lines = {
        "DIN": din.lines["DIN"],
        "DOUT": dout if isinstance(dout, tuple) else dout.lines["DIN"],
    }
    whole = stretch_of(Signal(RATE, lines, din.length).cut(0, end or din.length))
    pipeline = OneWirePipeline(configure(chip), Timebase(RATE), whole, ["DIN"])
    events = []
    for piece in whole.split(np.linspace(0, whole.end, pieces + 1).astype(int)[1:-1]):
        pipeline.feed(piece)
        events += pipeline.take()
    pipeline.finish(whole.end)
    events += pipeline.take()
    assert all(event.lane is None for event in events)
    return of(events, "warning"), " ".join(pipeline.advice())


SENT = frame(PIXELS, 0xF840)
RIGHT = frame(PIXELS[1:], 0xF840)
NOTHING = (0, 0)


@pytest.mark.parametrize("pieces", [1, 7, 97])
@pytest.mark.parametrize(
    "came, words",
    [
        ([RIGHT] * 3, None),
        (
            [RIGHT, frame([0x405060, 0x738090], 0xF840), RIGHT],
            "after chip 0, the pixel for chip 2 is #738090, where DIN had #708090",
        ),
        (
            [RIGHT, RIGHT, frame(PIXELS[1:], 0xF040)],
            "gain word is R 15, G 0, B 4, where DIN had R 15, G 8, B 4",
        ),
        ([(RIGHT[0], 63), RIGHT, RIGHT], "has 63 bits, where 64 should"),
        ([RIGHT, frame(PIXELS[2:], 0xF840), RIGHT], "has 40 bits, where 64 should"),
        ([RIGHT, RIGHT, NOTHING], "has 0 bits, where 64 should"),
        ([NOTHING, RIGHT, RIGHT], "has 0 bits, where 64 should"),
    ],
)
def test_each_difference_is_named_once(came, words, pieces):
    found, advice = held(line([SENT] * 3), line(came, 24), pieces=pieces)
    assert [(x.code, words in x.message) for x in found] == [("dout-mismatch", True)] * bool(words)
    assert advice == "DOUT, after 1 chip, was held against DIN in 3 frames."


@pytest.mark.parametrize(
    "chip, sent, level, words",
    [
        ("sm16813ph", SENT, 0, "always low"),
        ("sm16813ph", SENT, 1, "always high"),
        ("ws2812b", frame(PIXELS), 1, "always high"),
        ("ws2812b", frame(PIXELS), 0, None),
    ],
)
def test_a_dout_that_never_moves(chip, sent, level, words):
    found, advice = held(line([sent] * 2), (level, []), chip)
    assert [(x.code, words in x.message) for x in found] == [("stuck-line", True)] * bool(words)
    assert ("right after the last chip" in advice) == (words is None)


def test_only_the_gain_word_comes_out_of_the_last_chip():
    assert held(line([SENT] * 2), line([(0xF840, 16)] * 2, 72))[0] == []
    assert held(line([SENT] * 2), line([(0xF840, 16), NOTHING], 72))[0]


@pytest.mark.parametrize("chip, gain", [("ws2812b", None), ("sm16813ph", 0)])
def test_a_frame_that_ends_before_the_probe_need_not_come_out(chip, gain):
    din = line([frame(PIXELS, gain), frame(PIXELS[:1], gain)])
    assert held(din, line([frame(PIXELS[2:], gain), NOTHING], 48), chip)[0] == []


def test_swapped_probes():
    found, _ = held(line([RIGHT] * 2, 24), line([SENT] * 2))
    assert [warning.cause for warning in found] == [causes.DOUT_FIRST]
    assert "88 bits of a frame of which DIN had only 64" in found[0].message


def test_a_floating_dout_blames_no_chip():
    edges = np.cumsum(np.random.default_rng(1).geometric(0.02, 340)).tolist()
    found, _ = held(line([SENT] * 2), (0, edges))
    assert [warning.cause for warning in found] == [causes.NOISY_DOUT]


@pytest.mark.parametrize("pixel, differs", [(0x708090, False), (0x738090, True)])
def test_a_frame_that_the_capture_ends_soon_after(pixel, differs):
    din, dout = line([frame(PIXELS)]), line([frame([0x405060, pixel])], 24)
    found, _ = held(din, dout, "ws2812b", end=4800)
    assert [warning.code for warning in found] == ["dout-mismatch"] * differs


def test_an_uncertain_frame_proves_nothing():
    found, advice = held(line([(SENT[0], 87)]), line([RIGHT], 24))
    assert ([x.code for x in found], "was not held" in advice) == (["bit-count"], True)


def test_a_cut_frame_whose_last_bit_has_not_come_out_is_not_compared():
    din, dout = line([frame(PIXELS)]), line([(0x4050607080, 40)], 24)
    found, advice = held(din, dout, "ws2812b", end=4800)
    assert (found, "was not held" in advice) == ([], True)


def test_each_probe_is_held_against_the_lane_that_it_repeats(tmp_path):
    other = [0xAAAAAA, 0x123456, 0xF0F0F0, 0x00FF00]
    signals = [
        line([frame(PIXELS)] * 2),
        line([frame(other)] * 2),
        line([frame([0xF0F0F1, 0x00FF00])] * 2, 48),
        line([frame(PIXELS[1:])] * 2, 24),
    ]
    lines = {f"D{n}": signal.lines["DIN"] for n, signal in enumerate(signals)}
    path = formats.sr(Signal(RATE, lines, signals[0].length), tmp_path / "x.sr")
    for roles in ("din=D0+D1", "din=D0+D1,dout=D2+D3"):
        found = of(list(ledtrace.decode(path, "ws2811", map=roles)), "warning")
        assert [(x.lane, x.numbers["chips_before"], x.numbers["chip"]) for x in found] == [
            ("D1", 2, 2)
        ] * 2
    assert not of(list(ledtrace.decode(path, "ws2811", map="din=D0+D1,dout=none")), "warning")


def test_an_inverter_before_the_first_chip_leaves_dout_as_it_is(tmp_path):
    din, dout = line([frame(PIXELS)] * 2), line([frame([0x405060, 0x738090])] * 2, 24)
    lines = {"D0": (1, din.lines["DIN"][1]), "D1": dout.lines["DIN"]}
    path = formats.sr(Signal(RATE, lines, din.length), tmp_path / "x.sr")
    for chip in ("ws2811", None):
        found = ledtrace.check(path, chip, invert=True)["findings"]
        assert [finding["code"] for finding in found] == ["dout-mismatch"]


def sent_frame(start, pixels=("#010101", "#020202"), bits=None):
    return Frame(start, start + 100, list(pixels), bits or 24 * len(pixels), None, None, True, 0)


def judged(came, noise=None):
    judge = DoutJudge(configure("ws2811"), ProbeRecord())
    if noise:
        judge.notice(DecodeWarning.of(causes.NOISE, *noise, {"pulses": 1}))
    judge.compare(sent_frame(1000), came)
    return [(x.cause, x.start, x.end, x.count, x.message[:7]) for x in judge.take()]


@pytest.mark.parametrize(
    "noise, is_noisy", [((0, 1000), 0), ((0, 1001), 1), ((1099, 2000), 1), ((1100, 2000), 0)]
)
def test_only_noise_during_a_frame_spoils_it(noise, is_noisy):
    found = judged([sent_frame(1050, ["#020202"])], noise)
    assert [x[:4] for x in found] == [(causes.NOISY_DOUT, 1000, 1100, 1)] * is_noisy


def test_half_a_pixel_more_than_din_is_still_a_chips_fault():
    assert judged([sent_frame(1000, bits=59)]) == [(causes.DOUT_MISMATCH, 1000, 1100, 1, "on DOUT")]
    assert judged([sent_frame(1000, bits=60)])[0][0] is causes.DOUT_MISMATCH
    assert judged([sent_frame(1000, bits=61)])[0][0] is causes.DOUT_FIRST


def test_a_bit_that_could_be_either_on_dout_proves_no_wrong_pixel():
    came = sent_frame(1050, ["#030202"])
    assert judged([came])
    came.doubt([EITHER_BIT])
    assert not judged([came])
