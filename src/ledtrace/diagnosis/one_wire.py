"""What a whole one-wire capture shows, beyond its warnings, and on which chips that matters."""

from collections.abc import Iterator, Mapping

from ..core.cause import Cause
from ..core.causes import one_wire as causes
from ..core.causes.common import TIMING
from ..core.chips import Chip
from ..core.chips.one_wire import ONE_WIRE_CHIPS
from ..core.events import DecodeWarning
from ..core.one_wire.record import OneWireRecord
from ..core.timing import FOREVER
from ..core.wording import duration, plural
from .facts import Facts
from .finding import Finding
from .one_wire_chips import one_wire_chips, one_wire_records
from .one_wire_margins import broken_on_average, margins

# What a line that floats before the sender starts is warned of.
_OF_A_FLOATING_LINE = (causes.NOISE, causes.GLITCH, causes.LEFT_HIGH)
# The sender's own mistakes. A floating line could be taken to explain them, but does not.
_OF_THE_SENDER = (
    causes.STALL,
    causes.AMBIGUOUS_BIT,
    causes.BIT_COUNT,
    causes.LOST_BITS,
    causes.CHAIN_LENGTH,
    causes.MISSING_GAIN,
    causes.SAMPLE_RATE,
    causes.DOUT_MISMATCH,
)
_OF_A_LENGTH = (causes.BIT_COUNT, causes.LOST_BITS, causes.MISSING_GAIN, causes.CHAIN_LENGTH)
# DShot breaks one of these at least.
_OF_PACKETS = (TIMING, causes.BIT_COUNT, causes.LONG_LOW, causes.STALL)
_STILL_RESETS = 1.5  # a sender that was going to send again would have by then


def _records(facts: Facts) -> list[OneWireRecord]:
    return one_wire_records(facts.decoding.records)


def chain_words(facts: Facts) -> str:
    """The chain's length, which without --chip can depend on which chip it is."""
    bits = max(record.usual_bits or 0 for record in _records(facts))
    if not bits and (fit := facts.decoding.survey.fit):
        bits = fit.bits
    sizes = {chip.chain_length(bits): chip.pixel_bits for chip in one_wire_chips(facts.candidates)}
    sizes.pop(0, None)
    if not sizes:
        decoded_as = one_wire_chips([facts.decoding.settings.chip])[0]
        sizes = {facts.chips: decoded_as.pixel_bits}
    return " or ".join(f"{plural(count, 'chip')} of {size} bits" for count, size in sizes.items())


def wrong_on(facts: Facts, cause: Cause, first: DecodeWarning, chips: list[Chip]) -> list[Chip]:
    """Of the chips that fit, those on which a warning is a mistake."""
    found = []
    if cause is causes.LONG_LOW and facts.timebase:
        low_us = facts.timebase.ns(first.end - first.start) / 1000
        found = [chip for chip in one_wire_chips(chips) if low_us < chip.reset_us]
    elif cause is causes.BIT_COUNT:
        lengths = [bits for record in _records(facts) for bits in record.lengths.counts]
        found = [chip for chip in one_wire_chips(chips) if not all(map(chip.chain_length, lengths))]
    return [*found] or chips


def findings(facts: Facts) -> list[Finding]:
    found = []
    for lane, record in enumerate(_records(facts)):
        if unreadable := _unreadable(facts, lane, record):
            found.append(unreadable)
        else:
            found += _before_the_start(facts, lane, record)
            found += _begins_late(facts, lane, record)
            found += _went_still(facts, lane, record)
            found += _one_short_reset(facts, lane)
            found += _margins(facts, lane, record)
    return found


def advice(facts: Facts) -> list[str]:
    """Without --chip, the narrow limits of a rarer chip that fits too."""
    if facts.named or facts.warned.count(TIMING):
        return []
    lenient = {chip.id for chip in facts.candidates if chip not in ONE_WIRE_CHIPS}
    return [
        f"If the chips are {chip.name}s, give --chip: their datasheet wants {limit.name} of "
        f"{limit.wanted()}, and it is {duration(mean.ns)}."
        for chip in ONE_WIRE_CHIPS
        if chip.id in lenient
        for limit, mean in broken_on_average(_records(facts)[0].widths, chip)
    ]


def _on_lane(
    facts: Facts,
    lane: int,
    cause: Cause,
    start: int,
    numbers: Mapping[str, object],
    count: int = 1,
) -> Finding:
    finding = facts.finding(cause, start, count, lane, lane, **numbers)
    if len(facts.lanes) == 1:
        return finding
    return finding._replace(message=f"On lane {facts.lane_title(lane)}, {cause.seen(numbers)}")


