"""Chips with their own memory are told from plain ones that look like them."""

import numpy as np
import pytest
from support import formats
from support.decoding import stretch_of
from support.diagnosing import diagnosed, facts_of
from support.signals import Signal

import ledtrace
from ledtrace.output.phrases import scan_lines
from ledtrace.survey.rows_memory import has_own_memory

FRAME_START = [(20, 3), (25, 11), (25, 14)]


def card(bursts, line_clocks=None, rows=True, oe_pulses=1, row_clocks=None):
    """A clock that never stops, with `bursts` of so many clocks, so many of them under LE.

    OE pulses and the row moves on every `line_clocks`, or else with each latch.
    """
    ends = np.cumsum([clocks for clocks, _ in bursts]) + 8
    le = np.column_stack((ends - [under for _, under in bursts], ends)).ravel()
    lines = np.arange(5, ends[-1], line_clocks) if line_clocks else ends + 1
    turns = np.arange(5, ends[-1], row_clocks) if row_clocks else lines
    clocks = np.arange(ends[-1] + 40)
    data = np.flatnonzero(np.random.default_rng(0).integers(2, size=ends[-1]))[1:]
    edges = {
        "CLK": np.column_stack((8 * clocks + 2, 8 * clocks + 6)).ravel(),
        "SDI": 8 * data,
        "LE": 8 * le,
        "OE": 8 * (lines[:, None] + 2 * np.arange(1, 2 * oe_pulses + 1)).ravel(),
    }
    if rows:
        edges |= {f"ROW{n}": 8 * turns[2**n - 1 :: 2**n] for n in range(3)}
    length = 8 * len(clocks)
    return Signal(40_000_000, {x: (0, y[y < length].tolist()) for x, y in edges.items()}, length)


@pytest.mark.parametrize(
    "signal, wanted",
    [
        (card([(70, 1)] * 30, 53), True),
        (card([(64, 1)] * 30, 153), True),
        (card([(70, 1)] * 30, 53, rows=False), True),
        (card([(64, 1)] * 30, 53, rows=False), False),  # PWM on OE
        (card([(64, 3)] * 30, 53, row_clocks=64), False),  # and rows that follow the latches
        (card([(64, 1)] * 30, 53).only(["CLK", "SDI", "LE", "ROW0"]), True),
        (card([(64, 1)] * 30).only(["CLK", "SDI", "LE", "ROW0"]), False),
        (card([(70, 0)] * 30, 53), False),
        (card([(70, 1)] * 5, 53), False),  # too short to tell
        (card([(64, 1)] * 30), False),  # a plain panel on DMA
        (card([(64, 11), (64, 12)] + [(64, 1)] * 30), False),  # with an FM6126A's start-up
        (card([(64 << n % 4, 1) for n in range(30)]), False),  # with padded bit planes
        (card([(64, 1)] + FRAME_START + [(64, 1)] * 30), True),
        (card([(64, 1)] + FRAME_START[1:2] * 3 + [(64, 1)] * 30), False),
        (card([(64, 3)] + FRAME_START + [(64, 3)] * 30), False),
        (card([(64, 1)] * 30, oe_pulses=9), True),
        (card([(64, 1)] * 30, oe_pulses=7), False),
        (card([(64, 3)] * 30, oe_pulses=9), False),
        (card([(64, 3)] + FRAME_START + [(64, 3)] * 30, oe_pulses=9), True),
    ],
)
def test_what_gives_them_away(signal, wanted):
    assert has_own_memory(stretch_of(signal)) is wanted


@pytest.mark.parametrize("chip", [None, "sm16237"])
def test_they_get_their_words_and_no_verdict(chip, tmp_path):
    signal = card(FRAME_START + [(71, 5)] * 2 + [(71, 1)] * 40, 47)
    path = formats.sr(signal.cut(30, signal.length - 200), tmp_path / "a.sr")
    found, facts = diagnosed(path, chip), facts_of(path, chip)
    assert found.verdict == "unchecked" and "own PWM memory" in " ".join(found.unchecked)
    assert (facts.chips, scan_lines(facts), facts.counts["mode"]) == (4, [], 0)
    latches = [x for x in ledtrace.decode(path, "sm16237") if x.type == "latch"]
    assert [x.le_clocks for x in latches[:6]] == [3, 11, 14, 5, 5, 1]
    assert {x.row for x in latches} == {None}
    with pytest.raises(ledtrace.LedtraceError, match="own PWM memory"):
        ledtrace.picture(path, chip)
