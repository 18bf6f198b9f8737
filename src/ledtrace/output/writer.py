"""What a format provides. One writer formats one capture."""

from ..core.events import Event
from ..engine.decoding import Decoding


class Writer:
    preamble = ""  # once, before all captures

    def __init__(self, decoding: Decoding, colour: bool = False) -> None:
        self.decoding = decoding
        self.colour = colour

    def head(self) -> str:
        return ""

    def body(self, events: list[Event]) -> str:
        raise NotImplementedError

    def tail(self, error: str | None) -> str:
        return ""
