"""What the LED tests amount to. `led` is an LED's name with its kind of fault."""

from ..cause import DOUBT, FAIL, Cause

OPEN_LED = Cause(
    "fault",
    FAIL,
    title="an open LED",
    words="{led}",
    cure="Open means that the output stayed under 0.3 V while on, so no current reached it. "
    "Look for a bad joint, a broken track, or a dead or reversed LED.",
)

SHORTED_LED = Cause(
    "fault",
    FAIL,
    title="a shorted LED",
    words="{led}",
    cure="Short means that the output stayed over half of VCC while on, so the LED dropped too "
    "little. Look for a solder bridge or a shorted LED; a red LED on a 5 V rail reads so too.",
)

FAULT = {"open": OPEN_LED, "short": SHORTED_LED}

# Its finding's cure goes on to say what evidence is missing.
SUSPECT = Cause(
    "suspect",
    DOUBT,
    title="a suspect LED",
    words="{led}",
    cure="Before you replace an LED, settle this",
)

CHIP_READS_OPEN = Cause(
    "supply",
    DOUBT,
    title="a whole chip fails alike, so suspect the LED supply",
    words="every tested output of {chips} reads open, which points to {suspected}",
    cure="Check the LED supply, its wiring and any row driver before the LEDs: with no supply, "
    "every output is under 0.3 V and reads open. Send data for the whole chain.",
)

CHIP_READS_SHORTED = Cause(
    "supply",
    DOUBT,
    title=CHIP_READS_OPEN.title,
    words="every tested output of {chips} reads as shorted, which points to {suspected}",
    cure="Lower the LED supply, or add series resistors, before you replace any LED: a healthy "
    "one reads as shorted when it leaves more than half of VCC on the output.",
)

WHOLE_CHIP = {"open": CHIP_READS_OPEN, "short": CHIP_READS_SHORTED}
