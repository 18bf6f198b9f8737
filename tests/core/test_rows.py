"""Row drivers at the level of words: A is 1, B is 2, C is 4, D is 8 and E is 16."""

import pytest

from ledtrace.core.rows import (
    BINARY,
    NO_ROW,
    SELECT,
    SEVERAL_ROWS,
    SHIFT,
    RowDriver,
    RowFollower,
    binary_driver,
    describe_driver,
    walking_register,
)
from ledtrace.core.rows_finder import RowFinder
from ledtrace.core.rows_watch import RowWatch


def clocked(bits, data=4, held=0):
    """The words that shift these bits in, with A as the clock."""
    return [held | data * int(bit) | clock for bit in bits for clock in (0, 1, 0)]


def told(target, steps, lights=True):
    """Each step is a word, or the words on the way to one, and is then latched and lit."""
    for turn, step in enumerate(steps):
        tick = 10_000 * turn
        for place, word in enumerate([step] if isinstance(step, int) else step):
            target.move(tick + place, word)
        target.latch(tick + 2000, lights)
        target.light(tick + 3000, True)
        target.light(tick + 9000, False)
    return 10_000 * len(steps)


def found(steps, lines=3, asked=None, first=0, lights=True):
    finder = RowFinder(lines, first, False, 0, asked)
    tick = told(finder, steps, lights)
    finder.latch(tick, lights)
    return finder.driver(tick)


def shift(lines=3, active=1, **register):
    return RowDriver(SHIFT, lines, active, walking_register(0, 2)._replace(**register), True)


def row_after(driver, words):
    follower = RowFollower(driver, 0)
    for word in words:
        follower.move(word)
    return follower.row()


@pytest.mark.parametrize(
    "register, bits, row",
    [
        ({}, "000", NO_ROW),
        ({}, "100", 2),
        ({}, "10010", 1),
        ({}, "1" + "0" * 255, 255),
        ({}, "1" + "0" * 256, NO_ROW),
        ({"length": 3}, "1000", NO_ROW),
        ({"length": 3}, "1001", 0),
        ({"length": 3}, "101", SEVERAL_ROWS),
        ({"length": 3, "lag": 1}, "0011", 0),
        ({"length": 3, "lag": 1}, "1000", 2),
        ({"data": None}, "100", NO_ROW),
    ],
)
def test_a_register_lights_the_row_that_holds_the_one(register, bits, row):
    assert row_after(shift(style="", **register), clocked(bits)) == row


def test_banks_count_in_eights_and_the_gate_blanks():
    driver = shift(5, style="banked", data=1, length=8, bank=(3, 4), gate=2)
    words = clocked("00000100", data=2, held=4)
    assert row_after(driver, words) == NO_ROW
    assert [row_after(driver, [*words, bank]) for bank in (0, 8, 16, 24)] == [2, 10, 18, 26]
    assert row_after(driver, [*clocked("0" * 8), 8]) == NO_ROW


@pytest.mark.parametrize("active, words", [(1, [0, 1, 4, 5]), (0, [7, 6, 3, 2])])
def test_select_lines(active, words):
    driver = RowDriver(SELECT, 3, active, None, True)
    assert [row_after(driver, [word]) for word in words] == [NO_ROW, 0, 2, SEVERAL_ROWS]


@pytest.mark.parametrize(
    "driver, text",
    [
        (binary_driver(3), "a binary address (A+B+C+D+E)"),
        (RowDriver(SELECT, 5, 0, None, True), "select lines (A+B+C+D+E, active low)"),
        (shift(style="walking", data=None), "a walking shift register (clock A)"),
        (shift(style="reloaded", bank=(3,)), "a reloaded shift register (clock A, data C)"),
        (shift(style="banked", bank=(3, 4)), "a banked shift register (clock A, data C, bank D+E)"),
    ],
)
def test_a_driver_in_words(driver, text):
    assert describe_driver(driver, "ABCDE") == text


