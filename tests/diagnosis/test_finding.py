"""Lists and names in a finding's words."""

import pytest

from ledtrace.core.causes import leds
from ledtrace.core.chips import find_chip
from ledtrace.core.wording import capitalised
from ledtrace.diagnosis.finding import any_of, listed, numbered, on_lane


@pytest.mark.parametrize(
    "count, text",
    [
        (0, ""),
        (1, "0"),
        (2, "0 and 1"),
        (7, "0, 1, 2, 3, 4, 5 and 6"),
        (8, "0, 1, 2, 3, 4, 5 and 2 more"),
    ],
)
def test_a_list(count, text):
    assert listed(range(count)) == text


def test_names():
    assert (numbered("chip", [2]), numbered("chip", [0, 1])) == ("chip 2", "chips 0 and 1")
    assert (on_lane(None), on_lane("R1")) == ("", " on lane R1")
    assert (capitalised("on SDO"), capitalised("")) == ("On SDO", "")
    assert any_of(map(find_chip, ["dm13c", "shift"])) == "DM13C or plain register"


def test_only_noise_all_through_hides_everything():
    rows = [row for row in vars(leds).values() if hasattr(row, "hides_all")]
    assert [row for row in rows if row.hides_all] == [leds.NO_STEADY_BURST]
    assert leds.UNSHOWN_BURST.seen({"clocks": 13, "width": 8}).startswith("a burst of 13 clocks")
