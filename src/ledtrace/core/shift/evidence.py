"""When a fault or a word is certain. Each function lists the evidence that is missing for it.

A word needs `of_bits` for every burst that it came from, and must not be `STALE`. A fault needs
that and all the rest: `of_count` for its tested burst and its readback, `of_mode` for every LE
pulse so far, `of_cut_switch`, `of_test`, `of_length`, `of_echo`, one test alone, no
`STRAY_CLOCKS`, and a chip that works at all. An LED has passed on the same evidence, less that of
the length and the mode, if `test_ran`.
"""

from ..wording import led, plural
from .length import ChainLength
from .pulse import Pulse

_CLK_SPIKE = "the chip may or may not have counted a spike on CLK: cure it"
_SWAPPED = "open and short may be swapped, because "
STALE = (
    "it latches what an LED test left in the register, which was not read back: "
    "an output shown as on is off if its LED failed that test"
)
MODE_AFTER_GAP = "data is missing before it, and may have held a mode switch"
CUT_TEST = "the capture's start cut the tested burst, which is taken for all ones: start it earlier"
STRAY_CLOCKS = (
    "the capture's first few clocks are out of step with the sender's, and may be noise at "
    "power-up that the chip never took: start the capture once the lines rest"
)
# So many outputs of one chip that fail, with none that passes, are not the LEDs' fault.
ALIKE = 4
SUPPLY = {
    "open": "every tested output of this chip reads open: check the LED supply and the chain's "
    "length before the LEDs",
    "short": "every tested output of this chip reads shorted, as when the LED supply is too high: "
    "check the supply before the LEDs",
}


def _missing(*needs: "tuple[object, str]") -> "list[str]":
    return [reason for lacking, reason in needs if lacking]


def of_bits(pulse: Pulse, lost_clocks: bool) -> "list[str]":
    """That the chip took the bits that the analyzer saw."""
    marks = pulse.marks
    return _missing(
        ("clk-spike" in marks, _CLK_SPIKE),
        (pulse.sdi_on_rise, "SDI moves as CLK rises, so the chip may take the bit before"),
        (
            "sdi-tie" in marks and not pulse.sdi_on_rise,
            "SDI moved in the same sample as CLK, so a written bit is in doubt: sample faster",
        ),
        (lost_clocks, "clocks may have been lost between samples: sample faster"),
    )


def of_latching(pulse: Pulse) -> "list[str]":
    """That the chip latched them where the analyzer saw it."""
    return _missing(
        (pulse.spike, "LE's pulse is a spike, which the chip may not have taken for a latch"),
        (pulse.unusual and not pulse.spike, "LE's pulse is so short that it may be a spike"),
        ("le-tie" in pulse.marks, "CLK rose in the same sample as an edge of LE: sample faster"),
    )


def of_count(pulse: Pulse, length: ChainLength, coarse: bool) -> "list[str]":
    """That a burst moved the bits as far as the analyzer counted, in a chain of that length."""
    trusted = length.echo.proved or length.echo.confirms
    cut = pulse.cut and length.known  # a length that is only rounded up makes any burst look cut
    odd = pulse.clocks not in (0, length.bits) and not cut and (coarse or not trusted)
    text = "a burst had {} for a chain of {}, so the place may be wrong: cure bit-count"
    return _missing(
        ("clk-spike" in pulse.marks, _CLK_SPIKE),
        (
            pulse.ragged or odd,
            text.format(plural(pulse.clocks, "clock"), plural(length.bits, "bit")),
        ),
    )


def of_mode(pulse: Pulse, strays: int) -> str:
    """That the analyzer and the chip agree on whether an LE pulse switched the mode.

    `strays` counts the signs of floating lines before the first whole burst. No signal shows the
    mode, so a doubt lasts.
    """
    marks, overlapped = pulse.marks, pulse.clk + pulse.le_clocks
    causes = _missing(
        (overlapped > 1, "an LE pulse held extra clocks"),
        (pulse.spike or (overlapped and "clk-spike" in marks), "of a spike; cure it"),
        ("le-tie" in marks or "fall-tie" in marks, "CLK and LE moved together; sample faster"),
        (pulse.thin, "LE's pulses last one sample, which can hide a switch; sample faster"),
        (strays > 1, "of stray pulses, as at power-up; start the capture once the lines rest"),
        (overlapped and pulse.ragged, "a switch came in the middle of a word"),
    )
    return _SWAPPED + causes[0] if causes else ""


def of_cut_switch(switch: Pulse, pulse: Pulse, chain_bits: int) -> str:
    """That a switch came at the end of a cut burst, which only the next `pulse` can show."""
    parted = pulse.ragged or switch.clocks + pulse.clocks == chain_bits
    return _SWAPPED + "a switch came in the middle of a burst" if parted else ""


def of_test(pulse: Pulse, oe_unprobed: bool) -> "list[str]":
    """That an LE pulse ran a test, on a known row."""
    return _missing(
        (oe_unprobed, "OE was not probed, and is assumed low at the latch: probe it"),
        (pulse.hurried, "the test was given less than the datasheet's detection time"),
        (pulse.spike, "the test was started by a spike on LE"),
        ("row-tie" in pulse.marks, "the row changed during the test, so it may be another"),
    )


def of_kind(switched: bool, mode_doubt: str) -> "list[str]":
    """That a test was for the fault that it is taken for."""
    return _missing(
        (switched, "the tested latch was itself the mode switch; the new mode is assumed"),
        (mode_doubt, mode_doubt),
    )


def test_ran(pulse: Pulse) -> bool:
    """A cleared bit shows that a test ran. For a bit that is left, only OE's timing can."""
    return not pulse.marks & {"detection", "oe-tie"}


def of_length(length: ChainLength) -> "list[str]":
    """That the place is counted from the right end of the chain."""
    return _missing(
        (length.tap != length.bits, "SDO's delay contradicts the chips option: correct it"),
        (
            not (length.given or length.echo.proved),
            "the data does not prove the chain's length, so it may be on another chip: set "
            "--chips, or send one varied pattern",
        ),
    )


def of_echo(mismatch: bool, stuck: bool, distrusted: bool) -> "list[str]":
    """That SDO carries the register."""
    return _missing(
        (mismatch, "the readback holds differences that no LED can cause"),
        (stuck, "SDO stayed low, as it would with a loose probe or no LED supply"),
        (distrusted and not mismatch, "an earlier readback did not match, and none has since"),
    )


def second_test(chip: int, output: int, mode: str, row: "int | None") -> str:
    text = "more than one latch tested this bit before it was read, so it may instead be "
    return text + led(chip, output, mode, row)
