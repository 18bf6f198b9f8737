"""Comparing two captures: decode both as one chip, then go through the topics."""

from collections.abc import Callable, Mapping
from typing import Any

from ...core.chips import ShiftChip
from ...core.wording import capitalised
from ...engine.job import Job
from .answers import compare_findings, compare_leds
from .commands import compare_commands
from .one_wire import compare_one_wire
from .result import Comparison
from .shift_bus import compare_chain, compare_clocks, compare_latches, compare_rows
from .side import Side

# The most telling come first.
_TOPICS = {
    "shift": (
        compare_commands,
        compare_latches,
        compare_chain,
        compare_rows,
        compare_clocks,
        compare_leds,
        compare_findings,
    ),
    "one-wire": (compare_one_wire, compare_findings),
}
_TAKES_COMMANDS = "mbi5026"  # it gives the words at LE's fall, and has no limits of its own
_COMMAND_BITS = 16  # all chips that take commands have so many outputs


def compare(
    path_a: str,
    path_b: str,
    chip: str | None,
    options: Mapping[str, Any],
    tell: Callable[[str], object],
) -> Comparison:
    """The options are for both captures."""
    job = Job.of(chip, **options)
    a, b = Side("A", path_a, job, tell), Side("B", path_b, job, tell)
    result = Comparison(path_a, path_b)
    bus_a, bus_b = a.decoding.survey.bus, b.decoding.survey.bus
    common = _common_chip(a, b) if chip is None and bus_a == bus_b else None
    if common:
        job = Job.of(common, **options)
        a, b = _decoded_as(job, a, tell), _decoded_as(job, b, tell)
    else:
        a.decode()
        b.decode()
    if bus_a != bus_b:
        result.add("bus", True, bus_a, bus_b, f"A is a {bus_a} bus, and B a {bus_b} bus")
        return result
    if common:
        name = a.decoding.settings.chip.name
        result.assumed.append(f"With no --chip, both are read as the {name}.")
    elif a.decoding.assumed:
        result.assumed.append(capitalised(a.decoding.assumed) + ".")
    for compare_topic in _TOPICS[bus_a]:
        compare_topic(a, b, result)
    _note_lanes(a, b, result)
    return result


def _common_chip(a: Side, b: Side) -> str | None:
    """One capture may show an LED test or commands, and the other not. Both must be read alike."""
    chips = [side.decoding.settings.chip for side in (a, b)]
    shift_chips = [chip for chip in chips if isinstance(chip, ShiftChip)]
    testers = [chip for chip in shift_chips if chip.detects]
    if len(testers) == len(shift_chips):
        return None
    if any(chip.transparent for chip in shift_chips) or _has_commands(a) or _has_commands(b):
        return _TAKES_COMMANDS
    return testers[0].id if testers else None


def _has_commands(side: Side) -> bool:
    """Clocks under LE at a few latches are commands. At most of them, they are an early latch.

    This alone takes the whole capture to tell, and only a plain register's.
    """
    commands = side.facts.commands
    if not commands:
        return False
    side.decode()
    if side.decoding.records[0].length.bits % _COMMAND_BITS:
        return False
    return commands.data_clocks() == 0 and any(commands.by_clocks)


def _decoded_as(job: Job, first: Side, tell: Callable[[str], object]) -> Side:
    """The capture of the `first` side, as another chip. No note on it is told a second time."""
    path = first.decoding.path
    side = Side(first.name, path, job, lambda note: None)
    notes = side.decoding.capture.notes
    of_the_opening = len(notes)
    side.decode()
    if not first.is_decoded:
        for note in notes[of_the_opening:]:
            tell(f"{path}: {note}")
    return side


def _note_lanes(a: Side, b: Side, result: Comparison) -> None:
    fewer, more = sorted((a, b), key=lambda side: len(side.decoding.lanes()))
    if len(fewer.decoding.lanes()) < len(more.decoding.lanes()):
        result.not_compared.append(f"The data lines that were probed only in {more.name}.")
