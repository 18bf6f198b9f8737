"""What all the decoders share, in libsigrokdecode, DSView and pysigrok alike."""

import sigrokdecode as srd

from ..core.errors import LedtraceError
from ..core.timing import Timebase
from .wanted import wanted_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any  # novermin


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
        names = [name for name, _ in self.annotations]
        self.wanted = wanted_of(self.id, names, self.annotation_rows)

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

    def annotate_with(self, start: int, end: int, name: str, texts: "list[str]") -> None:
        """As `annotate`, and quicker for texts that are in a list already."""
        self.put(start, end, self.out_ann, [self.classes[name], texts])

    def send(self, start: int, end: int, kind: str, *values: object) -> None:
        self.put(start, end, self.out_python, [kind, list(values)])

    def give_up(self, start: int, end: int, message: str) -> None:
        """Hosts show an exception as a traceback, if at all, so say it in the trace."""
        self.stopped = True
        self.annotate(start, end, "warning", "Decoding stopped: " + message, "Stopped", "!")
        self.send(start, end, "ERROR", message)
