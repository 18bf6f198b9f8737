"""What `check` says of a board's rows."""

import numpy as np
import pytest
from support import formats
from support.diagnosing import codes, diagnosed, facts_of, words_of
from support.panel import DRIVERS, RATE, Panel, driven_by, random_levels, reloaded, select, walking
from support.signals import Signal

import ledtrace
from ledtrace.output.phrases import scan_lines

US = 1000
ONES = [[1, 0] * 8]


@pytest.fixture
def saved(tmp_path):
    def save(signal, member=1 << 22):
        signal = signal.signal() if isinstance(signal, Panel) else signal
        return formats.sr(signal, tmp_path / "a.sr", 2, member)

    return save


def with_dead(panel, *names, level=0):
    signal = panel.signal()
    return Signal(RATE, signal.lines | dict.fromkeys(names, (level, [])), signal.length)


@pytest.mark.parametrize("kind", DRIVERS)
def test_a_sound_panel_has_its_driver_named_and_no_finding(kind, saved):
    panel, rows = driven_by(kind, "ABCDE")
    path = saved(panel.refresh(random_levels(1, rows, 16, 3), 3, len(kind) % 2, times=3))
    assert diagnosed(path).findings == []
    scan, driver = scan_lines(facts_of(path))
    assert scan.startswith(f"1/{rows} scan") and DRIVERS[kind][0] in driver


@pytest.mark.parametrize(
    "how, rows, dead, level",
    [
        ({}, 8, "A", 0),
        ({}, 8, "B", 1),
        ({"address": "ABCD", "driver": select()}, 4, "C", 0),
        ({"driver": walking(raised=1)}, 4, "A", 0),
        ({"driver": walking(raised=1)}, 24, "C", 0),
        ({"address": "AB", "driver": reloaded(4, data=1)}, 4, "B", 1),
    ],
)
def test_a_dead_row_line(how, rows, dead, level, saved):
    panel = Panel(**how).refresh(random_levels(1, rows, 16, 1), times=3)
    found = diagnosed(saved(with_dead(panel, dead, level=level)), "mbi5026")
    assert (found.verdict, codes(found), found.advice) == ("doubt", ["stuck-line"], [])
    assert f"line {dead} stays {['low', 'high'][level]}" in words_of(found)
    assert "probe" in words_of(found) and "wire" in words_of(found)


def test_a_dead_bank_line(saved):
    panel = Panel(address="ABCDE", **DRIVERS["banked"][3])
    panel.refresh(random_levels(1, 32, 16, 1), times=2)
    assert "line D stays low" in words_of(diagnosed(saved(with_dead(panel, "D"))))
    found = diagnosed(saved(with_dead(panel, "E")))
    assert not found.findings and "does not use E" in words_of(found)


def test_rows_with_a_dead_line_are_drawn_in_place_and_given_no_scan_ratio(saved):
    panel = Panel().refresh(np.ones((1, 8, 16), int), times=3)
    path = saved(with_dead(panel, "B"))
    picture = ledtrace.picture(path, "mbi5026", scale=1)
    assert picture.pixels[:, 0, 0].tolist() == [255, 255, 0, 0] * 2
    assert "B never moves" in picture.notes[0]
    assert "1/4" not in scan_lines(facts_of(path))[0]


@pytest.mark.parametrize("clocks, wanted", [(64, []), (65, ["stuck-line"])])
def test_a_walking_one_may_be_still_to_come(clocks, wanted, saved):
    panel = Panel(driver=walking(raised=1))
    for row in range(clocks):
        panel.show(1 + row, ONES, 2 * US)
    found = diagnosed(saved(panel), "mbi5026")
    assert codes(found) == wanted and "No row is known" in words_of(found)
    with pytest.raises(ledtrace.LedtraceError, match="no row is known"):
        ledtrace.picture(saved(panel))


def test_a_last_line_that_is_still_may_be_unused(saved):
    path = saved(Panel(address="ABCD").refresh(random_levels(1, 8, 16, 1), times=3))
    found = diagnosed(path, "mbi5026")
    assert not found.findings
    assert "D never moved" in words_of(found) and "16 rows, does not use D" in words_of(found)
    assert "D never moves" in ledtrace.picture(path).notes[0]


