"""The library's functions. numpy is imported only once there is something to decode."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

from .core.errors import LedtraceError
from .core.events import Event

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from typing_extensions import Unpack

    from .engine.job import Job
    from .output.picture import Picture


class Options(TypedDict, total=False):
    """The options of `ledtrace decode`, with "_" for "-"."""

    map: Mapping[str, str | int | Sequence[str | int] | None] | str | None
    negate: Iterable[str] | str | None
    samplerate: float | str | None
    level: float | str | None
    vdd: float | str | None
    raw: int | str | None
    chips: int | str | None
    width: int | str | None
    mode: str | None
    rext: float | str | None
    unused: Mapping[int | str, Iterable[int] | int | str] | Iterable[str] | str | None
    row_driver: str | None
    fold: Iterable[str] | str | None
    assume_commands: bool
    gain_clocks: int | str | None
    gain_bit: int | str | None
    order: str | None
    invert: bool
    threshold_ns: float | str | None
    reset_us: float | str | None


class Decoded(NamedTuple):
    """One capture of a batch. If `error` is set, `events` holds what came before it."""

    path: str
    events: list[Event]
    error: LedtraceError | None


def decode(
    path: str | os.PathLike[str], chip: str, **options: "Unpack[Options]"
) -> Iterator[Event]:
    """Yield a capture's events, reading it as they are asked for.

    A bad option raises LedtraceError at once, and a bad file after the events before the damage.
    Channel roles and sample rates that had to be inferred go to the "ledtrace" logger.
    """
    from .engine.job import Job

    return _events(os.fspath(path), Job.of(chip, **options))


def check(
    path: str | os.PathLike[str], chip: str | None = None, **options: "Unpack[Options]"
) -> dict[str, Any]:
    """A capture's verdict and findings, as `check --format jsonl` gives them.

    A bad option, or a file of which nothing can be decoded, raises LedtraceError.
    """
    from .diagnosis.check import Checker

    return Checker(chip, options).diagnosis(os.fspath(path), _log).as_dict()


def compare(
    a: str | os.PathLike[str],
    b: str | os.PathLike[str],
    chip: str | None = None,
    **options: "Unpack[Options]",
) -> dict[str, Any]:
    """What two captures of a board differ in, as `compare --format jsonl` gives it."""
    from .diagnosis.comparison.compare import compare

    return compare(os.fspath(a), os.fspath(b), chip, options, _log).as_dict()


def decode_many(
    paths: Iterable[str | os.PathLike[str]] | str | os.PathLike[str],
    chip: str,
    *,
    executor: "Executor | None" = None,
    **options: "Unpack[Options]",
) -> Iterator[Decoded]:
    """Decode files and folders of them, and yield the results in order. No bad file stops it.

    They are decoded on `executor`, whose workers must see the same paths, or else one by one.
    """
    from functools import partial

    from .engine.batch import find_captures, in_order
    from .engine.job import Job

    task = partial(_decode_whole, job=Job.of(chip, **options))
    found = find_captures([paths] if isinstance(paths, str | os.PathLike) else paths)
    return in_order(executor, task, found) if executor else map(task, found)


def inspect(
    path: str | os.PathLike[str],
    *,
    samplerate: float | str | None = None,
    level: float | str | None = None,
    raw: int | str | None = None,
    map: Mapping[str, str | int | Sequence[str | int] | None] | str | None = None,
    negate: Iterable[str] | str | None = None,
) -> dict[str, Any]:
    """A capture's channels, bus, wiring and possible chips, as `info --format jsonl` gives them."""
    from .diagnosis.identity.inspection import Inspection

    return Inspection(
        os.fspath(path), samplerate=samplerate, level=level, raw=raw, map=map, negate=negate
    ).as_dict()


def picture(
    path: str | os.PathLike[str],
    chip: str | None = None,
    *,
    scale: int | None = None,
    linear: bool = False,
    start: float | str | None = None,
    end: float | str | None = None,
    **options: "Unpack[Options]",
) -> "Picture":
    """What the LEDs showed, from `start` to `end`: seconds, or text such as "20ms"."""
    from .engine.job import Job
    from .output.picture import draw

    return draw(os.fspath(path), Job.of(chip, **options), _log, scale, linear, start, end)


def _log(message: str) -> None:
    import logging

    logging.getLogger("ledtrace").warning(message)


def _events(path: str, job: "Job") -> Iterator[Event]:
    from .engine.decoding import Decoding

    for batch in Decoding(path, job, _log).batches():
        yield from batch


def _decode_whole(path: str, job: "Job") -> Decoded:
    from .engine.batch import naming_bugs

    events = []
    try:
        with naming_bugs(path):
            for event in _events(path, job):
                events.append(event)
    except LedtraceError as error:
        return Decoded(path, events, error)
    return Decoded(path, events, None)
