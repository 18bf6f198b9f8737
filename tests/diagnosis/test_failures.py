"""The tally of failed LED tests."""

from support.led_tests import fault, mask

from ledtrace.core.causes.shift_doubts import HURRIED, NO_WITNESS, OE_UNPROBED, SUPPLY
from ledtrace.diagnosis import failures as module
from ledtrace.diagnosis.failures import Failures

OPEN = (0, None, "open")


def told(seen):
    return seen.start, seen.count, seen.doubts


def test_each_failure_goes_by_its_doubts():
    failures = Failures(8)
    for place, doubts in {9: [], 10: [NO_WITNESS], 11: [HURRIED], 20: [SUPPLY["open"]]}.items():
        failures.add(fault(place, place, doubts=doubts), 2)
    failures.add(fault(5, 21, doubts=[SUPPLY["open"], HURRIED]), 3)
    failed = failures.masks[OPEN]
    assert (failed.certain, failed.suspect, failed.with_chip) == (
        mask(9, 10),
        mask(11),
        mask(20, 21),
    )
    assert failed.alone == mask(9, 10, 11)
    assert [place for _, place in failures.of_leds] == [9, 10, 11]
    assert told(failures.of_chips[0, "open"]) == (5, 5, (SUPPLY["open"],))


def test_an_led_has_its_first_time_and_its_fewest_doubts():
    failures = Failures(8)
    for start, doubts in (
        (50, [HURRIED, OE_UNPROBED]),
        (20, [HURRIED, NO_WITNESS]),
        (70, [OE_UNPROBED]),
    ):
        failures.add(fault(start, 3, "short", 2, doubts, lane=1), 1)
    assert told(failures.of_leds[(1, 2, "short"), 3]) == (20, 3, (HURRIED,))


def test_further_leds_share_one_tally(monkeypatch):
    assert module.MOST_DETAILED == 4096
    monkeypatch.setattr(module, "MOST_DETAILED", 2)
    failures = Failures(8)
    for start, place in enumerate([1, 2, 3, 4, 1]):
        failures.add(fault(start, place), 1)
    assert (told(failures.of_leds[OPEN, 1]), told(failures.further)) == ((0, 2, ()), (2, 2, ()))
