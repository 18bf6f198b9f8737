"""What each bus provides: its chunked link layer joined to a chip layer for each lane."""

from collections.abc import Sequence

from ..core.cause import Cause
from ..core.events import Event
from ..readers.capture import Ticks
from ..survey.stretch import Stretch
from .run import Run


def lane_labels(names: Sequence[str]) -> list[str | None]:
    """Each data line's `lane` in events: None where there is only one."""
    return [*names] if len(names) > 1 else [None]


class Pipeline:
    """It decodes one unbroken stretch of a capture, whose opening it has surveyed."""

    def cuts(self, stretch: Stretch) -> Ticks:
        """Where to cut a stretch so that each piece gives a bounded amount of events."""
        raise NotImplementedError

    def feed(self, stretch: Stretch) -> None:
        raise NotImplementedError

    def rest(self) -> None:
        """A live input has gone quiet: give what would otherwise wait for more of it."""

    def finish(self, end: int) -> None:
        raise NotImplementedError

    def break_off(self, end: int) -> None:
        """The data stops at a gap. A new pipeline, with the same records, goes on after it."""
        self.finish(end)

    def take(self) -> Sequence[Event | Run]:
        raise NotImplementedError

    def report(self, cause: Cause, start: int, end: int, **numbers: object) -> None:
        """Add a warning that is about all lanes."""
        raise NotImplementedError

    def advice(self) -> list[str]:
        """Sentences for the summary, about what is worth knowing and breaks no rule."""
        return []