@pytest.mark.parametrize("rows, wanted", [([0, 2, 0], []), ([0, 2, 0, 2], ["stuck-line"])])
def test_a_line_that_was_only_set_up_accuses_no_other(rows, wanted, saved):
    panel = Panel(address="AB")
    for row in rows:
        panel.show(row, ONES, 2 * US)
    assert codes(diagnosed(saved(panel), "mbi5026")) == wanted


def scanned(lit_us, turns=24, bits=lambda turn: ONES, **how):
    panel = Panel(address="ABCD", **how)
    for turn in range(turns):
        panel.show(turn % 4, bits(turn), lit_us(turn) * US)
    return panel


@pytest.mark.parametrize("member", [1 << 22, 3000])
@pytest.mark.parametrize("how", [{}, {"driver": walking()}])
def test_rows_that_are_held_lit_are_named_with_their_times(how, member, saved, monkeypatch):
    monkeypatch.setattr("ledtrace.diagnosis.light.overstays._BATCH_SLOTS", 40)
    panel = scanned(lambda turn: {9: 900, 38: 2100, 79: 700}.get(turn, 100), 100, **how)
    (found,) = diagnosed(saved(panel, member), "mbi5026").findings
    assert (found.code, found.grade, found.count) == ("flicker", "fail", 3)
    assert "row 1 for 800 µs too long at" in found.message
    assert "row 2 for 2 ms too long" in found.message and "row 3 for 600 µs" in found.message


def test_only_the_first_overstays_are_listed(saved):
    panel = scanned(lambda turn: 600 if turn % 21 == 10 else 10, 21 * 10)
    (found,) = diagnosed(saved(panel), "mbi5026").findings
    assert found.count == 10 and found.message.count("too long") == 8
    assert found.message.endswith("and 2 more times")


@pytest.mark.parametrize(
    "usual, long, turns, wanted",
    [
        (100, 601, [9], True),
        (100, 599, [9], False),
        (400, 1201, [9], True),
        (400, 1199, [9], False),
        (100, 2000, [0], False),  # before the scan began
        (100, 2000, [23], False),
        (100, 2000, [8, 9], False),  # a slower scan
        (100, 2000, [1, 5, 9, 13, 17, 21], False),  # a brighter row
    ],
)
def test_what_is_too_long(usual, long, turns, wanted, saved):
    panel = scanned(lambda turn: long if turn in turns else usual)
    assert codes(diagnosed(saved(panel), "mbi5026")) == ["flicker"] * wanted


def test_a_pause_that_may_be_dark_is_no_overstay(saved):
    def lit_us(turn):
        return 2000 if turn == 9 else 100

    blanked = scanned(lit_us, bits=lambda turn: [[0] * 16] if turn == 9 else [[1] * 16])
    assert codes(diagnosed(saved(blanked, 500), "mbi5026")) == []
    without_oe = ["CLK", "SDI", "LE", *"ABCD"]
    assert codes(diagnosed(saved(scanned(lit_us).signal().only(without_oe)), "mbi5026")) == []
    selected = scanned(lit_us, driver=select()).signal().only(without_oe)
    assert codes(diagnosed(saved(selected), "mbi5026")) == ["flicker"]


@pytest.mark.parametrize("by_plane", [False, True])
def test_long_bit_planes_are_no_overstays(by_plane, saved):
    panel = Panel(address="AB").refresh(random_levels(1, 4, 16, 11), 11, by_plane, times=2)
    signal = panel.signal()
    for end in (0.55, 0.8, 1):
        assert diagnosed(saved(signal.cut(0, int(end * signal.length))), "mbi5026").findings == []


@pytest.mark.parametrize("hertz, wanted", [(46, False), (44, True), (1.3, True), (1.2, False)])
def test_a_slow_refresh(hertz, wanted, saved):
    panel = Panel(address="AB")
    for turn in range(12):
        panel.show(turn % 4, ONES, 243 * US)
    signal = panel.signal()  # 1,000 refreshes a second, to be slowed down
    found = diagnosed(
        saved(Signal(int(RATE * hertz / 1000), signal.lines, signal.length)), "mbi5026"
    )
    assert codes(found) == ["flicker"] * wanted
    assert not wanted or f"only {hertz} Hz" in words_of(found)
