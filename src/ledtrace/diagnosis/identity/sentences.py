"""What a survey shows of the bus and its chain, as labelled sentences."""

from collections.abc import Iterator

from ...core.rows import describe_driver
from ...core.wording import plural
from ...readers.capture import Capture
from ...survey.result import Latching, ShiftFacts, Spare, Survey
from . import one_wire

Sentences = Iterator[tuple[str, str]]

_LOOKS_LIKE = {
    Spare.COPY: "it is a copy of {source}",
    Spare.UNRELATED: "it does not move with the bus",
    Spare.DATA: "it looks like the data of more LEDs",
    Spare.ECHO: "it looks like the SDO of more chips, fed by {source}",
    Spare.OUTPUT: "it looks like the SDO of a chip that is fed by {source}",
    Spare.STRIP: "it looks like a one-wire bus of its own",
    Spare.CHAIN: "it looks like a line of LED drivers on another bus",
    Spare.ROW: "it looks like a row line",
    Spare.ENABLE: "it looks like OE",
    Spare.WITH_BUS: "it keeps time with the bus, but fits no role that is open",
}
_LATCHING = {
    Latching.EARLY: "LE rises before the burst has ended, and stays high",
    Latching.LOW: (
        "LE idles high and pulses low; if the chip's pin has the other sense, give --negate le"
    ),
    Latching.COMMANDS: "the last bits are clocked while LE is high, as on chips that take commands",
    Latching.HALVES: "LE is high for much of each burst, like a word select",
}


def why_its_role(capture: Capture, survey: Survey, place: int) -> str:
    """Or why it has none. Nothing need be said of a line that never moves."""
    if place in survey.reasons:
        return survey.reasons[place]
    for line in survey.spare:
        if line.place == place and line.kind in _LOOKS_LIKE:
            source = "" if line.source is None else capture.channels[line.source].name
            return "no role; " + _LOOKS_LIKE[line.kind].format(source=source)
    return ""


def bus_sentences(capture: Capture, survey: Survey) -> Sentences:
    if survey.shift:
        yield from _shift(survey.shift, "sdo" in survey.wiring)
    if survey.row_driver:
        names = [capture.channels[place].name for place in survey.wiring["row"]]
        yield "Rows", describe_driver(survey.row_driver, names)
    if survey.own_memory:
        yield "Note", "the chips have their own memory, and scan the rows apart from the data"
    if survey.one_wire:
        yield from one_wire.sentences(capture, survey)


def _shift(facts: ShiftFacts, has_sdo: bool) -> Sentences:
    if facts.usual_burst:
        yield "Chain", f"{_chain(facts.usual_burst)}, by the clocks between latches"
    elif facts.latches:
        yield "Chain", "the bursts differ in length, as on any SPI bus"
    if has_sdo:
        yield from _sdo(facts)
    if facts.latching in _LATCHING:
        yield "Note", _LATCHING[facts.latching]


def _sdo(facts: ShiftFacts) -> Sentences:
    if facts.sdo_delay:
        yield "Chain", f"{_chain(facts.sdo_delay)}, by the delay from SDI to SDO"
    elif facts.sdo_echoes:
        yield "Chain", "the data varies too little for SDO's delay to prove a length"
    else:
        yield "Chain", "SDO does not repeat SDI, as the end of a chain would"
    if facts.sdo_inverted:
        yield "Note", "SDO repeats SDI upside down, as through an inverter"
    if facts.tests_leds:
        yield "Note", "SDO clears lit bits after a latch, so the chips test their LEDs"


def _chain(bits: int) -> str:
    """Such as "32 bits (2 chips of 16 or 4 chips of 8)"."""
    ways = [f"{plural(bits // width, 'chip')} of {width}" for width in (16, 8) if bits % width == 0]
    if not ways:
        return plural(bits, "bit")
    return f"{plural(bits, 'bit')} ({' or '.join(ways)})"
