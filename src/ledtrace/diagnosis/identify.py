"""The likely bus, wiring, chain length and chip of a capture about which nothing is known."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from ..core.chips import GAIN_BITS, ONE_WIRE_CHIPS, SHIFT_CHIPS
from ..core.errors import LedtraceError
from ..core.events import Frame
from ..core.settings import OneWireSettings
from ..core.wording import plural
from ..engine.one_wire_pipeline import OneWirePipeline
from ..readers.capture import Capture
from ..survey.names import Unsettled, listing
from ..survey.one_wire import looks_like_din, pauses
from ..survey.opening import Opening
from ..survey.shift import ShiftFinder
from ..survey.stretch import Stretch
from ..survey.usual import usual_channels
from ..survey.wiring import named_wiring


@dataclass
class Guess:
    """`chip` and `options` are what to decode with; `facts` are labelled lines for the user."""

    bus: str
    wiring: dict[str, int] = field(default_factory=dict)
    facts: list[tuple[str, str]] = field(default_factory=list)
    chip: str = ""
    options: list[str] = field(default_factory=list)


def guess(capture: Capture) -> Guess:
    try:
        opening = Opening(capture, [])
    except LedtraceError as error:
        return Guess(f"unknown: {error}")
    try:
        known = {r: x[0] for r, x in named_wiring(capture, SHIFT_CHIPS[0], {}).items()}
        return _shift(opening, ShiftFinder(opening, known, 8))
    except Unsettled as error:
        unsettled = error
    found = [
        line for line in opening.active if looks_like_din(opening, line) and pauses(opening, line)
    ]
    if unsettled.places and (unsettled.role == "sdi" or not found):
        return Guess("perhaps a shift register", facts=[("Wiring", f"not settled: {unsettled}")])
    if found:
        return _one_wire(opening, found)
    return Guess("not recognised: no clock cut into words by a latch, and no one-wire bits")


def _shift(opening: Opening, finder: ShiftFinder) -> Guess:
    wiring = finder.wiring
    result = Guess("shift register (CLK, SDI, LE)", wiring, chip="dm13c")
    clocks = opening.rises(wiring["clk"])
    rises, falls = (clocks.searchsorted(ticks, "right") for ticks in opening.pulses(wiring["le"]))
    under = falls - rises
    commands = len(under) > 0 and (np.median(under) > 0 or (under > 2).sum() > 1)
    bursts = (falls if commands else rises) - np.append(0, falls[:-1])
    # The capture's start may have cut the first burst, so it is counted last.
    usual = Counter(size for size in np.roll(bursts, -1).tolist() if size).most_common(1)
    bits = usual[0][0] if usual else 0
    if bits:
        result.facts.append(("Chain", f"{_chain(bits)}, by the clocks between latches"))
    if "sdo" in wiring:
        lengths = finder.echo(wiring["sdi"], wiring["sdo"])
        if len(lengths) == 1:
            text = f"{_chain(lengths[0])}, by the delay from SDI to SDO"
            if bits and lengths[0] != bits:
                text += ": the firmware sends another length"
                result.options += ["--chips", str(lengths[0] // (8 if lengths[0] % 16 else 16))]
            bits = lengths[0]
        elif lengths:
            some = ", ".join(map(str, lengths[:4])) + (", ..." if len(lengths) > 4 else "")
            text = f"the data repeats, so the delay from SDI to SDO may be {some} bits"
        else:
            text = "SDO does not repeat SDI, so their delay gives no length"
        result.facts.append(("Chain", text))
    if commands:
        result.chip, why = "sm16237", "clocks come while LE is high, as on chips that take commands"
    elif bits % 16:
        result.chip, why = "dm11c", "the chain is no whole number of 16-bit chips; or shift"
    else:
        why = "or se13c, sm16237, dm11c or shift: plain words look the same on all of them"
    result.facts.append(("Chip", f"likely {result.chip} ({why})"))
    return result


def _chain(bits: int) -> str:
    width = next((width for width in (16, 8) if bits % width == 0), 0)
    return plural(bits, "bit") + (f" ({plural(bits // width, 'chip')} of {width})" if width else "")


def _one_wire(opening: Opening, lines: list[int]) -> Guess:
    channels = opening.capture.channels
    named = [line for line in usual_channels(opening.capture, "din", set()) if line in lines]
    line = (named or lines)[0]
    result = Guess("one-wire (DIN)", {"din": line}, chip="sm16813ph")
    if len(named or lines) > 1:
        others = listing([channels[other] for other in lines])
        result.facts.append(("Note", f"each of {others} carries one-wire bits; this is the first"))
    shortest_reset = min(chip.reset_us for chip in ONE_WIRE_CHIPS)
    settings = OneWireSettings(ONE_WIRE_CHIPS[0], reset_us=shortest_reset)
    stretch = Stretch(
        -1, opening.end, {"din": [opening.levels[line]]}, {"din": [opening.edges[line]]}
    )
    bus = OneWirePipeline(settings, opening.capture.timebase, stretch, [""])
    bus.feed(stretch)
    bus.finish(opening.end)
    frames = [event for event in bus.take() if isinstance(event, Frame)]
    frames.sort(key=lambda frame: not frame.complete)
    bits = Counter(frame.bits for frame in frames).most_common(1)[0][0] if frames else 0
    pixels, rest = divmod(bits, 24)
    chain = plural(pixels, "chip")
    if rest == GAIN_BITS:
        chain += " and a gain word"
        why = "frames end in 16 more bits; sm16823e and sm16803pb do too"
        why += f"; or {plural(bits // 32, 'RGBW pixel')}: ws2812b --order GRBW" * (bits % 32 == 0)
    elif rest == 0:
        result.chip = "ws2812b"
        why = "or ws2811, with another colour order; or sm16813ph that is sent no gain word"
    elif bits % 32 == 0:
        result.chip, result.options = "ws2812b", ["--order", "GRBW"]
        chain, why = plural(bits // 32, "RGBW chip"), "32 bits a pixel; the order cannot be seen"
    else:
        chain, why = "no whole number of chips", "a guess: the frames fit no chip"
    result.facts.append(("Chain", f"{chain}, in frames of {plural(bits, 'bit')}"))
    result.facts.append(("Chip", f"likely {result.chip} ({why})"))
    return result
