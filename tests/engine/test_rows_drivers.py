"""Every kind of row driver, found from the signals: in batch, and an edge at a time."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import formats
from support.decoding import codes, of, stretch_of
from support.panel import DRIVERS, Panel, driven_by, random_levels, reloaded, select, walking
from support.signals import ShiftBus, Signal

import ledtrace
from ledtrace.core.rows import (
    BINARY,
    NO_ROW,
    SELECT,
    SHIFT,
    RowDriver,
    RowFollower,
    RowRegister,
    driver_name,
)
from ledtrace.core.rows_watch import RowWatch
from ledtrace.engine.rows import find_rows, ghost_spans
from ledtrace.engine.true_rows import TrueRows
from ledtrace.survey.rows import find_row_driver
from ledtrace.survey.rows_track import ChunkedRowDriver, joined_tracks, words_of


@st.composite
def scans(draw):
    """A driver's kind, its signal from any moment on, and the row of each latch in that."""
    kind, planes = draw(st.sampled_from(list(DRIVERS))), draw(st.integers(1, 3))
    panel, rows = driven_by(kind, unit=draw(st.sampled_from([1500, 9000])))
    levels = random_levels(1, rows, 8, planes, draw(st.integers(0, 9)))
    signal = panel.refresh(levels, planes, draw(st.booleans()), times=4).signal()
    if draw(st.booleans()):
        signal = signal.only([name for name in signal.lines if name != "OE"])
    signal = signal.cut(int(draw(st.floats(0, 0.25)) * signal.length), signal.length)
    return kind, signal, panel.shown[-len(stretch_of(signal).le_rises()) :]


def watched(signal, asked=None):
    """What a RowWatch says halfway through the time after each latch's row is chosen."""
    stretch = stretch_of(signal)
    words = words_of(stretch.levels["row"], stretch.edges["row"])
    is_lit = not stretch.levels.get("oe", [0])[0]
    watch = RowWatch(len(stretch.edges["row"]), int(words.rows[0]), is_lit, 0, asked)
    rises = stretch.le_rises().tolist()
    moves = words.ticks.tolist()
    # The panels choose a row after its latch, so it is asked for just after the last move.
    asks = [
        max([rise + 2] + [tick for tick in moves if rise <= tick < later]) + 5
        for rise, later in zip(rises, [*rises[1:], signal.length])
    ]
    edges = [(tick, 0, word) for tick, word in zip(moves, words.rows[1:].tolist())]
    edges += [(x, 1, not signal.level("OE", x)) for x in signal.lines.get("OE", (0, []))[1]]
    edges += [(tick, 2, True) for tick in rises] + [(tick, 3, None) for tick in asks]
    rows = []
    for tick, kind, value in sorted(edges):
        if kind == 3:
            rows.append(watch.row(tick))
        else:
            (watch.move, watch.light, watch.latch)[kind](tick, value)
    return rows


@settings(max_examples=50)
@given(scan=scans(), step=st.integers(200, 5000))
def test_each_latch_has_its_true_row_or_none_until_that_is_known(scan, step):
    kind, signal, shown = scan
    whole = stretch_of(signal)
    driver = find_row_driver(whole, None)
    assert driver_name(driver) == DRIVERS[kind][0]
    true_rows = TrueRows(driver)
    pieces = whole.split(np.arange(step, signal.length, step))
    track = joined_tracks([true_rows.follow(piece).rows for piece in pieces])
    rows = find_rows(whole._replace(rows=track), None).shown[whole.levels["le"][0] :: 2].tolist()
    unknown = next(place for place, row in enumerate(rows) if row != NO_ROW)
    assert rows[unknown:] == shown[unknown:]
    if kind.startswith("walking"):
        assert unknown <= shown.index(0, 3)
    else:
        assert unknown <= 3


