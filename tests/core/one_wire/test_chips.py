"""The chip table, against the datasheets."""

import pytest

from ledtrace.core.chips import find_chip
from ledtrace.core.chips import one_wire as table

NARROW = {"t0h": (200, 400), "t1h": (800, 1000), "t0l": 800, "t1l": 200, "bit-period": 1200}
FAMILY = {"t0h": (100, 650), "t1h": (450, 2150)}


def limits_of(chip):
    return {x.measure: (x.min_ns, x.max_ns) if x.max_ns else x.min_ns for x in chip.limits}


@pytest.mark.parametrize(
    "name, bits, resets, input_high, limits",
    [
        ("sm16813ph", (24, 16), (200, 0), 0.7, NARROW),
        ("sm16703p", (24, 0), (200, 0), 0.7, NARROW),
        ("ws2811", (24, 0), (50, 280), 0.55, FAMILY),
        (
            "ws2812b",
            (24, 0),
            (50, 280),
            0.63,
            {"t0h": (200, 500), "t1h": (580, 1600), "t0l": 580, "t1l": 200},
        ),
        ("sk6812rgbw", (32, 0), (80, 0), 0.68, {"t0h": (150, 450), "t1h": (450, 1000)}),
        ("sm16823e", (24, 16), (200, 0), 0, FAMILY),
        ("sm16803pb", (24, 16), (200, 0), 0, FAMILY),
        ("sm16824e", (32, 16), (200, 0), 0, FAMILY),
        ("sm16804eb", (32, 16), (200, 0), 0, FAMILY),
        ("sm16714p", (32, 20), (200, 0), 0, FAMILY),
        ("sm16825e", (80, 32), (200, 0), 0, FAMILY),
    ],
)
def test_each_row(name, bits, resets, input_high, limits):
    chip = find_chip(name)
    assert ((chip.pixel_bits, chip.gain_bits), (chip.reset_us, chip.recent_reset_us)) == (
        bits,
        resets,
    )
    assert (chip.input_high, limits_of(chip)) == (input_high, limits)
    assert chip.safe_zero_ns == (450 if name.startswith("ws") else 0)
    assert chip.has_slow_mode == (name == "ws2811")
    assert (limits_of(chip.with_family_limits()), limits_of(chip)) == (FAMILY, limits)


@pytest.mark.parametrize(
    "name, rows",
    [
        ("ws2811", [(220, 380, 580, 1000, 580, 580, 0), (100, 650, 450, 2150, 0, 0, 0)]),
        (
            "ws2812b",
            [
                (200, 500, 750, 1050, 750, 200, 1100),
                (220, 380, 750, 1600, 750, 220, 650),
                (220, 380, 580, 1000, 580, 580, 0),
            ],
        ),
        ("sk6812rgbw", [(150, 450, 450, 750, 0, 0, 0), (200, 400, 600, 1000, 0, 0, 0)]),
    ],
)
def test_each_revision(name, rows):
    revisions = find_chip(name).revisions
    assert [(*x.t0h_ns, *x.t1h_ns, x.t0l_ns, x.t1l_ns, x.period_ns) for x in revisions] == rows


def test_what_holds_for_the_whole_family():
    assert (table.GLITCH_NS, table.PAUSE_NS, table.COARSEST_NS) == (100, 20_000, 200)
    assert (table.SAFE_ZERO_NS, table.SAFE_ONE_NS, table.SLOW_PERIOD_NS) == (450, 604, 2000)


@pytest.mark.parametrize("bits, chips", [(16, 0), (40, 1), (88, 3), (72, 0), (89, 0)])
def test_the_chain_that_a_frame_fits(bits, chips):
    assert find_chip("sm16813ph").chain_length(bits) == chips
