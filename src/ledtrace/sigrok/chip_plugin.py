"""The base of the stacked decoders: packets in; events, warnings and findings out."""

from collections.abc import Sequence

from ..core.errors import LedtraceError
from ..core.events import DecodeWarning, Event
from ..core.findings import few_words
from ..core.wording import warning_code
from .finding_rows import FindingRows
from .plugin import Plugin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any  # novermin

CHIPS_OPTION = {"id": "chips", "desc": "Chips in the chain (0: from the data)", "default": 0}


class ChipPlugin(Plugin):
    """A subclass has a method on_<kind> for each kind of packet, and the classes of FindingRows."""

    def start(self) -> None:
        super().start()
        names = [name for name in dir(type(self)) if name.startswith("on_")]
        self.handlers = {name[len("on_") :].upper(): getattr(self, name) for name in names}
        self.findings = FindingRows(self)
        self._warned_at = {}  # type: dict[str, int]  # the start of each code's latest warning

    def decode(self, start: int, end: int, packet: "list[Any]") -> None:
        if self.stopped:
            return
        kind, values = packet
        try:
            self.handlers[kind](start, end, *values)
        except LedtraceError as error:
            self.give_up(start, max(end, start + 1), str(error))

    def on_error(self, start: int, end: int, message: str) -> None:
        self.give_up(start, end, message)

    def give_up(self, start: int, end: int, message: str) -> None:
        self.findings.finish(end)
        super().give_up(start, end, message)

    def send_event(self, event: Event) -> None:
        if not self.wanted.packets:
            return
        fields = event.as_dict()
        del fields["file"], fields["time"]
        self.put(event.start, event.end, self.out_python, [event.type.upper(), [fields]])

    def show_early(self, warnings: "Sequence[DecodeWarning]", now: int) -> None:
        """The capture may end before the latch or reset that would bring these."""
        for warning in warnings:
            self.show_warning(warning)
        self.findings.show(warnings, now)

    def show_warning(self, warning: DecodeWarning) -> None:
        """Once, though it may come early, and again with its latch or frame."""
        if self._warned_at.get(warning.code) == warning.start:
            return
        self._warned_at[warning.code] = warning.start
        code = warning_code(warning)
        texts = [code + ": " + warning.message, code + ": " + few_words(warning.cause), code, "!"]
        self.annotate(warning.start, max(warning.end, warning.start + 1), "warning", *texts)
