"""The result of comparing two captures, A and B."""

from collections.abc import Sequence
from typing import Any, NamedTuple


class Difference(NamedTuple):
    """`a` and `b` are what each capture shows: a number, text, or a list of texts.

    `lines` are the message laid out for a screen, where it is a list.
    """

    topic: str
    a: object
    b: object
    message: str
    lines: Sequence[str] = ()

    def as_dict(self) -> dict[str, Any]:
        return {"topic": self.topic, "a": self.a, "b": self.b, "message": self.message}


class Comparison:
    """`alike` has the topics that do not differ. `not_compared` and `assumed` are sentences."""

    def __init__(self, a: str, b: str) -> None:
        self.a = a
        self.b = b
        self.differences: list[Difference] = []
        self.not_compared: list[str] = []
        self.assumed: list[str] = []
        self._compared: list[str] = []

    @property
    def alike(self) -> list[str]:
        differing = {difference.topic for difference in self.differences}
        return [topic for topic in dict.fromkeys(self._compared) if topic not in differing]

    def add(self, topic: str, differs: bool, a: object, b: object, message: str) -> None:
        """A topic that both captures show. `message` is for the case that it `differs`."""
        self._compared.append(topic)
        if differs:
            self.differences.append(Difference(topic, a, b, message))

    def add_lists(self, topic: str, a: list[str], b: list[str], lines: list[str]) -> None:
        """A topic in which `a` and `b` are what only that capture has."""
        self._compared.append(topic)
        if a or b:
            self.differences.append(Difference(topic, a, b, ". ".join(lines), lines))

    def as_dict(self) -> dict[str, Any]:
        return {
            "a": self.a,
            "b": self.b,
            "differences": [difference.as_dict() for difference in self.differences],
            "alike": self.alike,
            "not_compared": self.not_compared,
        }


class Range(NamedTuple):
    """The least and the most that a measured value can truly be."""

    least: float
    most: float

    def is_apart_from(self, other: "Range", leeway: float) -> bool:
        """Whether even their nearest ends differ by more than that share."""
        lower, upper = sorted((self, other))
        return upper.least > lower.most * (1 + leeway)
