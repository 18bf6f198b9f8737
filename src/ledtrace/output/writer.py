"""What a format provides. One writer formats one capture."""

from collections.abc import Sequence

from ..core.events import Event
from ..engine.decoding import Decoding
from ..engine.run import Run


class Writer:
    preamble = ""  # once, before all captures

    def __init__(self, decoding: Decoding, colour: bool = False) -> None:
        self.decoding = decoding
        self.colour = colour

    def head(self) -> str:
        return ""

    def body(self, items: Sequence[Event | Run]) -> str:
        raise NotImplementedError

    def tail(self, error: str | None) -> str:
        return ""
