"""What a whole one-wire capture shows, beyond its warnings, and on which chips that matters."""

from typing import TYPE_CHECKING

from ..core.cause import Cause
from ..core.causes import one_wire as causes
from ..core.chips import Chip, OneWireChip
from ..core.events import DecodeWarning
from ..core.one_wire.record import OneWireRecord
from .finding import Finding

if TYPE_CHECKING:
    from .facts import Facts


def _records(facts: "Facts") -> list[OneWireRecord]:
    """One for each lane; none on a shift bus."""
    return [record for record in facts.decoding.records if isinstance(record, OneWireRecord)]


def _one_wire(chips: list[Chip]) -> list[OneWireChip]:
    return [chip for chip in chips if isinstance(chip, OneWireChip)]


def chain_length(facts: "Facts") -> int:
    """Of the longest lane; 0 if there was no traffic."""
    return max(record.chips or 0 for record in _records(facts)) or facts.most_pixels


def candidates(facts: "Facts", chips: list[Chip]) -> list[Chip]:
    """Less those that would not have taken the shortest reset for one."""
    timebase = facts.timebase
    if timebase is None:
        return chips
    shortest = min(record.shortest_reset for record in _records(facts))
    reset = [chip for chip in _one_wire(chips) if timebase.least(1000 * chip.reset_us) <= shortest]
    return [*reset] or chips


def wrong_on(facts: "Facts", cause: Cause, first: DecodeWarning, chips: list[Chip]) -> list[Chip]:
    """Of the chips that fit, those on which a warning is a mistake."""
    found = []
    if cause is causes.LONG_LOW and facts.timebase:
        low_us = facts.timebase.ns(first.end - first.start) / 1000
        found = [chip for chip in _one_wire(chips) if low_us < chip.reset_us]
    elif cause is causes.BIT_COUNT:
        lengths = [bits for record in _records(facts) for bits in record.lengths.counts]
        found = [chip for chip in _one_wire(chips) if not all(map(chip.chain_length, lengths))]
    return [*found] or chips


def findings(facts: "Facts") -> list[Finding]:
    found = []
    for lane, record in enumerate(_records(facts)):
        left_high = facts.warned.count(causes.LEFT_HIGH, lane)
        if left_high and not record.lengths.counts:
            start = facts.warned.first(causes.LEFT_HIGH).start
            found.append(facts.finding(causes.INVERTED, start, left_high, lane, lane))
    return found
