"""Differences in commands: which are sent, with what words, in what order and how often."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from ...core.wording import plural
from ..commands.sent import Command, Step
from ..commands.words import CommandWords
from ..finding import listed
from .result import Comparison
from .side import Side, common_lanes
from .sightings import Sightings, Thing

_PICTURE = Command(0, None)  # stands for the data, with whatever clocks it is latched
_MOST_NAMED = 5  # of each capture, so that the other topics still fit the screen


class _Series:
    """One capture's commands on the common lanes, less any that its start cut."""

    def __init__(self, side: Side, lanes: Sequence[int], data_clocks: Sequence[int | None]) -> None:
        assert side.facts.commands
        self.name = side.name
        steps = side.facts.commands.steps(data_clocks)
        self.steps = [Step(_on_lanes(step.command, lanes), step.times) for step in steps]
        self._holds_start_up = not side.starts_in_mid_traffic()
        if self.steps and not self._holds_start_up and self.steps[0].command != _PICTURE:
            del self.steps[0]  # its words, or some of its clocks, may be missing
        self.starts = list(accumulate((step.times for step in self.steps), initial=0))
        names = side.decoding.lanes()
        self.words = CommandWords([names[lane] for lane in lanes], side.facts.widths[0])

    def commands(self) -> Sightings[Command]:
        sent = []
        for start, step in zip(self.starts, self.steps, strict=False):
            if step.command != _PICTURE and not step.command.is_cut:
                sent += [(start + n, step.command) for n in range(step.times)]
        return self._sightings(sent)

    def pairs(self) -> Sightings[tuple[Command, Command]]:
        """Each command with the one that came next."""
        pairs = pairwise(step.command for step in self.steps)
        return self._sightings(list(zip(self.starts, pairs, strict=False)))

    def frames(self) -> set[int]:
        """The counts of the picture's latches from one command to the next."""
        return {step.times for step in self.steps[1:-1] if step.command == _PICTURE}

    def _sightings(self, sent: Sequence[tuple[int, Thing]]) -> Sightings[Thing]:
        starts = zip(self.starts, self.steps, strict=False)
        pictures = [start for start, step in starts if step.command == _PICTURE]
        length = self.starts[-1]
        return Sightings(sent, length, min(pictures, default=length), self._holds_start_up)


def _on_lanes(command: Command, lanes: Sequence[int]) -> Command:
    if command.words is None:
        return _PICTURE
    if not command.words:
        return command
    return Command(command.clocks, tuple(command.words[lane] for lane in lanes))


def compare_commands(a: Side, b: Side, result: Comparison) -> None:
    if not (a.facts.commands and b.facts.commands):
        return
    data_clocks = [a.facts.commands.data_clocks(), b.facts.commands.data_clocks()]
    lanes = common_lanes(a, b)
    series_a = _Series(a, [lane for lane, _ in lanes], data_clocks)
    series_b = _Series(b, [lane for _, lane in lanes], data_clocks)
    in_a, in_b = series_a.commands(), series_b.commands()
    if not (in_a.latches or in_b.latches):
        return
    _compare_sets(series_a, series_b, result)
    if set(in_a.latches) == set(in_b.latches):
        _compare_order(series_a, series_b, result)
    _compare_frames(series_a.frames(), series_b.frames(), result)


def _compare_sets(a: _Series, b: _Series, result: Comparison) -> None:
    only_a, only_b = _proved_own(a, b, result), _proved_own(b, a, result)
    texts_a = [a.words.of_command(command) for command in only_a]
    texts_b = [b.words.of_command(command) for command in only_b]
    lines = _only("A", texts_a) + _only("B", texts_b) + _changed_bits(only_a, only_b)
    result.add_lists("commands", texts_a, texts_b, lines)


def _only(name: str, texts: list[str]) -> list[str]:
    lines = [f"Only {name} sends {text}" for text in texts[:_MOST_NAMED]]
    if more := len(texts[_MOST_NAMED:]):
        lines.append(f"Only {name} sends {more:,} more, which --format jsonl lists")
    return lines


def _proved_own(own: _Series, other: _Series, result: Comparison) -> list[Command]:
    """The commands that only this sender sends. Those that the other may yet send are noted."""
    sent, others = own.commands(), other.commands()
    proved, unproved = [], []
    for command in sent.not_in(others):
        if sent.would_show_in(others, command) or _is_rewritten(command, sent, others):
            proved.append(command)
        else:
            unproved.append(f"[{own.words.of_command(command)}]")
    if unproved:
        result.not_compared.append(
            f"Only {own.name} holds {listed(unproved, most=2)}, but {other.name} may "
            "start too late or end too soon to. Capture both from power-up."
        )
    return proved


def _is_rewritten(command: Command, sent: Sightings[Command], others: Sightings[Command]) -> bool:
    """Whether each sender has just one thing to write with so many clocks, so these differ."""
    return all(
        sum(each.clocks == command.clocks for each in sightings.latches) == 1
        for sightings in (sent, others)
    )


def _changed_bits(only_a: Sequence[Command], only_b: Sequence[Command]) -> list[str]:
    """Where one write is in place of another, the bits to look at."""
    lines = []
    for clocks in dict.fromkeys(command.clocks for command in only_a):
        writes_a = [command.words for command in only_a if command.clocks == clocks]
        writes_b = [command.words for command in only_b if command.clocks == clocks]
        if len(writes_a) != 1 or len(writes_b) != 1 or not (writes_a[0] and writes_b[0]):
            continue
        changed = 0
        for lane_a, lane_b in zip(writes_a[0], writes_b[0], strict=True):
            for word_a, word_b in zip(lane_a, lane_b, strict=False):
                changed |= (word_a or 0) ^ (word_b or 0)
        if bits := [bit for bit in range(changed.bit_length()) if changed >> bit & 1]:
            where = f"bit {bits[0]}" if len(bits) == 1 else f"bits {listed(bits, most=len(bits))}"
            lines.append(f"The words with {plural(clocks, 'clock')} under LE differ in {where}")
    return lines


def _compare_order(a: _Series, b: _Series, result: Comparison) -> None:
    only_a, only_b = _own_order(a, b), _own_order(b, a)
    result.add_lists("order", only_a, only_b, _only("A", only_a[:1]) + _only("B", only_b[:1]))


def _own_order(own: _Series, other: _Series) -> list[str]:
    def text(command: Command) -> str:
        return "the picture" if command == _PICTURE else f"[{own.words.of_command(command)}]"

    pairs, others = own.pairs(), other.pairs()
    proved = [pair for pair in pairs.not_in(others) if pairs.would_show_in(others, pair)]
    return [f"{text(first)} just before {text(second)}" for first, second in proved]


def _compare_frames(in_a: set[int], in_b: set[int], result: Comparison) -> None:
    """Commands that come with each frame show its size. Others come at any time."""
    if len(in_a) == len(in_b) == 1:
        (a,), (b,) = in_a, in_b
        message = f"Between commands, A sends {plural(a, 'latch')} of the picture, and B {b:,}"
        result.add("frame", a != b, a, b, message)
