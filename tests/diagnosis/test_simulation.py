"""Each principle of the verdict, as a property of invented shift-bus boards."""

import os

import pytest
from support.shift_simulation.judge import trial
from support.shift_simulation.kinds import KINDS

# Of each kind. LEDTRACE_EXAMPLES is 120 by default.
SEEDS = range(max(int(os.environ.get("LEDTRACE_EXAMPLES", "120")) // 20, 1))
FOR_THE_FIRMWARE = {"bit-count", "early-latch", "extra-clocks", "mode-every-latch", "spi-mode"}


@pytest.fixture(scope="module")
def trials(tmp_path_factory):
    folder, done = tmp_path_factory.mktemp("boards"), {}

    def of(*kinds):
        for kind in kinds:
            if kind not in done:
                done[kind] = [trial(kind, seed, folder) for seed in SEEDS]
        return [tried for kind in kinds for tried in done[kind]]

    return of


@pytest.mark.parametrize("kind", KINDS)
def test_no_confident_wrong_answer_no_false_alarm_and_no_plain_fault_missed(kind, trials):
    for tried in trials(kind):
        assert (tried.wrong, tried.alarm, tried.missed) == ("", "", ""), str(tried.board)


def test_every_line_is_accounted_for(trials):
    """A second chain that no --map left out gets no pass, unless it is just like the first."""
    for tried in trials("second_chain"):
        is_alike = tried.board.style == "recipe" and not tried.board.faults
        assert is_alike or tried.result["verdict"] != "pass", str(tried.board)


def test_no_rival_wiring_passes_a_board_that_ran_no_test(trials):
    for tried in trials("dark_latch"):
        assert tried.result["verdict"] in ("unchecked", "asks"), str(tried.board)


def test_leds_that_fail_together_are_one_finding(trials):
    tried_all = trials("supply_late", "supply_lost", "supply_dips", "supply_sags", "power_lost")
    healthy = [tried for tried in tried_all if not tried.board.faults]
    for tried in healthy:
        assert "fault" not in tried.codes and tried.codes.count("supply") <= 1, str(tried.board)
    assert sum("supply" in tried.codes for tried in healthy) > len(healthy) / 2


def test_an_led_that_comes_and_goes_alone_is_named(trials):
    for tried in trials("loose_contact"):
        assert tried.codes == ["fault"], str(tried.board)


def test_the_model_must_fit_before_the_firmware_is_blamed(trials):
    for tried in trials("floating_le", "floating_clk", "other_bus"):
        assert tried.result["verdict"] not in ("pass", "fail"), str(tried.board)
        if "not-this-bus" in tried.codes:
            assert set(tried.codes) <= {"not-this-bus", "cut-off"}, str(tried.board)


def test_what_repeats_is_what_the_sender_meant(trials):
    for tried in trials("spare_clock"):
        assert tried.result["verdict"] not in ("fail", "doubt"), str(tried.board)
    for tried in trials("word_short"):
        assert tried.result["verdict"] == "fail" and FOR_THE_FIRMWARE & set(tried.codes)


def test_margins_count(trials):
    """A probe that lags by under a sample makes no LED faulty."""
    for tried in trials("skewed"):
        assert tried.board.faults or tried.result["verdict"] != "fail", str(tried.board)