def _first_start(facts: Facts, lane: int, any_of: tuple[Cause, ...]) -> int | None:
    warnings = [facts.warned.first(cause, lane) for cause in any_of]
    return min((warning.start for warning in warnings if warning), default=None)


def _unreadable(facts: Facts, lane: int, record: OneWireRecord) -> Finding | None:
    """The model must fit before the firmware is blamed."""
    start = _first_start(facts, lane, _OF_A_FLOATING_LINE)
    foreign = None if record.has_plain_frames else record.foreign
    if foreign is causes.Foreign.PACKETS and _first_start(facts, lane, _OF_PACKETS) is None:
        foreign = None  # they are gain words, as from the last chip's DOUT
    if start is not None and not (record.has_frames or record.has_shown_bits):
        foreign = foreign or causes.Foreign.NOISE
    if foreign:
        return _on_lane(facts, lane, causes.NOT_THIS_BUS, start or 0, {"foreign": foreign})
    left_high = facts.warned.first(causes.LEFT_HIGH, lane)
    if left_high and record.first_frame == FOREVER:
        count = facts.warned.count(causes.LEFT_HIGH, lane)
        return _on_lane(facts, lane, causes.INVERTED, left_high.start, {}, count)
    return None


def _before_the_start(facts: Facts, lane: int, record: OneWireRecord) -> Iterator[Finding]:
    """Whatever a floating line told the chips, the sender's first frame put right."""
    start = _first_start(facts, lane, _OF_A_FLOATING_LINE)
    if start is None or not record.noisy_until < record.first_frame < FOREVER:
        return
    has_glitches = facts.warned.count(causes.GLITCH, lane)
    would_excuse_timing = has_glitches and facts.warned.count(TIMING, lane)
    if _first_start(facts, lane, _OF_THE_SENDER) is None and not would_excuse_timing:
        yield _on_lane(facts, lane, causes.BEFORE_THE_START, start, {})


def _begins_late(facts: Facts, lane: int, record: OneWireRecord) -> Iterator[Finding]:
    """If all after it is well, a short first frame may be where the probe was put on."""
    miscounts = [facts.warned.first(cause, lane) for cause in _OF_A_LENGTH]
    first = next(filter(None, miscounts), None)
    count = sum(facts.warned.count(cause, lane) for cause in _OF_A_LENGTH)
    if first is None or count > 1 or first.start > record.first_frame:
        return
    is_short = record.first_bits < (record.usual_bits or 0) - 1 or first.start < record.first_frame
    timing = facts.warned.first(TIMING, lane)
    if timing and (timing.start > first.end or facts.warned.events(TIMING, lane) > 1):
        return
    if is_short and record.has_plain_frames and not record.has_stalled:
        yield _on_lane(facts, lane, causes.BEGINS_LATE, first.start, {})


def _went_still(facts: Facts, lane: int, record: OneWireRecord) -> Iterator[Finding]:
    """If all before it is well, a last frame that just stops may have lost its probe or power."""
    last, usual_bits, reset = record.last_frame, record.usual_bits, record.longest_reset
    if not (usual_bits and reset and last.bits < usual_bits - 1):
        return
    if facts.decoding.end - last.end < _STILL_RESETS * reset:
        return
    first = _first_start(facts, lane, (TIMING, *_OF_THE_SENDER, *_OF_A_FLOATING_LINE))
    if first is not None and first >= last.start:
        numbers = {"bits": last.bits, "usual_bits": usual_bits}
        yield _on_lane(facts, lane, causes.WENT_STILL, last.end, numbers)


def _one_short_reset(facts: Facts, lane: int) -> Iterator[Finding]:
    first = facts.warned.first(causes.ONE_SHORT_RESET, lane)
    if first and not facts.warned.count(causes.SHORT_RESET, lane):
        count = facts.warned.count(causes.ONE_SHORT_RESET, lane)
        yield _on_lane(facts, lane, causes.SHORT_RESET, first.start, first.numbers, count)


def _margins(facts: Facts, lane: int, record: OneWireRecord) -> Iterator[Finding]:
    """With noise or lost pulses the means are wrong, and a named chip's `timing` says more."""
    if facts.warned.count(causes.SAMPLE_RATE, lane) or not record.has_shown_bits:
        return
    if facts.named and facts.warned.count(TIMING, lane):
        return
    start = 0 if record.first_frame == FOREVER else record.first_frame
    for cause, numbers in margins(record.widths, one_wire_chips(facts.candidates), facts.named):
        yield _on_lane(facts, lane, cause, start, numbers)
