"""What only a whole capture of the shift bus shows: above all, what the LED tests amount to.

`led` is an LED's name with its kind of fault.
"""

from ..cause import DOUBT, FAIL, HARMLESS, Cause
from ..wording import plural

OPEN_LED = Cause(
    "fault",
    FAIL,
    title="an open LED",
    words="{led}",
    cure="Open means that the output stayed under 0.3 V while on, so no current reached it. "
    "Look for a bad joint, a broken track, or a dead or reversed LED. If an output has no "
    "LED, name it with --unused.",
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
    "every output is under 0.3 V and reads open. Send data for the whole chain. If these outputs "
    "have no LEDs, name them with --unused.",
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


def _outage(leds: str, reads: str, since: str, until: str, suspected: str) -> str:
    """`until` is empty if they never passed again."""
    span = "from {} to {}".format(since, until) if until else "from {} on".format(since)
    return "{} read {} together {}, which points to {}, and not to the LEDs".format(
        leds, reads, span, suspected
    )


OUTAGE = Cause(
    "supply",
    DOUBT,
    title="LEDs fail together, so suspect the supply",
    words=_outage,
    cure="Replace no LED. Check what the supplies, their wiring and SDO's probe did at that time, "
    "and capture again while the board has power throughout.",
)


def _no_steady_burst(least: int, most: int) -> str:
    seen = "the bursts have anything from {:,} to {:,} clocks, and no usual length".format(
        least, most
    )
    if least == most:
        seen = "each burst has {}, which is no chip's".format(plural(least, "clock"))
    return seen + ", as when a probe floats or the lines belong to another kind of device"


NO_STEADY_BURST = Cause(
    "not-this-bus",
    DOUBT,
    title="the signal is not that of a chain of LED drivers",
    words=_no_steady_burst,
    cure="Check that the probes on LE and CLK, and their ground, touch the right pins, and that "
    "the roles are right (ledtrace info).",
    hides_all=True,
)


def _unshown_burst(clocks: int, **_: object) -> str:
    text = "a burst of {} does not fit the chain, but OE stayed high until the next latch, so no "
    return text.format(plural(clocks, "clock")) + "LED showed it"


# What a wrong count of bits amounts to in that case.
UNSHOWN_BURST = Cause(
    "bit-count",
    HARMLESS,
    title="a burst that no LED showed",
    words=_unshown_burst,
    cure="None, if it is part of the firmware's start-up or blanking.",
)

# What ghosting amounts to, if it comes only before the first latch whose words are all known.
UNKNOWN_LIGHT = Cause(
    "ghosting",
    HARMLESS,
    title="a change of row at the start",
    words="the row changed while OE was low, but only before the capture shows what was lit",
    cure="None. Later rows change in the dark, or with every output off.",
)


# What broken rules amount to, if they are only before the first whole burst, or after the last.

NOISE_AT_START = Cause(
    "glitch",
    HARMLESS,
    title="stray pulses before the first burst",
    words="there were stray pulses before the first whole burst, as when the lines float at "
    "power-up",
    cure="None. If the LEDs flash at power-up, pull OE up with 10 kilohms.",
)

NOISE_AT_END = Cause(
    "glitch",
    DOUBT,
    title="a line stops or floats",
    words="from here on no usual burst came, only stray or missing pulses, as when a probe comes "
    "off or the power goes",
    cure="Capture again, and keep the power and the probes on until the capture ends.",
)


# What a wrong count of bits amounts to, if the data lines disagree with it.
MISSED_CLOCKS = Cause(
    "bit-count",
    DOUBT,
    title="the analyzer and the chips saw different clocks",
    words="a burst has the wrong count of clocks, and the data shows that there was another "
    "count than the analyzer saw",
    cure="Check the probe on CLK and its ground, and that the analyzer keeps up: capture again, "
    "with fewer channels or at a lower rate.",
)
