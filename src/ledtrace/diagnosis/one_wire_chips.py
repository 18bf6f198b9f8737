"""Which one-wire chips the whole capture leaves possible, and how many there are."""

from collections.abc import Iterable

from ..core.chips import Chip, OneWireChip
from ..core.one_wire.record import OneWireRecord
from ..core.timing import Timebase


def one_wire_records(records: Iterable[object]) -> list[OneWireRecord]:
    """One for each lane; none on a shift bus."""
    return [record for record in records if isinstance(record, OneWireRecord)]


def one_wire_chips(chips: Iterable[Chip]) -> list[OneWireChip]:
    return [chip for chip in chips if isinstance(chip, OneWireChip)]


def chain_length(records: Iterable[object]) -> int:
    """Of the longest lane; 0 if no frame shows it."""
    return max(record.chips or 0 for record in one_wire_records(records))


def candidates(
    records: Iterable[object], timebase: Timebase | None, chips: list[Chip]
) -> list[Chip]:
    """Less those that would not have taken the shortest reset for one."""
    if timebase is None:
        return chips
    shortest = min(record.shortest_reset for record in one_wire_records(records))
    reset = [
        chip for chip in one_wire_chips(chips) if timebase.least(1000 * chip.reset_us) <= shortest
    ]
    return [*reset] or chips
