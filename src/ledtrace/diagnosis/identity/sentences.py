"""What a survey shows of the bus and its chain, as labelled sentences."""

from collections import defaultdict
from collections.abc import Iterator

from ...core.wording import duration, plural
from ...readers.capture import Capture
from ...survey.one_wire import OneWireFacts
from ...survey.result import Survey
from ...survey.shift.facts import ShiftFacts
from ...survey.shift.latching import Latching
from ...survey.usual import usual_channels

Sentences = Iterator[tuple[str, str]]

_LATCHING = {
    Latching.EARLY: "LE rises before the burst has ended, and stays high",
    Latching.LOW: (
        "LE idles high and pulses low; if the chip's pin has the other sense, give --negate le"
    ),
    Latching.COMMANDS: "the last bits are clocked while LE is high, as on chips that take commands",
    Latching.HALVES: "LE is high for much of each burst, like a word select",
}
_RGB_BITS = 24


def bus_sentences(capture: Capture, survey: Survey) -> Sentences:
    if survey.shift:
        yield from _shift(survey.shift, "sdo" in survey.wiring)
    if survey.one_wire:
        yield from _one_wire(survey.one_wire)
        yield from _one_wire_hints(capture, survey)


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


def _one_wire(facts: OneWireFacts) -> Sentences:
    highs = {0: facts.zero_ns, 1: facts.one_ns}
    pulses = [f"{duration(ns)} for a {bit}" for bit, ns in highs.items() if ns]
    yield "Bits", "pulses of " + " and ".join(pulses)
    by_count = defaultdict(list)
    for chip, count in facts.fits:
        by_count[count].append(chip.id)
    chains = [f"{plural(count, 'chip')} ({', '.join(ids)})" for count, ids in by_count.items()]
    chain = " or ".join(chains) or "no whole number of any known chip"
    yield "Chain", f"frames of {plural(facts.bits, 'bit')}, which is {chain}"
    for note in facts.notes:
        yield "Note", note


def _one_wire_hints(capture: Capture, survey: Survey) -> Sentences:
    assert survey.fit
    fitting = [chip.id for chip in survey.fit.chips]
    if survey.fit.bits % _RGB_BITS == 0 and "sm16813ph" not in fitting:
        yield "Note", "an sm16813ph would lack its gain word in such frames"
    if survey.wiring["din"][0] in usual_channels(capture, "sdo", ()):
        yield "Note", "the channel is named as a chip's output, so chips count from the probe"
