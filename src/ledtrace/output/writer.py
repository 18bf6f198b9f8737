"""What a format provides. One writer formats one capture."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..core.events import Event
from ..engine.decoding import Decoding
from ..engine.run import Run

if TYPE_CHECKING:
    from ..diagnosis.facts import Facts
    from ..diagnosis.finding import Diagnosis


class Writer:
    preamble = ""  # once, before all captures
    summarises = False

    def __init__(self, decoding: Decoding, colour: bool = False) -> None:
        self.decoding = decoding
        self.colour = colour

    def head(self) -> str:
        return ""

    def body(self, items: Sequence[Event | Run]) -> str:
        raise NotImplementedError

    def summary(self, facts: "Facts", diagnosis: "Diagnosis") -> str:
        return ""
