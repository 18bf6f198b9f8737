"""What is true of a simulated board, and how an answer of `check` is scored against that."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

FIRMWARE_CODES = {
    "bit-count",
    "early-latch",
    "ghosting",
    "long-low",
    "marginal",
    "missing-gain",
    "mode-every-latch",
    "oe-never-low",
    "short-reset",
    "spi-mode",
    "timing",
}


class State(Enum):
    SOUND = auto()  # Good firmware, power and probes. Its LEDs may still be broken.
    MISTAKE = auto()  # The capture shows a mistake of the firmware or the board: no pass.
    OUTAGE = (
        auto()
    )  # The capture shows power or a joint failing: no pass, and no blame on firmware.
    POOR_VIEW = auto()  # A good board, badly seen: any verdict, but no blame on firmware.
    RULE_BENT = auto()  # It works, but not by the book: any verdict, with faults in their places.
    OTHER_BUS = auto()  # No LEDs at all: neither pass nor fail.


class Outcome(Enum):
    RIGHT = "right"
    WRONG = "confidently wrong"
    FALSE_ALARM = "false alarm"
    NO_VERDICT = "no verdict on a signal that proves one"
    NOT_NAMED = "plain fault not named"
    CRASH = "internal error"


class Led(NamedTuple):
    place: int
    kind: str = "open"
    row: int | None = None
    lane: str | None = None


@dataclass
class Board:
    """The probed wires by name, how they are captured and checked, and the truth."""

    wires: dict
    rate: int
    start: float
    end: float
    chip: str
    state: State = State.SOUND
    options: list = field(default_factory=list)  # Given along with --chip.
    broken: set = field(default_factory=set)  # Every LED that is really broken.
    shown: set = field(default_factory=set)  # Those tested and read back within the capture.
    provable: bool = False  # With the chip named, the signal proves a pass or names the faults.
    untested: bool = False  # The chip has an LED test, and none ran.
    kind_known: bool = True  # False if the capture starts in short detection.
    rows_probed: bool = True
    needs_names: bool = False  # The signal proves nothing without the channels' names.
    needs_chip: bool = False  # Its user always names the chip.


def names_led(finding, led, board, channel_names):
    if finding.get("place") != led.place:
        return False
    if board.kind_known and finding.get("kind") != led.kind:
        return False
    if led.lane and finding.get("lane") not in (None, channel_names[led.lane]):
        return False
    if led.row is None:
        return True
    if board.rows_probed:
        return finding.get("row") in (led.row, None)
    return finding.get("row") is None


def confident_error(board, verdict, findings, channel_names):
    """Why the answer is confidently wrong, or None."""
    for finding in findings:
        real = any(names_led(finding, led, board, channel_names) for led in board.broken)
        if finding["code"] == "fault" and not real:
            return "a fault at a healthy LED"
    if verdict == "pass":
        if board.shown:
            return "pass with a broken LED read back"
        if board.untested:
            return "pass with no LED test"
        if board.state in (State.MISTAKE, State.OUTAGE, State.OTHER_BUS):
            return f"pass on {board.state.name}"
    if verdict == "fail":
        if board.state is State.OTHER_BUS:
            return "fail on another bus"
        blames_firmware = findings[0]["code"] in FIRMWARE_CODES
        if blames_firmware and board.state in (State.OUTAGE, State.POOR_VIEW):
            return "good firmware blamed"
    return None


def score(board, answer, channel_names, chip_named, channels_named):
    """The outcome and its reason. A refusal has the verdict `refused`."""
    verdict, findings = answer["verdict"], answer["findings"]
    if verdict == "crash":
        return Outcome.CRASH, ""
    error = confident_error(board, verdict, findings, channel_names)
    if error:
        return Outcome.WRONG, error
    if board.state is State.SOUND and not board.broken and verdict in ("fail", "doubt"):
        return Outcome.FALSE_ALARM, ""
    if board.needs_names and not channels_named:
        return Outcome.RIGHT, ""
    if verdict in ("refused", "unchecked"):
        if chip_named and (board.provable or board.state is State.MISTAKE):
            return Outcome.NO_VERDICT, ""
        no_bus = verdict == "refused" or any(finding["code"] == "no-bus" for finding in findings)
        if no_bus and board.provable:
            return Outcome.NO_VERDICT, ""
    if board.provable and chip_named:
        faults = [finding for finding in findings if finding["code"] == "fault"]
        for led in board.shown:
            if not any(names_led(fault, led, board, channel_names) for fault in faults):
                return Outcome.NOT_NAMED, str(led)
    return Outcome.RIGHT, ""
