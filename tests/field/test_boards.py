"""What `check` says of boards from the field that it once got wrong."""

import pytest
from support.diagnosing import codes, diagnosed, words_of
from support.places import outside

from ledtrace.cli.main import main


def checked(name, chip=None, **options):
    return diagnosed(outside(name), chip, **options)


def test_a_spike_on_another_lane():
    diagnosis = checked("spike_on_other_lane.sr", "ws2812b", map="din=A+B")
    assert diagnosis.verdict == "fail" and diagnosis.findings[0].message.startswith("On lane B")


def test_lanes_of_one_name():
    diagnosis = checked("lanes_of_one_name.sr", "dm13c", map="sdi=1+5,sdo=4+6")
    assert diagnosis.checked[0].startswith("32 of 64 LEDs")


def test_one_ring_excuses_no_later_miscount():
    diagnosis = checked("one_ring.sr", "dm13c", chips=2)
    first = diagnosis.findings[0]
    assert (diagnosis.verdict, first.code, first.count) == ("fail", "bit-count", 10)


@pytest.mark.parametrize(
    "name, chip, time", [("switched_off.sr", "se13c", 163e-6), ("late_supply.sr", "dm11c", 45e-6)]
)
@pytest.mark.parametrize("is_named", [True, False])
def test_power_that_is_lost_or_late(name, chip, time, is_named):
    diagnosis = checked(name, chip if is_named else None)
    assert (diagnosis.verdict, codes(diagnosis)) == ("doubt", ["supply"])
    assert diagnosis.findings[0].time == pytest.approx(time, abs=1e-6)


def test_unused_outputs():
    words = ["check", str(outside("unused_outputs.sr")), "--chip=se13c", "--unused=1:14-15"]
    assert checked("unused_outputs.sr", "se13c", unused="1:14-15").verdict == "pass"
    assert main([*words, "--fail-on=untested"]) == 0
    assert "--unused" in checked("unused_outputs.sr", "se13c").findings[0].cure


def test_a_floating_le():
    diagnosis = checked("floating_le.sr", "dm13c")
    assert (diagnosis.verdict, codes(diagnosis)) == ("doubt", ["not-this-bus"])
    assert "firmware" not in words_of(diagnosis)


def test_a_simulation_that_stopped_dumping():
    diagnosis = checked("dumpoff.vcd", "dm13c")
    assert (diagnosis.verdict, codes(diagnosis)) == ("doubt", ["data-gap"])


def test_a_spare_clock_at_the_start():
    assert checked("spare_clock_at_start.sr").verdict not in ("fail", "doubt")


@pytest.mark.parametrize("chip", [None, "sm16237", "mbi5026"])
def test_chips_with_their_own_memory_get_no_verdict(chip):
    diagnosis = checked("memory_chip.sr", chip)
    assert diagnosis.verdict == "unchecked" and set(codes(diagnosis)) <= {"cut-off"}
