"""Simulated signs and panels of the kinds that people ask for help with."""

import pytest
from support.diagnosing import codes, diagnosed, facts_of, words_of
from support.places import outside
from support.png import read_png

import ledtrace
from ledtrace.output.commands import command_lines
from ledtrace.output.phrases import scan_lines

PLAIN = ["hub75.sr", "hub75_32x16.sr", "free_running_clock.sr", "without_init.sr"]


def matches_its_picture(name, **options):
    wanted = read_png(outside(name.split(".")[0] + ".png").read_bytes())[:, :, :3]
    found = ledtrace.picture(outside(name), scale=1, linear=True, **options)
    return found.pixels == pytest.approx(wanted, abs=25)


@pytest.mark.parametrize("style, rows", [("walking", 16), ("reloaded", 16), ("banked", 32)])
def test_shifted_rows(style, rows):
    name = f"{style}_rows.sr"
    scan, driver = scan_lines(facts_of(outside(name)))
    assert scan.startswith(f"1/{rows} scan") and f"{style} shift register" in driver
    assert matches_its_picture(name) and not diagnosed(outside(name)).findings


def test_select_lines():
    found = ledtrace.check(outside("select_lines.sr"), "se13c")["findings"]
    assert sorted((x["code"], x["row"], x["chip"], x["output"], x["kind"]) for x in found) == [
        ("fault", 2, 0, 3, "open"),
        ("fault", 2, 0, 9, "short"),
    ]


@pytest.mark.parametrize(
    "name, fold", [("folded_64x32.sr", "1:64,0:64"), ("folded_80x40.sr", "0:8r,1:8")]
)
def test_folded_panels(name, fold):
    assert matches_its_picture(name, fold=fold)
    assert f"--fold {fold} " in ledtrace.picture(outside(name)).notes[0]


def test_a_dead_b_line():
    found = diagnosed(outside("dead_b_line.sr"))
    assert (found.verdict, codes(found)) == ("doubt", ["stuck-line"])
    assert "line B stays low" in words_of(found)


def test_a_dead_e_line():
    found = diagnosed(outside("dead_e_line.sr"))
    assert not found.findings and "a panel of 32 rows, does not use E" in words_of(found)


@pytest.mark.parametrize("chip", [None, "mbi5026", "sm16237"])
def test_a_spare_clock_at_start_up(chip):
    assert diagnosed(outside("spare_clock_at_start.sr"), chip).verdict not in ("fail", "doubt")


def test_rows_that_overstay():
    (found,) = diagnosed(outside("oe_overstays.sr")).findings
    assert (found.code, found.count) == ("flicker", 3)
    assert all(f"row {row} for 1.5 ms too long" in found.message for row in (4, 5, 1))


def test_a_slow_scan():
    assert codes(diagnosed(outside("slow_scan.sr"))) == ["flicker"]


@pytest.mark.parametrize("chip", [None, "sm16237"])
def test_a_receiver_card(chip):
    path = outside("memory_chip.sr")
    facts = facts_of(path, chip)
    assert diagnosed(path, chip).verdict == "unchecked"
    assert (facts.chips, facts.counts["mode"], scan_lines(facts)) == (8, 0, [])
    latches = [x for x in ledtrace.decode(path, "sm16237") if x.type == "latch"]
    assert [x.le_clocks for x in latches[:10]] == [3, 11, 14, 5, 5, 5, 5, 5, 1, 1]
    assert command_lines(facts)
    with pytest.raises(ledtrace.LedtraceError, match="own PWM memory"):
        ledtrace.picture(path, chip)


def test_a_real_panel_with_its_own_memory():
    found = diagnosed(outside("64x64_50fps.sr"))
    assert found.verdict != "fail" and "own PWM memory" in words_of(found)


def test_names_behind_a_prefix():
    assert matches_its_picture("prefixed_names.vcd")


@pytest.mark.parametrize("name", PLAIN)
def test_plain_panels_gain_no_finding_and_no_fold(name):
    assert not {"flicker", "stuck-line"} & set(codes(diagnosed(outside(name))))
    assert not any("--fold" in note for note in ledtrace.picture(outside(name)).notes)
