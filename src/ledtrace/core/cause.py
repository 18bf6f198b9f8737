"""The two kinds of row in the table of causes, which is the package `causes`.

Whatever is amiss is a row of that table, together with the numbers that were seen. Code tells one
thing from another by its row, as in `warning.cause is DATA_GAP`. Words are made from the row last
of all, and nothing reads them.
"""

import sys
from collections.abc import Callable, Iterable, Mapping
from importlib import import_module

FAIL = "fail"  # a rule is broken
DOUBT = "doubt"  # the signal is too poor to trust
UNCHECKED = "unchecked"  # nothing need be wrong, but part of the board was not looked at
HARMLESS = "harmless"  # it does not spoil a pass

_TABLE = __name__ + "s."  # how the names of its modules begin
_PICKLE_PROTOCOL = 4  # the newest that Python 3.4 has


def _filled_in(words: "str | Callable[..., str]", numbers: "Mapping[str, object]") -> str:
    if isinstance(words, str):
        return words.format(**numbers)
    return words(**numbers)


def _look_up(part: str, name: str) -> object:
    return getattr(import_module(part), name)


class _Row:
    """A row goes to another process as its name, so that it arrives as that process's own row."""

    def __reduce_ex__(self, protocol: object) -> "str | tuple[object, ...]":
        for part, module in list(sys.modules.items()):
            if part.startswith(_TABLE):
                for name, row in vars(module).items():
                    if row is self:
                        return _look_up, (part, name)
        return super().__reduce_ex__(_PICKLE_PROTOCOL)


class Cause(_Row):
    """One thing that can be amiss with a board or a capture.

    code        What warnings and findings call it. Several rows may share one.
    grade       What it means for the verdict.
    title       A few words for a headline.
    words       What was seen: a template for `str.format`, or a function, of the numbers.
    cure        What to do about it, in whole sentences.
    follows     The causes that can bring this one about. Their findings take it in.
    local       It brings others about only on its own lane, within a latch or two.
    hides_all   Nothing else in the capture can be believed while it stands.
    only_on     A function that says on which chips it is a mistake, if not on all.
    suspicious  If the chip may be one of the others, it still stands as a doubt.
    """

    def __init__(
        self,
        code: str,
        grade: str,
        title: str,
        words: "str | Callable[..., str]",
        cure: str,
        follows: "Iterable[Cause]" = (),
        local: bool = False,
        hides_all: bool = False,
        only_on: "Callable[..., bool] | None" = None,
        suspicious: bool = False,
    ) -> None:
        self.code = code
        self.grade = grade
        self.title = title
        self.cure = cure
        self.follows = tuple(follows)
        self.local = local
        self.hides_all = hides_all
        self.only_on = only_on
        self.suspicious = suspicious
        self._words = words

    def seen(self, numbers: "Mapping[str, object]") -> str:
        """What was seen, with no full stop."""
        return _filled_in(self._words, numbers)

    def message(self, numbers: "Mapping[str, object]") -> str:
        """A warning's text: what was seen, and unless that is harmless, what to do."""
        if self.grade == HARMLESS:
            return self.seen(numbers)
        return "{}. {}".format(self.seen(numbers), self.cure.rstrip("."))

    def __repr__(self) -> str:
        return "<{}: {}>".format(self.code, self.title)


class Doubt(_Row):
    """Evidence that a latch, fault or frame lacks, without which it is not certain.

    `words` are as a Cause's. `follows` are the causes that can be why the evidence is missing.
    `row` is the table's row: the doubt itself, or the one that it was made `about`.
    """

    def __init__(self, words: "str | Callable[..., str]", follows: "Iterable[Cause]" = ()) -> None:
        self.follows = tuple(follows)
        self.row = self
        self.numbers = {}  # type: Mapping[str, object]
        self._words = words

    def about(self, **numbers: object) -> "Doubt":
        """This doubt, with the numbers that were seen."""
        doubt = Doubt(self._words, self.follows)
        doubt.row = self
        doubt.numbers = numbers
        return doubt

    def text(self) -> str:
        return _filled_in(self._words, self.numbers)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Doubt) and self.row is other.row and self.numbers == other.numbers

    def __hash__(self) -> int:
        return hash(self._words)

    def __repr__(self) -> str:
        return "<doubt: {}>".format(self._words)


def reasons(doubts: "Iterable[Doubt]") -> str:
    """An event's `reason`."""
    return "; ".join([doubt.text() for doubt in doubts])
