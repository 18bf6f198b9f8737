"""Fitting libsigrokdecode, DSView and pysigrok: the bases of the bottom and stacked decoders.

Each host ends the data in its own way. pysigrok and libsigrokdecode after 0.5.3 raise EOFError
from wait(). DSView calls end() while decode() is still waiting. libsigrokdecode 0.5.3 says nothing,
and later fails wait() with SystemError as it frees its stacks: any call to it after that may walk
freed memory, so that error is never caught.
"""

import sigrokdecode as srd

from ..core.errors import LedtraceError
from ..core.events import DecodeWarning, Event
from ..core.timing import Timebase
from ..core.wording import warning_code

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any  # novermin

CHIPS_OPTION = {"id": "chips", "desc": "Chips in the chain (0: from the data)", "default": 0}


class Plugin(srd.Decoder):  # type: ignore[misc]
    """Subclasses have an annotation class "warning"."""

    api_version = 3
    license = "mit"
    tags = ["IC", "Lighting"]
    options = ()  # type: Any
    annotations = ()  # type: tuple[tuple[str, str], ...]

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.samplerate = 0
        self.stopped = False

    def start(self) -> None:
        self.out_ann = self.register(srd.OUTPUT_ANN)
        self.out_python = self.register(srd.OUTPUT_PYTHON)
        self.out_binary = self.register(srd.OUTPUT_BINARY)
        self.classes = {name: index for index, (name, _) in enumerate(self.annotations)}

    def metadata(self, key: int, value: float) -> None:
        if key == srd.SRD_CONF_SAMPLERATE:
            self.samplerate = int(round(value))

    def timebase(self) -> "Timebase | None":
        return Timebase(self.samplerate) if self.samplerate else None

    def option(self, name: str) -> "Any":  # noqa: ANN401
        """The host replaces the class's declarations with a dict of values."""
        return self.options[name]

    def one_of(self, name: str) -> str:
        """An option that has a list of values, which not every host holds it to."""
        values = next(option["values"] for option in type(self).options if option["id"] == name)
        value = str(self.option(name)).lower()
        if value not in values:
            raise LedtraceError("{} must be one of {}".format(name, ", ".join(values)))
        return value

    def is_yes(self, name: str) -> bool:
        return self.one_of(name) == "yes"

    def annotate(self, start: int, end: int, name: str, *texts: str) -> None:
        """`texts` run from long to short."""
        self.put(start, end, self.out_ann, [self.classes[name], list(texts)])

    def send(self, start: int, end: int, kind: str, *values: object) -> None:
        self.put(start, end, self.out_python, [kind, list(values)])

    def give_up(self, start: int, end: int, message: str) -> None:
        """Hosts show an exception as a traceback, if at all, so say it in the trace."""
        self.stopped = True
        self.annotate(start, end, "warning", "Decoding stopped: " + message, "Stopped", "!")
        self.send(start, end, "ERROR", message)


class LinkPlugin(Plugin):
    """A bottom decoder.

    Unpack what wait() returns at once: DSView refills that tuple, and fails if it is still held.
    """

    inputs = ["logic"]
    byte = ""
    following = False  # set by `follow` once there is something to finish

    def follow(self) -> None:
        """Wait for edges, for ever."""
        raise NotImplementedError

    def finish(self, end: int) -> None:
        """The data has ended. As not every host says so, show all that you can before this."""
        raise NotImplementedError

    def begin_byte(self) -> None:
        self.byte = ""

    def put_bytes(self, start: int, end: int, bits: str) -> None:
        """Binary output. `byte` keeps the bits that are left over."""
        bits = self.byte + bits
        size = len(bits) // 8
        self.byte = bits[8 * size :]
        if size:
            data = int(bits[: 8 * size], 2).to_bytes(size, "big")
            self.put(start, end, self.out_binary, [0, data])

    def decode(self) -> None:
        self.following = False
        self.byte = ""
        try:
            self.follow()
        except LedtraceError as error:
            self.following = False
            self.give_up(0, 1, str(error))
            while True:
                self.wait({"skip": 1 << 30})
        except EOFError:
            if self.following:
                self.finish(self.samplenum)
            raise

    def end(self) -> None:
        """DSView's end of data."""
        self.samplenum = self.last_samplenum  # type: int
        if self.following:
            self.finish(self.samplenum)


class ChipPlugin(Plugin):
    """A stacked decoder. It has a method on_<kind> for each kind of packet."""

    def start(self) -> None:
        super().start()
        names = [name for name in dir(type(self)) if name.startswith("on_")]
        self.handlers = {name[3:].upper(): getattr(self, name) for name in names}

    def decode(self, start: int, end: int, packet: "list[Any]") -> None:
        if self.stopped:
            return
        try:
            self.handlers[packet[0]](start, end, *packet[1])
        except LedtraceError as error:
            self.give_up(start, max(end, start + 1), str(error))

    def on_error(self, start: int, end: int, message: str) -> None:
        self.give_up(start, end, message)

    def send_event(self, event: Event) -> None:
        fields = event.as_dict()
        del fields["file"], fields["time"]
        self.put(event.start, event.end, self.out_python, [event.type.upper(), [fields]])

    def show_warning(self, warning: DecodeWarning) -> None:
        code = warning_code(warning)
        texts = ["{}: {}".format(code, warning.message)]
        if warning.cause:  # COMPAT
            texts.append("{}: {}".format(code, warning.cause.title))
        end = max(warning.end, warning.start + 1)
        self.annotate(warning.start, end, "warning", *(texts + [code, "!"]))
