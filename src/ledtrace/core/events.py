"""What the decoders report. docs/events.md describes each field."""

from collections.abc import Iterable, Mapping

from .cause import Cause, Doubt, reasons

# These are for ledtrace's own use. They are no part of JSON Lines, nor of what makes events equal.
_INNER_FIELDS = frozenset(["lane_index", "doubts", "cause", "numbers"])


class Event:
    """`start` and `end` are samples. The batch decoder fills in `file` and `time` (seconds)."""

    type = ""
    file = ""
    time = None  # type: float | None
    start = 0
    end = 0
    lane = None  # type: str | None
    lane_index = None  # type: int | None  # set with `lane`, as two lanes may have one name

    def as_dict(self) -> "dict[str, object]":
        """The event as JSON Lines has it."""
        fields = {
            "type": self.type,
            "file": self.file,
            "start": self.start,
            "end": self.end,
            "time": self.time,
        }  # type: dict[str, object]
        fields.update(self.__dict__)
        for name in _INNER_FIELDS.intersection(self.__dict__):
            del fields[name]
        return fields

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Event) and self.as_dict() == other.as_dict()

    def __repr__(self) -> str:
        fields = ("{}={!r}".format(*item) for item in self.as_dict().items() if item[0] != "type")
        return "{}({})".format(self.__class__.__name__, ", ".join(fields))


class Reading(Event):
    """An event that is `certain` unless it has `doubts`, which `reason` puts in words."""

    certain = True
    reason = None  # type: str | None
    doubts = ()  # type: tuple[Doubt, ...]

    def doubt(self, doubts: "Iterable[Doubt]") -> None:
        """Add these, after those that it has."""
        for doubt in doubts:
            if doubt not in self.doubts:
                self.doubts += (doubt,)
        if self.doubts:
            self.certain = False
            self.reason = reasons(self.doubts)

    def clear_doubts(self) -> None:
        """The missing evidence has come after all."""
        if self.doubts:
            del self.doubts, self.reason
        self.certain = True

    def lacks(self, row: Doubt) -> bool:
        """Whether one of its doubts is this row of the table."""
        return any(doubt.row is row for doubt in self.doubts)


class Latch(Reading):
    """An LE pulse, and the word it gave each chip (chip 0 first, bit n = OUTn)."""

    type = "latch"
    row = None  # type: int | None
    assumed_command = None  # type: str | None
    gain_percent = None  # type: list[float | None] | None
    current_ma = None  # type: list[float | None] | None

    def __init__(
        self, start: int, words: "list[int | None]", clocks: int, oe: "str | None"
    ) -> None:
        self.start = start
        self.end = start
        self.words = words
        self.clocks = clocks
        self.le_clocks = 0
        self.oe = oe
        self.certain = True


class ModeSwitch(Event):
    """A switch between open and short detection."""

    type = "mode"

    def __init__(self, start: int, end: int, mode: str, method: int) -> None:
        self.start = start
        self.end = end
        self.mode = mode
        self.method = method


class Readback(Event):
    """The words that came out of SDO. `detection` is None if the latch before was not captured."""

    type = "readback"

    def __init__(
        self, start: int, end: int, words: "list[int | None]", detection: "bool | None"
    ) -> None:
        self.start = start
        self.end = end
        self.words = words
        self.detection = detection


class Fault(Reading):
    """An LED that failed its test, at the clock that read the result."""

    type = "fault"
    row = None  # type: int | None

    def __init__(
        self, start: int, end: int, chip: int, output: int, kind: str, reason: str = ""
    ) -> None:
        self.start = start
        self.end = end
        self.chip = chip
        self.output = output
        self.kind = kind
        self.certain = not reason
        if reason:
            self.reason = reason


class Frame(Reading):
    """The one-wire bits between two resets. `first_chip` got `pixels[0]`; None if unknown."""

    type = "frame"

    def __init__(
        self,
        start: int,
        end: int,
        pixels: "list[str]",
        bits: int,
        gain: "dict[str, int] | None",
        current_ma: "dict[str, float] | None",
        complete: bool,
        first_chip: "int | None",
    ) -> None:
        self.start = start
        self.end = end
        self.pixels = pixels
        self.bits = bits
        self.gain = gain
        self.current_ma = current_ma
        self.complete = complete
        self.first_chip = first_chip
        self.certain = True


class DecodeWarning(Event):
    """A broken rule, or something the signal cannot tell, at its first case in a latch or frame."""

    type = "warning"
    harmless = False  # a habit that does the chips no harm, said once
    limits = None  # type: list[dict[str, object]] | None
    cause = None  # type: Cause  # type: ignore[assignment]  # ledtrace's own all have one
    numbers = {}  # type: Mapping[str, object]  # what was seen, as the cause's words take it

    def __init__(self, start: int, end: int, code: str, message: str, count: int = 1) -> None:
        self.start = start
        self.end = end
        self.code = code
        self.message = message
        self.count = count

    @classmethod
    def of(
        cls, cause: Cause, start: int, end: int, numbers: "Mapping[str, object]", count: int = 1
    ) -> "DecodeWarning":
        warning = cls(start, end, cause.code, cause.message(numbers), count)
        warning.cause = cause
        warning.numbers = numbers
        return warning
