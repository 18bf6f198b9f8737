"""What the one-wire stack shows while it learns, and in a host that never signals the end."""

import pytest
from support import formats
from support.goldens import Golden
from support.signals import OneWire
from support.sigrok import in_dsview, in_pysigrok, stack_for


@pytest.fixture
def shown(tmp_path):
    def texts(wire, name, bottom=(), decoder="sm16813", **top):
        path = formats.sr(wire.sampled(24_000_000), tmp_path / "x.sr")
        stack = [("led_rz", {"din": "DIN", **dict(bottom)}), ("sm16813", top)]
        annotations = in_dsview(path, stack, silent_end=True).annotations
        return [a.texts[0] for a in annotations if (a.decoder, a.name) == (decoder, name)]

    return texts


def test_bits_wait_until_the_threshold_is_known(shown):
    wire = OneWire(t0h=250, t1h=500).frame([0xFFFFFF, 0xFFFFFF, 0xFF00FF])
    assert shown(wire, "pixel", chip="ws2811") == [
        "Chip 0: #ffffff",
        "Chip 1: #ffffff",
        "Chip 2: #ff00ff",
    ]


def test_pixels_that_cannot_wait_are_marked(shown):
    wire = OneWire(t0h=250, t1h=500).frame([0xFFFFFF]).frame([0xFF00FF])
    first, second = shown(wire, "pixel", chip="ws2812b")
    assert "not certain" in first and second == "Chip 0: #00ffff"


def test_only_the_pixel_with_an_ambiguous_bit_is_marked(shown):
    wire = OneWire().send(0x0F0F0F, 24).pulse(600, 650).send(0, 23).frame([0])
    marks = ["not certain" in text for text in shown(wire, "pixel", chip="ws2811")]
    assert marks == [False, True, False]


def test_a_stored_threshold_of_600_wins_and_is_objected_to(shown):
    wire = OneWire(t0h=208, t1h=500).frame([0xFF00FF])
    assert shown(wire, "pixel", {"threshold_ns": 600}, chip="ws2811") == ["Chip 0: #000000"]
    (text,) = shown(wire, "warning", {"threshold_ns": 600}, "led_rz", chip="ws2811")
    assert "reads both as 0" in text


def test_a_triggered_capture_that_ends_inside_its_frame(shown):
    (text,) = shown(OneWire(lead=10_000).send(0x123456, 24).send(0, 3), "pixel")
    assert text.startswith("Chip 0?: #123456 (not certain")


def test_a_first_frame_that_was_counted_wrongly_is_drawn_again(shown):
    texts = shown(OneWire(lead=10_000).send(0x7, 4).frame([0x123456], 0), "pixel")
    assert [text[:16] for text in texts] == ["Chip 0?: #712345", "Chip 0?: #123456"]


def test_the_gain_word_of_a_known_chain_needs_no_pause(shown):
    (text,) = shown(OneWire().frame([0x123456], 0xF1A0, reset=0), "tail", chips=1)
    assert text.startswith("0xF1A0")


def test_warnings_need_no_reset(shown):
    (text,) = shown(OneWire(t0h=500, period=1400).frame([0x123456], 0, reset=30_000), "warning")
    assert text.startswith("timing")
    inverted = OneWire().frame([0x123456], 0).frame([0x123456], 0)
    assert "invert" in shown(inverted, "warning", {"invert": "yes"})[0]


def test_channels_of_16_bits():
    golden = Golden("sm16825e_healthy")
    recorder = in_pysigrok(golden.path, stack_for(golden))
    texts = {a.name: a.texts[0] for a in reversed(recorder.annotations)}
    assert (texts["red"], texts["yellow"]) == ("Red 4660 (0x1234)", "Yellow 23300 (0x5b04)")
    assert texts["gain"].endswith(": R 31, G 25, B 19, W 13, Y 7")
    assert recorder.binary["sm16813"].hex().startswith("12342468369c48d05b04")
