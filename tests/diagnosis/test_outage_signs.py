"""Groups of LEDs that can have changed at one moment."""

from types import SimpleNamespace

import pytest

from ledtrace.core.timing import FOREVER, LONG_AGO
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


@pytest.mark.parametrize("groups, is_found", [(16, True), (17, False)])
def test_an_led_that_never_passed_is_held_against_the_largest_groups(groups, is_found):
    def group(number, size):
        start = 10 * number
        fields = {"before": start, "first": start + 1, "last": start + 1, "after": start + 2}
        return [SimpleNamespace(name="a", place=0, **fields) for _ in range(size)]

    # Each of the larger outages gives two groups: as it begins, and as it ceases.
    spells = [spell for number in range(1, (groups + 1) // 2) for spell in group(number, 4)]
    never = SimpleNamespace(name="z", place=0, before=LONG_AGO, first=1, last=1, after=FOREVER)
    assert together([*group(0, 3), *spells, never]) == ("az" if is_found else "a")
