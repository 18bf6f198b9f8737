import pytest
from support.decoding import chunked
from support.signals import OneWire

from ledtrace.core.one_wire.layout import display_rgb
from ledtrace.core.wording import gain_levels

RGBW = {"r": 1, "g": 2, "b": 3, "w": 4}
FIVE = "00001 00010 00011 00100 00101"


def frame(chip, pixel, gain, **options):
    bits = gain.replace(" ", "")
    wire = OneWire().send(int(pixel, 16), 4 * len(pixel)).send(int(bits or "0", 2), len(bits))
    (found,) = chunked(wire.wait(250_000).sampled(24_000_000), chip, **options)
    return found


@pytest.mark.parametrize(
    "chip, sent, gain, colour, levels",
    [
        ("sm16824e", "11223344", "0001 0010 0011 0100", "#11223344", RGBW),
        ("sm16804eb", "11223344", "0001 0010 0011 0100", "#11223344", RGBW),
        ("sm16714p", "11223344", FIVE[:-6], "#11223344", RGBW),
        ("sm16825e", "0123" * 5, FIVE + " 00 11111", "#" + "0123" * 5, RGBW | {"y": 5}),
        ("sk6812rgbw", "11223344", "", "#22113344", None),
    ],
)
def test_each_layout(chip, sent, gain, colour, levels):
    found = frame(chip, sent, gain)
    assert (found.pixels, found.gain, found.current_ma) == ([colour], levels, None)


def test_five_channels_in_another_order_and_in_standby():
    found = frame("sm16825e", "1a1b2a2b3a3b4a4b5a5b", FIVE + " 10 11111", order="YWBGR")
    assert found.pixels == ["#5a5b4a4b3a3b2a2b1a1b"]
    assert gain_levels(found.gain, None) == "R 1, G 2, B 3, W 4, Y 5, in standby"


@pytest.mark.parametrize(
    "pixel, shown",
    [
        ("#123456", (0x12, 0x34, 0x56)),
        ("#fefd80", (254, 253, 128)),
        ("#10f00020", (0x30, 0xFF, 0x20)),
        ("#ffff8080000000000000", (255, 128, 0)),
        ("#0000000000000000ffff", (255, 191, 102)),
    ],
)
def test_a_pixel_on_a_screen(pixel, shown):
    assert display_rgb(pixel) == shown
