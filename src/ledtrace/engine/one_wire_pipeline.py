"""The one-wire bus, from stretches of edges to events."""

from ..core.errors import LedtraceError
from ..core.events import Event
from ..core.one_wire.chain import OneWireChain
from ..core.one_wire.link import OneWireRules
from ..core.settings import OneWireSettings
from ..core.timing import Timebase
from ..readers.capture import Ticks
from ..survey.stretch import Stretch
from .one_wire_link import ChunkedOneWireLink
from .pipeline import Pipeline

_MOST_EDGES = 1 << 17


class OneWirePipeline(Pipeline):
    """`lanes` are the data lines' names."""

    def __init__(
        self,
        settings: OneWireSettings,
        timebase: Timebase | None,
        opening: Stretch,
        lanes: list[str],
    ) -> None:
        if timebase is None:
            raise LedtraceError(
                "it has no sample rate, and one-wire bits are told by time: give --samplerate"
            )
        self._chain = OneWireChain(settings, timebase, opening.start)
        limits = settings.chip.limits
        rules = OneWireRules(timebase, limits, settings.threshold_ns, [settings.reset_ns])
        self._link = ChunkedOneWireLink(self._chain, rules, opening.start, opening.levels["din"][0])

    def cuts(self, stretch: Stretch) -> Ticks:
        return stretch.edges["din"][0][_MOST_EDGES::_MOST_EDGES]

    def feed(self, stretch: Stretch) -> None:
        self._link.feed(stretch.edges["din"][0])

    def finish(self, end: int) -> None:
        self._link.finish(end)
        self._chain.finish(end)

    def take(self) -> list[Event]:
        return self._chain.take()

    def warn(self, code: str, start: int, end: int, message: str) -> None:
        self._chain.warn(code, start, end, message)
