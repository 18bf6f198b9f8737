"""How decoding went, and the exit status that follows."""

from collections.abc import Iterable

from ..core.events import Event


class Outcome:
    """`types` are those of the events given; `messages` are for standard error."""

    def __init__(self) -> None:
        self.types: set[str] = set()
        self.failed = False
        self.messages: list[str] = []

    def see(self, events: Iterable[Event]) -> None:
        self.types.update([event.type for event in events])

    def join(self, other: "Outcome") -> None:
        self.types |= other.types
        self.failed |= other.failed

    def status(self, fail_on: str | None) -> int:
        if self.failed:
            return 2
        return int(fail_on is not None and bool(self.types & {"fault", fail_on}))
