"""What can be amiss with the rows of a sign or panel."""

from ..cause import DOUBT, FAIL, Cause

STUCK_ROW_LINE = Cause(
    "stuck-line",
    DOUBT,
    "a row line never moves",
    "the row line {line} stays {level} while {others} moving, so either some rows are never lit "
    "and others show their data, or its probe is off",
    "Check that line's probe first. Then check its wire and its solder joints, and that the "
    "firmware drives the pin that it is wired to. Until then, the row of any faulty LED is in "
    "doubt.",
)

ROW_OVERSTAYS = Cause(
    "flicker",
    FAIL,
    "rows flash",
    "a row stays lit far longer than usual, which shows as a flash: {rows}",
    "The sender is being interrupted with OE low. Time OE by hardware (a timer, PWM or DMA), or "
    "raise it before anything that may block; on Linux, give the refresh a core of its own.",
)

SLOW_REFRESH = Cause(
    "flicker",
    FAIL,
    "the refresh is slow enough to flicker",
    "the {rows} rows are refreshed at only {rate}, which the eye sees as flicker",
    "Refresh at 100 Hz or more: shorten the wait on each row, scan from a timer interrupt, raise "
    "the clock, or use fewer bit planes.",
)
