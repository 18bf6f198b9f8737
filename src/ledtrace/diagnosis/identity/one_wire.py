"""What a survey shows of a one-wire bus and its chain, as labelled sentences."""

from collections import defaultdict
from collections.abc import Iterator

from ...core.chips.one_wire import ONE_WIRE_CHIPS
from ...core.wording import duration, plural
from ...readers.capture import Capture
from ...survey.result import Survey
from ...survey.usual import usual_channels

_SM16813PH = ONE_WIRE_CHIPS[0]


def sentences(capture: Capture, survey: Survey) -> Iterator[tuple[str, str]]:
    facts = survey.one_wire
    if facts is None:
        return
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
    if facts.whole and facts.bits % _SM16813PH.pixel_bits == 0:
        yield "Note", f"an {_SM16813PH.id} would lack its gain word in such frames"
    if facts.lines[0] in usual_channels(capture, "sdo", ()):
        yield "Note", "the channel is named as a chip's output, so chips count from the probe"