@pytest.mark.parametrize(
    "steps, lines, kind, proved",
    [
        ([0], 3, BINARY, False),
        ([0, 1], 3, BINARY, True),
        ([0, 4], 3, BINARY, False),  # only a register's data may have moved
        ([0, 2, 6], 3, BINARY, True),
        ([1, 2], 3, BINARY, False),
        ([1, 2, 3], 3, BINARY, True),
        ([1, 0], 1, BINARY, True),
        ([1, 2, 4], 3, SELECT, True),
        ([6, 5, 3], 3, SELECT, True),
        ([1, 2, 1], 3, BINARY, False),
        ([1, 2, 1, 2], 3, SELECT, True),
        ([1, 2, 1, 2], 2, SELECT, False),  # they may as well be active low
        ([1, [0, 2], [0, 1], [0, 2]], 2, SELECT, True),
        ([1, 2, 0, 8] * 2, 4, SELECT, True),  # with a dead line
        ([1, 2, 4, 1, 2, 4, 1, 3], 3, SELECT, True),
        ([1, 2, 4, 1, 2, 4, 3], 3, BINARY, True),
        ([0, 1, 2] * 3, 2, BINARY, True),
        ([0, 1, 2, 3, 4], 3, BINARY, True),
    ],
)
def test_what_the_words_shown_prove(steps, lines, kind, proved):
    driver = found(steps, lines, first=steps[0])
    assert (driver.kind, driver.proved) == (kind, proved)


def test_outputs_may_be_cleared_before_select_lines_are_set_up():
    assert not found([0, 1], lights=False).proved
    assert found([0, 6, 5, 3], lights=False) == RowDriver(SELECT, 3, 0, None, True)


def reloads(rows, size, extra=0, **how):
    sent = ["".join(str(int(n == row)) for n in reversed(range(size))) for row in rows]
    return [clocked(bits + bits[-1] * extra, **how) for bits in sent]


@pytest.mark.parametrize(
    "steps, wanted",
    [
        ([clocked(bit) for bit in "100"], shift(style="walking")),
        ([clocked(bit) for bit in "1010"], shift(style="walking")),
        ([clocked(bit) for bit in "0111"], shift(active=0, style="walking")),
        ([clocked("0" * 32)] + [clocked(bit) for bit in "01111"], shift(active=0, style="walking")),
        ([clocked(bits) for bits in ["10", "00", "00", "00"]], shift(style="walking")),
        (reloads(range(3), 5), shift(style="reloaded", length=5)),
        (reloads(range(3), 9), shift(style="reloaded", length=9)),
        (reloads(range(3), 8, extra=1), shift(style="reloaded", length=8, lag=1)),
        (reloads(range(3), 16, extra=1), shift(style="reloaded", length=16, lag=1)),
        (reloads(range(3), 32, extra=1), shift(style="reloaded", length=32, lag=1)),
        (reloads(range(2, 5), 7), shift(style="reloaded", length=7)),
    ],
)
def test_registers(steps, wanted):
    assert found(steps) == wanted


def test_the_lines_after_a_register_of_eight():
    def register(steps):
        return found(steps, 5).register[-2:] + found(steps, 5).register[:1]

    assert register(reloads(range(4), 8)) == ((3, 4), None, "reloaded")
    assert register(reloads(range(4), 8, held=16)) == ((3,), None, "reloaded")
    moving = reloads([6, 7], 8) + reloads([0, 1], 8, held=8)
    assert register(moving) == ((3, 4), None, "banked")
    gated = [[*step, 16] for step in reloads(range(4), 8, data=2, held=4 | 16)]
    assert register(gated) == ((3, 4), 2, "banked")


def test_what_is_no_register():
    walk = [clocked(bit) for bit in "1000"]
    assert found(walk[:2]) == binary_driver(3, proved=False)
    assert not found(walk[:2], asked=SHIFT).proved
    assert found([*walk, clocked("00")]).kind == SHIFT
    assert found([*walk[:3], clocked("00")]).kind == BINARY  # too uneven
    assert found([*walk * 2, walk[0], [0, 1]]).kind == SHIFT
    assert found([*walk * 2, [0, 1]]).kind == BINARY  # the clock does not rest
    assert found([*walk[:3], 4, 0, 4]).kind == SHIFT
    assert found([*walk[:3], 4, 0, 4, 0]).kind == BINARY  # it seldom pulses
    assert found([[*step, 2 * (n % 2)] for n, step in enumerate(walk)]).kind == BINARY


def test_a_register_whose_one_has_not_come_is_not_proved():
    for bits, style in (("0", "walking"), ("00", "reloaded")):
        assert found([clocked(bits)] * 4) == shift(style=style, data=None)._replace(proved=False)


