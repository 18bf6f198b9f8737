"""The commands that a chain was sent, as the summary of `decode` and the report list them."""

from collections.abc import Iterator

from ..core.settings import ShiftSettings
from ..core.wording import plural
from ..diagnosis.commands.folding import Passage, folded
from ..diagnosis.commands.sent import Commands
from ..diagnosis.commands.words import CommandWords
from ..diagnosis.facts import Facts

# A start-up and a frame or two fit in this many.
_MOST_LINES = 32


def command_lines(facts: Facts, most: int = _MOST_LINES) -> list[str]:
    """A heading, the commands in the order sent, and their totals; nothing if LE held no clocks.

    The steps of a pattern that repeats are indented.
    """
    commands, settings = facts.commands, facts.decoding.settings
    if not (commands and any(commands.by_clocks) and isinstance(settings, ShiftSettings)):
        return []
    words = CommandWords(facts.decoding.lanes(), settings.width)
    lines = [line for passage in folded(commands.steps()) for line in _lines(passage, words)]
    if len(lines) > most or commands.is_full:
        lines[most:] = ["and more, which the latches of ledtrace decode show"]
    return ["Commands in the order sent, by clocks under LE:", *lines, _totals(commands)]


def _lines(passage: Passage, words: CommandWords) -> Iterator[str]:
    indent = ""
    if passage.times > 1:
        yield f"{passage.times:,} times over:"
        indent = "  "
    for step in passage.steps:
        yield indent + words.of_step(step)


def _totals(commands: Commands) -> str:
    commonest_first = sorted(commands.by_clocks.items(), key=lambda item: -item[1].times)
    parts = [
        f"{plural(clocks, 'clock')}: {plural(tally.times, 'time')}"
        for clocks, tally in commonest_first
    ]
    if commands.others:
        parts.append(f"other counts: {plural(commands.others, 'time')}")
    return "In all, " + "; ".join(parts)
