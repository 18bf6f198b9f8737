"""Causes that are about the capture as a whole, or are the same on both buses."""

from ..cause import DOUBT, FAIL, Cause

UNREADABLE = Cause(
    "unreadable",
    DOUBT,
    title="only part of the capture was decoded",
    words="{error}",
    cure="Save or copy the capture again, or make a new one.",
)

DATA_GAP = Cause(
    "data-gap",
    DOUBT,
    title="the capture has a gap",
    words="the analyzer recorded no data here, so decoding starts afresh after it",
    cure="Capture again, at a lower rate or with fewer channels if the analyzer cannot keep up.",
    local=True,
)

LEVEL = Cause(
    "level",
    FAIL,
    title="the high level is too low",
    words="the high level is too low: {highs}, where the {chip} on {vdd:g} V wants at least "
    "{least:.2f} V ({share:g} of its supply), so it may work only some of the time",
    cure="Add a level shifter such as a 74HCT245, or lower the chip's supply.",
    suspicious=True,
)


def _breaches(breaches: "list[object]") -> str:
    return "; ".join([str(breach) for breach in breaches])


# What can bring it about depends on the limit, so see `Limit.follows`.
TIMING = Cause(
    "timing",
    FAIL,
    title="timing outside the datasheet's limits",
    words=_breaches,
    cure="Change the firmware's timing.",
)
