"""Groups of LEDs that can have changed at one moment."""

from types import SimpleNamespace

import pytest

from ledtrace.diagnosis.outage_signs import changing_together


def began(name, passed, failed, place=0):
    """Each fails for long, and ceases at a time of its own."""
    last = 100 + 10 * ord(name)
    fields = {"before": passed, "first": failed, "last": last, "after": last + 1}
    return SimpleNamespace(name=name, place=place, **fields)


def together(spells):
    return "".join(sorted({spell.name for spell in changing_together(spells)}))


@pytest.mark.parametrize(
    "windows, expected",
    [
        ([(0, 5), (0, 20), (0, 21), (8, 9)], "abc"),
        ([(0, 5), (4, 9), (5, 9)], ""),
        ([(0, 5), (4, 9), (4, 9)], "abc"),
        ([(0, 2), (3, 9), (4, 9), (5, 9)], "bcd"),
        ([(0, 5), (0, 5), (0, 5), (6, 9), (6, 9)], "abc"),
    ],
)
def test_three_whose_windows_share_a_moment(windows, expected):
    spells = [began(name, *window) for name, window in zip("abcde", windows, strict=False)]
    assert together(spells) == expected