def test_what_the_user_asks_for_needs_no_proof():
    assert found([1, 2, 4], asked=BINARY) == binary_driver(3)
    assert found([6], asked=SELECT) == RowDriver(SELECT, 3, 0, None, True)
    assert found([clocked(bit) for bit in "1000"], asked=SELECT).kind == SELECT


@pytest.mark.parametrize("turns, row", [(24, 1), (25, 0)])
def test_a_watch_keeps_to_a_driver_once_it_has_settled(turns, row):
    watch = RowWatch(3, 0, False, 0)
    tick = told(watch, ([1, 2, 4] * 9)[:turns])
    assert watch.row(tick) == (turns - 1) % 3 and watch.driver.kind == SELECT
    watch.move(tick, 3)
    assert watch.row(tick) is None
    told(watch, [3, 1] * 6)
    assert watch.row(tick) == row


def test_a_watch_names_the_row_as_soon_as_it_is_lit():
    watch = RowWatch(2, 0, False, 0)
    tick = told(watch, [0])
    watch.move(tick, 1)
    watch.latch(tick + 1, True)
    assert watch.row(tick + 1) is None
    watch.light(tick + 2, True)
    assert watch.row(tick + 2) == 1


@pytest.mark.parametrize(
    "places, apart",
    [
        ([60] * 8, False),
        ([20, 40, 60, 80], True),
        ([20, 40, 60, 62], False),
        ([20, 40, 60, 9, 91], False),
        ([11, 40, 60, 89], True),
        ([20] + [40, 60, 80] + [60] * 4, True),
        ([20] + [40, 60, 80] + [60] * 5, False),
    ],
)
def test_rows_that_run_apart_from_the_latches(places, apart):
    watch = RowWatch(1, 0, True, 0)
    watch.latch(0, True)
    for turn, place in enumerate(places):
        watch.move(100 * turn + place, 1)
        watch.move(100 * turn + 99, 0)
        watch.latch(100 * turn + 100, True)
    assert watch.runs_apart() is apart


def test_a_finder_keeps_one_showing_for_each_row_and_the_last_80():
    finder = RowFinder(2, 0, False, 0, None)
    finder.latch(told(finder, [1, [], [], [3, 2], []]), True)
    assert [tuple(x) for x in finder.showings] == [([0, 1], [1, 0]), ([1, 3, 2], [0, 1])]
    told(finder, [1, 2] * 50)
    assert len(finder.showings) == 80


def test_the_word_shown_is_the_one_lit_longest_and_the_rest_lead_to_the_next():
    finder = RowFinder(3, 7, True, 0, None)
    finder.latch(500, True)
    for tick, word in [(510, 3), (530, 0), (535, 5)]:
        finder.move(tick, word)
    finder.latch(540, True)
    finder.light(541, False)
    finder.move(900, 6)
    finder.light(901, True)
    finder.latch(903, True)
    assert [x.step for x in finder.showings] == [[7, 3], [3, 0, 5, 6]]


@pytest.mark.parametrize("first_off, turn", [(5, 1), (50, NO_ROW)])
def test_select_lines_may_be_off_for_longer_than_on_but_not_at_first(first_off, turn):
    finder = RowFinder(3, 0, True, 0, None)
    finder.latch(0, True)
    finder.move(first_off, 2)
    finder.move(first_off + 10, 0)
    finder.latch(first_off + 40, True)
    assert finder.showings[0].turns[1] == turn


def test_noise_between_two_latches_is_not_all_kept():
    finder = RowFinder(2, 0, False, 0, None)
    finder.latch(told(finder, [[1, 2] * 600, [3]]), True)
    assert len(finder.showings[0].step) == 1024


def test_a_line_raised_around_the_clock_is_not_the_clock():
    steps = [[1, 1 | bit, 3 | bit, 1 | bit, bit] for bit in (4, 0, 0, 0)]
    assert found(steps).register[1:3] == (1, 2)


def test_a_watch_takes_up_the_register_from_what_went_before():
    watch = RowWatch(3, 0, False, 0)
    assert watch.row(told(watch, [clocked(bit) for bit in "1" + "0" * 255])) is None
    watch = RowWatch(3, 0, False, 0)
    assert watch.row(told(watch, [clocked(bit) for bit in "1" + "0" * 63])) == 63


def test_a_watch_names_no_row_while_none_is_selected():
    watch = RowWatch(3, 0, False, 0)
    tick = told(watch, [1, 2, 4, 1])
    assert watch.row(tick) == 0
    watch.move(tick, 0)
    assert watch.row(tick) is None
