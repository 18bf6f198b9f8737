"""What can be amiss with the channels: a line with no role, or a role whose line does not fit."""

from ..cause import DOUBT, HARMLESS, UNCHECKED, Cause

NO_BUS = Cause(
    "no-bus",
    UNCHECKED,
    title="no LED bus was recognised",
    words="{why}",
    cure="Probe CLK, SDI and LE, or DIN, while the firmware sends. If they are in this capture, "
    "name them with --map and the chip with --chip; ledtrace info lists the channels.",
)

# The cures of these seven are filled in with the options that add the lines, or leave them out.

MORE_LEDS = Cause(
    "unused-line",
    UNCHECKED,
    title="a line for more LEDs has no role",
    words="what moves on {lines} looks like another chain of LEDs, which was not checked",
    cure="Add it with --map {add}. To leave it out, give --map {keep}.",
)

ANOTHER_BUS = Cause(
    "unused-line",
    UNCHECKED,
    title="a line for more LEDs has no role",
    words="what moves on {lines} looks like a one-wire bus of its own, which was not checked",
    cure="Check it by itself with --map {add}. To leave it out, name this bus's chip with --chip.",
)

ANOTHER_CHAIN = Cause(
    "unused-line",
    UNCHECKED,
    title="lines for more LEDs have no role",
    words="what moves on {lines} looks like LED drivers on a bus of their own, which was not "
    "checked",
    cure="Check it by itself with --map {add}. To leave it out, give --map {keep}.",
)

GARBLED_DOUT = Cause(
    "unused-line",
    UNCHECKED,
    title="a line that may be a faulty DOUT has no role",
    words="what moves on {lines} keeps DIN's beat, as a chip's DOUT does, but it does not repeat "
    "DIN's frames",
    cure="If it is a DOUT, hold it against DIN with --map {add}. If not, give --map dout=none.",
)

UNMAPPED_ROWS = Cause(
    "unused-line",
    UNCHECKED,
    title="lines that may choose rows have no role",
    words="what moves on {lines} looks like a choice of rows, so an output may serve several LEDs, "
    "which were not told apart",
    cure="Add the rows with --map {add}, lowest bit first. If they are none, give --map {keep}.",
)

OPTIONAL_LINE = Cause(
    "unused-line",
    HARMLESS,
    title="a line of the bus has no role",
    words="what moves on {lines} looks like {what}, and has no role",
    cure="If it is, add it with --map {add}.",
)

OTHER_LINE = Cause(
    "unused-line",
    HARMLESS,
    title="a line that moves with the bus has no role",
    words="what moves on {lines} keeps time with the bus, and has no role",
    cure="None, unless it is one of the bus's lines: then give it its role with --map.",
)

STUCK_LINE = Cause(
    "stuck-line",
    DOUBT,
    title="a line never moves",
    words="{line} is always {level}, though {others} moved",
    cure="Check that probe, its wire and the pin that should drive it, and the roles "
    "(ledtrace info).",
    hides_all=True,
)

NOT_ITS_DATA = Cause(
    "not-this-bus",
    DOUBT,
    title="the data does not keep step with the clock",
    words="channel {names[sdi]} does not move as data for the clock on {names[clk]} would, as when "
    "a probe floats, two are swapped or the lines belong to another kind of device",
    cure="Check that the probes, and their ground, touch the right pins, and that the roles are "
    "right (ledtrace info).",
    hides_all=True,
)

WORD_SELECT = Cause(
    "not-this-bus",
    DOUBT,
    title="the signal is not that of this chip",
    words="channel {names[le]} is high for half of a clock that never stops, as the word select of "
    "I2S is, and this chip shifts nothing while LE is high",
    cure="Check that the probes are on the LED drivers' lines. If they are, check --chip: a plain "
    "register (--chip shift) can be driven so, and this chip cannot.",
    hides_all=True,
)

SWAPPED_DATA = Cause(
    "not-this-bus",
    DOUBT,
    title="SDI and SDO seem swapped",
    words="channel {names[sdi]} repeats {names[sdo]} just after the clock, as a chain's output "
    "repeats its input",
    cure="Swap the two probes, or their roles.",
    hides_all=True,
)

SAME_WIRE = Cause(
    "not-this-bus",
    DOUBT,
    title="SDI and SDO seem to be one wire",
    words="channel {names[sdo]} moves just when {names[sdi]} does, as if both probes were on "
    "one wire",
    cure="Probe the first chip's SDI and the last one's SDO, or give --map sdo=none.",
    hides_all=True,
)

INVERTED_LINES = Cause(
    "not-this-bus",
    DOUBT,
    title="lines seem inverted between the probes and the chips",
    words="SDO shows the chain at work, as it could be only with {inverted} the other way up",
    cure="Give that, or probe at the chips' own pins.",
    hides_all=True,
)

# Readings of the same lines on which a rule that seems broken is not.

SDI_OR_SDO = Cause(
    "not-this-bus",
    DOUBT,
    title="the SPI mode is wrong, or the data line is SDO",
    words="channel {names[sdi]} changes just after CLK rises. If it is SDI, the SPI mode is wrong; "
    "but a chip's SDO moves so too, and no other line carries data",
    cure="If it is SDO, probe the first chip's SDI too. If it is SDI, use SPI mode 0 (CPOL 0, "
    "CPHA 0); --map {sdi} says that it is.",
    hides_all=True,
)

MAY_NOT_BE_OE = Cause(
    "not-this-bus",
    DOUBT,
    title="OE's timing is wrong, or the line is not OE",
    words="channel {names[oe]} was taken for OE, on little evidence. If it is OE, it breaks a "
    "timing limit; but it may be an LED's output or another pin",
    cure="Name OE's channel with --map, or give --map oe=none if OE was not probed.",
    hides_all=True,
)

NOT_ITS_LATCH = Cause(
    "not-this-bus",
    DOUBT,
    title="the line taken for LE is not this chip's",
    words="SDO shows that the chain shifts while channel {names[le]} is high, and this chip shifts "
    "nothing under LE",
    cure="Check that the probe of LE is firm and on the right pin, that LE and OE are not swapped "
    "(ledtrace info), and --chip.",
    hides_all=True,
)

ANY_DEVICE = Cause(
    "not-this-bus",
    DOUBT,
    title="the lines may be those of any SPI device",
    words="nothing shows LED drivers here: no OE, no latch pulse, and no SDO that repeats SDI. On "
    "such drivers this would be a mistake: {mistakes}",
    cure="If they are LED drivers or shift registers, name them with --chip.",
    hides_all=True,
)

ANSWERING_DEVICE = Cause(
    "not-this-bus",
    DOUBT,
    title="the lines seem to be those of another device",
    words="channel {names[sdo]} carries data of its own, as a memory or a sensor answers, where a "
    "chain of LED drivers would repeat {names[sdi]}",
    cure="Check that the probes are on the LED drivers' lines. If only that channel is another "
    "device's, give --map sdo=none, and name the drivers with --chip.",
    hides_all=True,
)
