"""A verdict, held against what the board truly was."""

from typing import NamedTuple

import ledtrace

from .. import formats
from .board import Board
from .kinds import KINDS


class Trial(NamedTuple):
    """Each of the last three says what the verdict got wrong in that way, or is empty.

    `wrong`: a fault at a healthy LED, a pass on a faulty or untested board, or a fail on good
    firmware. `alarm`: a doubt where nothing is amiss. `missed`: a plain fault or pass not given.
    """

    board: Board
    result: dict
    wrong: str
    alarm: str
    missed: str

    @property
    def codes(self):
        return [finding["code"] for finding in self.result["findings"]]


def trial(kind, seed, folder):
    board = Board(kind, seed)
    KINDS[kind](board)
    path = formats.sr(board.signal(), folder / "board.sr")
    try:
        result = ledtrace.check(path, **board.options)
    except ledtrace.LedtraceError as error:  # it asks for the wiring, which is no verdict
        result = {"verdict": "asks", "findings": [], "error": str(error)}
    return Trial(
        board, result, _wrong(board, result), _alarm(board, result), _missed(board, result)
    )


def _named(result):
    return [finding for finding in result["findings"] if finding["code"] == "fault"]


def _is_true(board, finding):
    """With no row, a finding names a column of LEDs. Lanes' names vary, so any lane will do."""
    return any(
        (place, kind) == (finding["place"], finding["kind"]) and finding["row"] in (None, row)
        for (_, row, place), kind in board.faults.items()
    )


def _shown(board):
    """The faulty LEDs whose failed test is in the capture."""
    return {
        (read.row, read.place)
        for lane, read in board.reads()
        if read.failed and board.faults.get((lane, read.row, read.place)) == read.mode
    }


def _wrong(board, result):
    if false := [found["message"] for found in _named(result) if not _is_true(board, found)]:
        return f"{len(false)} healthy, as {false[0]}"
    if result["verdict"] == "pass":
        if _shown(board):
            return "a faulty board passed"
        if board.tests_leds and not board.reads():
            return "an untested board passed"
        if board.must_not_pass:
            return "an unexplained capture passed"
    if result["verdict"] == "fail" and board.good_firmware:
        if not _named(result):
            return "good firmware failed: {code}: {message}".format(**result["findings"][0])
    return ""


def _alarm(board, result):
    if result["verdict"] == "doubt" and board.clean and not board.faults:
        return "{code}: {message}".format(**result["findings"][0])
    return ""


def _missed(board, result):
    if not board.exact:
        return ""
    if not board.channels_named and len(board.wires["OE"].edges) <= 2:
        return ""  # OE looks like any idle input
    named = {(finding["row"] or 0, finding["place"]) for finding in _named(result)}
    if unnamed := _shown(board) - named:
        return f"{result['verdict']}, without {sorted(unnamed)}"
    if "chip" in board.options and not board.faults and board.style.startswith("recipe"):
        return "" if result["verdict"] == "pass" else f"{result['verdict']}, and not pass"
    return ""