@settings(max_examples=50)
@given(scan=scans())
def test_a_host_that_cannot_look_ahead_names_the_true_row_or_none(scan):
    _, signal, shown = scan
    rows = watched(signal)
    assert [(row, true) for row, true in zip(rows, shown) if row not in (None, true)] == []
    assert None not in rows[len(rows) // 2 :]


@given(
    driver=st.sampled_from(
        [
            RowDriver(BINARY, 4, 1, None, True),
            RowDriver(SELECT, 4, 1, None, True),
            RowDriver(SELECT, 4, 0, None, True),
            RowDriver(SHIFT, 4, 1, RowRegister("", 0, None, None, 0, (), None), False),
            RowDriver(SHIFT, 4, 1, RowRegister("", 0, 2, None, 0, (), None), True),
            RowDriver(SHIFT, 4, 0, RowRegister("", 1, 0, 3, 1, (), None), True),
            RowDriver(SHIFT, 4, 1, RowRegister("", 0, 1, 2, 0, (2, 3), None), True),
            RowDriver(SHIFT, 4, 1, RowRegister("", 0, 1, 2, 0, (3,), 2), True),
        ]
    ),
    words=st.lists(st.integers(0, 15), min_size=2, max_size=60),
    step=st.integers(1, 30),
)
def test_both_forms_of_a_driver_agree_on_any_signal(driver, words, step):
    follower, wanted = RowFollower(driver, words[0]), []
    for word in words:
        follower.move(word)
        wanted.append(follower.row())
    bits = np.array(words)[:, None] >> np.arange(4) & 1
    lines = {f"ROW{n}": (bits[0, n], np.flatnonzero(np.diff(bits[:, n])) + 1) for n in range(4)}
    chunks = ChunkedRowDriver(driver)
    pieces = stretch_of(Signal(1, lines, len(words))).split(np.arange(step, len(words), step))
    track = joined_tracks([chunks.follow(x.levels["row"], x.edges["row"]) for x in pieces])
    assert track.at(np.arange(len(words))).tolist() == wanted


def decoded(signal, folder, chip="mbi5026", member=1 << 22, **options):
    return list(ledtrace.decode(formats.sr(signal, folder / "a.sr", 2, member), chip, **options))


@pytest.mark.parametrize("kind", DRIVERS)
def test_a_sound_panel_has_its_rows_and_no_warning(kind, tmp_path):
    panel, rows = driven_by(kind, "ABCDE")
    events = decoded(panel.refresh(random_levels(1, rows, 16, 2), 2, times=3).signal(), tmp_path)
    assert [latch.row for latch in of(events, "latch")] == panel.shown
    assert codes(events) == []


@pytest.mark.parametrize("kind", DRIVERS)
def test_power_up_noise_does_not_choose_the_driver(kind):
    panel, rows = driven_by(kind)
    at_rest = dict(panel.levels)
    panel.noise(1500)
    for name, level in at_rest.items():
        panel.set(name, level)
    signal = panel.refresh(random_levels(1, rows, 16, 1), times=30 // rows + 2).signal()
    stretch = stretch_of(signal)
    stretch = TrueRows(find_row_driver(stretch, None)).follow(stretch)
    assert find_rows(stretch, None).shown[-2 * rows :: 2].tolist() == list(range(rows))


@pytest.mark.parametrize("shown_first", [0, 1])
def test_a_scan_that_begins_after_the_opening_is_still_followed(shown_first):
    panel = Panel(driver=walking(raised=1))
    for row in list(range(1, 9))[: 8 * shown_first]:
        panel.show(row, [[1] * 16], 2000)
    start = int(panel.now / 100)
    signal = panel.refresh(random_levels(1, 9, 16, 1), times=2).signal()
    opening, rest = stretch_of(signal.only(RENAMED)).split(np.array([start]))
    true_rows = TrueRows(find_row_driver(opening, None))
    assert not true_rows.driver.proved
    assert set(true_rows.follow(opening).rows.rows) == {NO_ROW if shown_first else 0}
    assert find_rows(true_rows.follow(rest), None).shown[::2].tolist() == list(range(9)) * 2


RENAMED = {
    "CLK": "CLK",
    "SDI": "SDI",
    "LE": "LE",
    "OE": "OE",
    "ROW0": "A",
    "ROW1": "B",
    "ROW2": "C",
}


def test_the_user_can_say_which_driver_it_is(tmp_path):
    panel = Panel(driver=select())
    signal = panel.refresh(random_levels(1, 3, 16, 1), times=3).signal()
    for asked, rows in [(None, [0, 1, 2]), ("select", [0, 1, 2]), ("binary", [1, 2, 4])]:
        events = decoded(signal, tmp_path, row_driver=asked)
        assert [latch.row for latch in of(events, "latch")] == rows * 3
        assert watched(signal.only(RENAMED), asked)[-3:] == rows
    with pytest.raises(ledtrace.LedtraceError, match="needs the row lines"):
        decoded(signal.only(["CLK", "SDI", "LE"]), tmp_path, row_driver="shift")


def test_a_register_that_is_clocked_unevenly_must_be_asked_for():
    panel = Panel(driver=walking())
    for turn in range(24):  # it skips a row every other time
        row = [0, 1, 3, 4, 6, 7][turn % 6]
        if row in (3, 6):
            panel.put(2, 0).pulse(0)
        panel.show(row, [[1] * 8], 2000)
    stretch = stretch_of(panel.signal().only(RENAMED))
    stretch = TrueRows(find_row_driver(stretch, "shift")).follow(stretch)
    assert find_rows(stretch, None).shown[::2].tolist() == panel.shown


def test_a_dark_row_0_does_not_turn_an_address_into_select_lines():
    levels = np.zeros((1, 3, 16), int)
    levels[0, 2, 5] = 1
    signal = Panel(address=("ROW0", "ROW1")).refresh(levels, times=5).signal()
    assert find_row_driver(stretch_of(signal), None).kind == BINARY


def test_a_floating_row_line_is_no_clock():
    panel, random = Panel(address=("ROW0", "ROW1", "ROW2")), np.random.default_rng(0)
    for turn in range(40):
        for _ in range(random.choice([1, 1, 1, 1, 1, 2])):
            panel.pulse(2)
        panel.show(turn % 4, [[1] * 8], 2000)
    assert find_row_driver(stretch_of(panel.signal()), None).kind == BINARY


def ghosts(panel):
    stretch = stretch_of(panel.signal().only(RENAMED))
    stretch = TrueRows(find_row_driver(stretch, None)).follow(stretch)
    return set(ghost_spans(stretch, 1)[1].tolist())


def test_only_a_change_of_the_true_row_is_a_ghost():
    def busy(early):
        panel = Panel(driver=walking(raised=1))
        for turn in range(12):
            panel.send([[1] * 8]).set("LE", 1).wait(200).set("LE", 0)
            panel.put(1, 1).put(2, int(turn % 4 == 0))
            if early:
                panel.set("OE", 0).wait(700)
            panel.put(0, 1).set("OE", 0).put(0, 0).put(1, 0).wait(5000).set("OE", 1)
        return panel

    assert ghosts(busy(early=False)) == set()
    assert ghosts(busy(early=True)) == {7}


@pytest.mark.parametrize("overlap, wanted", [(0, set()), (600, {7})])
def test_select_lines_may_do_the_blanking_but_must_not_overlap(overlap, wanted):
    panel = Panel().set("OE", 0)
    for row in [0, 1, 2] * 4:
        before = (row - 1) % 3
        if not overlap:
            panel.put(before, 0)
        panel.send([[1] * 8]).set("LE", 1).set(panel.address[row], 1)
        panel.wait(overlap + 100).set(panel.address[before], 0).set("LE", 0).wait(9000)
    assert ghosts(panel) == wanted


@pytest.mark.parametrize("rest, left_high, wanted", [(9, None, 0), (2, None, 1), (9, "SDI", 1)])
def test_lines_that_fall_as_power_goes_are_no_ghost(rest, left_high, wanted):
    panel = Panel().refresh(np.ones((1, 8, 8), int), times=2).set("OE", 0).wait(300)
    for name in ["B", "SDI", "A", "C"]:
        panel.set(name, int(name == left_high)).wait(300)
    panel.set("OE", 1).wait(200).set("OE", 0)
    assert len(ghosts(panel.wait(rest * 4000))) == wanted


def test_rows_that_are_off_at_their_latch_and_lit_briefly_are_still_named():
    panel = Panel(address=("ROW0", "ROW1", "ROW2", "ROW3"))
    for row in [0, 1, 2, 3] * 3:
        panel.send([[1] * 32]).set("LE", 1).wait(200).set("LE", 0).put(row, 1).wait(900).put(row, 0)
    signal = panel.signal()
    stretch = stretch_of(signal.only([name for name in signal.lines if name != "OE"]))
    stretch = TrueRows(find_row_driver(stretch, None)).follow(stretch)
    assert find_rows(stretch, None).shown[::2].tolist() == [0, 1, 2, 3] * 3


@pytest.mark.parametrize("drive, first", [(walking(), 3), (reloaded(5), 0), (select(), 0)])
def test_a_fault_is_in_its_true_row_and_never_in_a_guessed_one(drive, first, tmp_path):
    bus = ShiftBus(16)
    rows = Panel(address="ABCDE", driver=drive)
    for turn in range(first, 17):
        rows.now = bus.set("OE", 1).now
        drive(rows, turn % 5)
        rows.shown.append(turn % 5)
        bus.broken["open"] = 1 << 6 if turn % 5 == 3 else 0
        bus.now = rows.now
        bus.set("OE", 0).show(0xFFFF)
    rows.now = bus.now
    lines = bus.sampled(10**8).lines | rows.sampled(10**8).only(list("ABCDE")).lines
    events = decoded(Signal(10**8, lines, int(bus.now / 10)), tmp_path, "dm13c", chips=1)
    found = [(x.row, x.output, x.certain) for x in of(events, "fault")]
    assert found == [(None, 6, False) if first else (3, 6, True), (3, 6, True), (3, 6, True)]
