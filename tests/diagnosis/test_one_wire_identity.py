"""What `info` says of a one-wire bus."""

import pytest
from support import formats
from support.signals import OneWire

from ledtrace.diagnosis.identity.one_wire import sentences
from ledtrace.engine.decoding import Decoding
from ledtrace.engine.job import Job

NO_GAIN = ("Note", "an sm16813ph would lack its gain word in such frames")


def said(wire, folder, name="D0"):
    path = formats.sr(wire.sampled(100_000_000).only({name: "DIN"}), folder / "x.sr")
    decoding = Decoding(str(path), Job.of(None), print)
    return list(sentences(decoding.capture, decoding.survey))


def test_varied_frames(tmp_path):
    chain = "4 chips (ws2811, ws2812b, sm16703p) or 3 chips (sk6812rgbw)"
    assert said(OneWire().frame([0x123456] * 4), tmp_path) == [
        ("Bits", "pulses of 300 ns for a 0 and 900 ns for a 1"),
        ("Chain", f"frames of 96 bits, which is {chain}"),
        NO_GAIN,
    ]


@pytest.mark.parametrize("pixel, words", [(0, "300 ns for a 0"), (0xFFFFFF, "900 ns for a 1")])
def test_one_width(pixel, words, tmp_path):
    assert said(OneWire().frame([pixel]), tmp_path)[0] == ("Bits", "pulses of " + words)


def test_a_length_that_fits_nothing_on_a_chips_output(tmp_path):
    assert said(OneWire().send(0x1234567, 25).wait(300_000), tmp_path, "DOUT")[1:] == [
        ("Chain", "frames of 25 bits, which is no whole number of any known chip"),
        ("Note", "the channel is named as a chip's output, so chips count from the probe"),
    ]


def test_a_cut_frame_proves_no_missing_gain(tmp_path):
    note = "no frame has a reset on both sides, so the chain may be longer"
    assert said(OneWire(lead=500).frame([0x123456] * 3), tmp_path)[2:] == [("Note", note)]
