"""Commands in words, for the summary, the report and a comparison."""

from collections.abc import Sequence

from ...core.wording import hex_words, plural
from .sent import Command, Step, Words

_MOST_WORDS_SHOWN = 8  # as many as fit a line


class CommandWords:
    """For a bus with these lanes, and chips of this width."""

    def __init__(self, lanes: Sequence[str], width: int) -> None:
        self._lanes = lanes
        self._width = width

    def of_step(self, step: Step) -> str:
        if step.command.words is None:
            return f"{self.of_command(step.command)}, {plural(step.times, 'latch')}"
        if step.times > 1:
            return f"{self.of_command(step.command)}, {step.times:,} times"
        return self.of_command(step.command)

    def of_command(self, command: Command) -> str:
        return f"{plural(command.clocks, 'clock')}: {self.written_by(command)}"

    def written_by(self, command: Command) -> str:
        """Lanes that got the same words are named together, and not at all if all did."""
        if command.words is None:
            return "picture data"
        if not command.words:
            return "no data"
        lanes_by_words: dict[Words, list[str]] = {}
        for lane, words in zip(self._lanes, command.words, strict=True):
            lanes_by_words.setdefault(words, []).append(lane)
        if len(lanes_by_words) == 1:
            return self._of_lane(command.words[0])
        parts = [
            f"{self._of_lane(words)} on {', '.join(lanes)}"
            for words, lanes in lanes_by_words.items()
        ]
        return "; ".join(parts)

    def _of_lane(self, words: Words) -> str:
        text = hex_words(words[:_MOST_WORDS_SHOWN], self._width)
        if len(words) == 1:
            return f"{text} in every chip"
        if len(words) > _MOST_WORDS_SHOWN:
            return f"{text} ..."
        return text
