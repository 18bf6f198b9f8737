"""The options of a run, checked once and then applied to any number of captures."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from ..core.errors import LedtraceError
from ..core.settings import ShiftSettings, configure
from ..readers import open_capture, parse_level, parse_raw
from ..readers.capture import Capture
from ..readers.rates import parse_rate
from ..survey.names import Wanted
from ..survey.request import ANY_ONE_WIRE, ANY_SHIFT, Request
from ..survey.result import NoBus
from ..survey.stand_in import Settings, settings_for
from .levels import parse_vdd

# What these options mean depends on the chip, so none is assumed for them.
_NEED_A_CHIP = ("width", "rext", "assume_commands", "gain_clocks", "gain_bit", "order", "unused")


class Job(NamedTuple):
    """`settings` is None if no chip is named. The `chip_options` then wait for one."""

    settings: Settings | None
    chip_options: dict[str, object]
    request: Request
    samplerate: int | None
    level: float | None
    vdd: float | None
    raw: int | None

    @classmethod
    def of(
        cls,
        chip: str | None,
        map: Mapping[str, Wanted] | str | None = None,
        samplerate: float | str | None = None,
        negate: Iterable[str] | str | None = None,
        level: float | str | None = None,
        vdd: float | str | None = None,
        raw: int | str | None = None,
        **options: object,
    ) -> "Job":
        given = {name: x for name, x in options.items() if x is not None and x is not False}
        if chip is None:
            settings = None
            _check_without_a_chip(given)
        else:
            settings = configure(chip, **given)
        request = Request.of(settings.chip if settings else None, map, negate)
        if "invert" in given:
            request = request._replace(negate=request.negate | {"din"})
        return cls(
            settings,
            given,
            request,
            None if samplerate is None else parse_rate(samplerate),
            None if level is None else parse_level(level),
            None if vdd is None else parse_vdd(vdd),
            None if raw is None else parse_raw(raw),
        )

    @property
    def row_driver(self) -> str | None:
        settings = self.settings or settings_for(ANY_SHIFT, self.chip_options)
        return settings.row_driver if isinstance(settings, ShiftSettings) else None

    def open(self, path: str) -> Capture:
        with blaming(path):
            return open_capture(path, self.samplerate, self.level, self.raw)


def _check_without_a_chip(options: Mapping[str, object]) -> None:
    for name in _NEED_A_CHIP:
        if name in options:
            raise LedtraceError(f"--{name.replace('_', '-')} needs --chip")
    for chip in (ANY_SHIFT, ANY_ONE_WIRE):
        settings_for(chip, options)


@contextmanager
def blaming(path: str) -> Iterator[None]:
    """Name the file in whatever goes wrong with it."""
    try:
        yield
    except NoBus as error:
        raise NoBus(error.why, path) from None
    except LedtraceError as error:
        raise LedtraceError(f"{path}: {error}") from None
    except OSError as error:
        raise LedtraceError(f"{path}: {error.strerror or error}") from None
