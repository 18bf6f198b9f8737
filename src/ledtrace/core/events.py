"""What the decoders report. docs/events.md describes each field."""


class Event:
    """`start` and `end` are samples. The batch decoder fills in `file` and `time` (seconds)."""

    type = ""
    file = ""
    time = None  # type: float | None
    start = 0
    end = 0
    lane = None  # type: str | None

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
        return fields

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Event) and self.as_dict() == other.as_dict()

    def __repr__(self) -> str:
        fields = ("{}={!r}".format(*item) for item in self.as_dict().items() if item[0] != "type")
        return "{}({})".format(self.__class__.__name__, ", ".join(fields))


class Latch(Event):
    """An LE pulse, and the word it gave each chip (chip 0 first, bit n = OUTn)."""

    type = "latch"
    row = None  # type: int | None
    reason = None  # type: str | None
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


class Fault(Event):
    """An LED that failed its test, at the clock that read the result."""

    type = "fault"
    row = None  # type: int | None
    reason = None  # type: str | None

    def __init__(
        self, start: int, end: int, chip: int, output: int, kind: str, reason: str
    ) -> None:
        self.start = start
        self.end = end
        self.chip = chip
        self.output = output
        self.kind = kind
        self.certain = not reason
        if reason:
            self.reason = reason


class Frame(Event):
    """The one-wire bits between two resets. `first_chip` got `pixels[0]`; None if unknown."""

    type = "frame"
    reason = None  # type: str | None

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

    def __init__(self, start: int, end: int, code: str, message: str, count: int = 1) -> None:
        self.start = start
        self.end = end
        self.code = code
        self.message = message
        self.count = count
