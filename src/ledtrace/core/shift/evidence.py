"""When a fault or a word is certain: each function lists what stands in the way, if anything."""

from ..wording import led, plural

STALE_WORDS = (
    "it latches what an LED test left in the register, which was not read back: "
    "an output shown as on is off if its LED failed that test"
)
HURRIED = "the test was given less than the datasheet's detection time"
MODE_AFTER_GAP = "data is missing before it, and may have held a mode switch"


def of_switch(clocks: int, tie: bool) -> str:
    """The mode after an LE pulse that overlapped `clocks` clock pulses."""
    if clocks > 1:
        return "an LE pulse held extra clocks, so the mode is in doubt"
    return "CLK and LE moved in one sample, so a mode switch is in doubt" if tie else ""


def of_test(oe_unprobed: bool, switched: bool, mode_doubt: str, sdi_tie: bool) -> "list[str]":
    doubts = ["OE was not probed, and is assumed low at the latch"] * oe_unprobed
    doubts += ["the tested latch was itself the mode switch; the new mode is assumed"] * switched
    doubts += [mode_doubt] * bool(mode_doubt)
    doubts += ["SDI moved in the same sample as CLK, so a written bit is in doubt"] * sdi_tie
    return doubts


def of_length(known: bool, lost_clocks: bool) -> "list[str]":
    doubts = ["no burst was a whole number of chips, so the chain length is a guess"] * (not known)
    doubts += ["the readback is short, and the sample rate low enough to lose clocks"] * lost_clocks
    return doubts


def of_echo(mismatch: bool, stuck_low: bool, distrusted: bool) -> "list[str]":
    doubts = ["the readback holds differences that no LED can cause"] * mismatch
    doubts += ["SDO stayed low, as it would with a loose probe or no LED supply"] * stuck_low
    doubts += ["an earlier readback did not match, and none has since"] * distrusted
    return doubts


def of_second_test(chip: int, output: int, mode: str) -> str:
    text = "more than one latch tested this bit before it was read, so it may instead be "
    return text + led(chip, output, mode)


def of_tested_burst(clocks: int, cut: bool, size: int, leeway: int) -> "list[str]":
    """A burst that is off by less than `leeway` bits is taken to have been sent so."""
    if not clocks or (cut and clocks < size) or abs(clocks - size) < leeway:
        return []
    text = "the tested burst had {} for a chain of {}, so the place may be wrong"
    return [text.format(plural(clocks, "clock"), plural(size, "bit"))]
