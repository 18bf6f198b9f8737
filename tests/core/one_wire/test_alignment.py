"""How a frame is aligned, by what the line did on each side of it."""

import pytest

from ledtrace.core.causes import one_wire as causes
from ledtrace.core.causes.one_wire import Cut, Unless
from ledtrace.core.causes.one_wire_doubts import (
    COARSE,
    EITHER_BIT,
    FEW_HIGHS,
    MISCOUNTED,
    NO_END,
    NO_START,
    PAUSED,
    WAS_HIGH,
)
from ledtrace.core.one_wire.certainty import pixel_doubt
from ledtrace.core.one_wire.frames import Foresight, Framer
from ledtrace.core.one_wire.record import OneWireRecord
from ledtrace.core.settings import configure
from ledtrace.core.timing import FOREVER as RESET

NO_START, NO_END, MISCOUNTED = (
    NO_START,
    NO_END,
    MISCOUNTED,
)
COUNT = causes.BIT_COUNT


def framer(given=None, learnt=None, usual=None, several=False, chip="sm16813ph"):
    record = OneWireRecord()
    record.assume_chips(given or learnt)
    foresight = Foresight({usual: 1} if usual else {}, None, several or bool(usual), 0)
    return Framer(configure(chip, chips=given), record, foresight), record


@pytest.mark.parametrize(
    "bits, lead, rest, known, shape, said, doubt",
    [
        # No reset before it. The shape is the bits skipped, the pixels, and whether there is gain.
        (70, 2999, RESET, {"given": 2}, (6, 2, True), Cut.AT_START, None),
        (70, 3000, RESET, {"given": 2}, (0, 2, True), COUNT, MISCOUNTED),
        (63, 3000, RESET, {"given": 2}, (23, 1, True), Cut.AT_START, None),
        (63, 19_999, RESET, {}, (23, 1, True), Cut.AT_START, None),
        (63, 20_000, RESET, {}, (23, 1, True), Cut.AT_START, NO_START),
        (88, 3000, RESET, {"given": 2}, (0, 3, True), causes.CHAIN_LENGTH, None),
        (70, 3000, RESET, {"usual": 70}, (0, 2, False), COUNT, MISCOUNTED),
        (64, 0, RESET, {"usual": 70}, (0, 2, True), None, NO_START),
        (48, 0, RESET, {"usual": 72}, (0, 2, False), Unless.NOTHING, None),
        (50, 0, RESET, {"usual": 72}, (2, 2, False), Cut.AT_START, None),
        (48, 0, RESET, {"usual": 88}, (8, 1, True), Cut.AT_START, None),
        (48, 0, RESET, {}, (0, 2, False), Unless.START_IS_CUT, NO_START),
        (48, 0, RESET, {"several": True}, (8, 1, True), Cut.AT_START, NO_START),
        (48, 0, RESET, {"given": 3}, (8, 1, True), Cut.AT_START, NO_START),
        (48, 3000, RESET, {"given": 3}, (0, 2, False), Unless.START_IS_CUT, NO_START),
        (16, 0, RESET, {}, (0, 0, True), None, None),
        (15, 0, RESET, {}, (15, 0, False), Cut.AT_START, None),
        # No reset after it.
        (64, RESET, 0, {"learnt": 2}, (0, 2, True), None, None),
        (64, RESET, 49_999, {}, (0, 2, True), Cut.AFTER_GAIN, NO_END),
        (64, RESET, 50_000, {}, (0, 2, True), None, NO_END),
        (64, RESET, 60_000, {"learnt": 3}, (0, 2, False), Cut.IN_PIXEL, None),
        (64, RESET, 19_999, {"learnt": 1}, (0, 2, False), Cut.IN_PIXEL, None),
        (64, RESET, 20_000, {"learnt": 1}, (0, 2, True), Cut.AFTER_GAIN, NO_END),
        (48, RESET, 49_999, {}, (0, 2, False), Cut.AT_END, None),
        (48, RESET, 50_000, {"learnt": 2}, (0, 2, False), Unless.END_IS_CUT, None),
        (48, RESET, 50_000, {"learnt": 3}, (0, 2, False), Cut.AT_END, None),
        (48, RESET, 50_000, {"several": True}, (0, 2, False), Cut.AT_END, None),
        (48, RESET, 20_000, {"usual": 72}, (0, 2, False), Unless.END_IS_CUT, None),
        (48, RESET, 19_999, {"usual": 72}, (0, 2, False), Cut.AT_END, None),
        (48, RESET, 60_000, {"usual": 88}, (0, 2, False), Cut.AT_END, None),
        (72, RESET, 50_000, {"given": 2}, (0, 2, True), COUNT, MISCOUNTED),
        (72, RESET, 49_999, {"given": 2}, (0, 3, False), Cut.AT_END, None),
        # None on either side.
        (64, 0, 19_999, {}, (0, 2, True), Cut.AT_BOTH, NO_START),
        (64, 0, 0, {"learnt": 3}, (0, 2, False), Cut.AT_BOTH, NO_START),
        (64, 0, 0, {"given": 2}, (0, 2, True), None, None),
        (70, 2000, 20_000, {}, (6, 2, True), Cut.AT_START, NO_START),
        (70, 20_000, 20_000, {}, (0, 2, False), Cut.AT_END, NO_START),
    ],
)
def test_each_way(bits, lead, rest, known, shape, said, doubt):
    found = framer(**known)[0].align("0" * bits, lead, rest)
    how = found.numbers.get("cut") or found.numbers.get("unless") or found.cause
    assert ((found.skipped, found.pixels, found.has_gain), how, found.doubt) == (shape, said, doubt)


@pytest.mark.parametrize(
    "bits, lead, rest, chips",
    [
        (48, RESET, RESET, 2),
        (49, RESET, RESET, None),
        (48, 3000, RESET, 2),
        (48, 2999, RESET, None),
        (50, 3000, RESET, None),
        (50, RESET, 0, None),
    ],
)
def test_which_frames_show_the_chains_length(bits, lead, rest, chips):
    aligner, record = framer(chip="ws2812b")
    aligner.learn(aligner.align("0" * bits, lead, rest), lead == rest, lead)
    assert record.chips == chips


def test_a_pixel_has_only_the_doubts_that_touch_it():
    assert pixel_doubt({EITHER_BIT: 25}, 24) is EITHER_BIT
    assert pixel_doubt({EITHER_BIT: 24, FEW_HIGHS: 24}, 24) is None
    assert pixel_doubt(dict.fromkeys([COARSE, NO_END, PAUSED], 48), 24) is None
    assert pixel_doubt({NO_START: 0, WAS_HIGH: 0}, 24) is WAS_HIGH
