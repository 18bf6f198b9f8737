"""Many captures: finding them, and running them side by side so that none stops the rest."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from ..core import VERSION
from ..core.errors import LedtraceError
from ..readers import SUFFIXES, zip_holds_capture
from ..readers.saleae_files import channel_files

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Item = TypeVar("Item")
Result = TypeVar("Result")

# Results that finish early wait their turn, so only so many tasks are started ahead.
_AHEAD = 256


def find_captures(paths: Iterable[str | os.PathLike[str]]) -> list[str]:
    """Paths as given, with each folder replaced by the captures below it, sorted by name.

    A folder with no capture stays in the list, to be reported like any other bad path.
    """
    found = []
    for path in [os.fspath(path) for path in paths]:
        found += (list(_walk(path)) if os.path.isdir(path) else []) or [path]
    return found


def _walk(folder: str) -> Iterator[str]:
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
        is_export = bool(channel_files(folder))
    except OSError:
        entries, is_export = [], True  # opening it will name the cause
    if is_export:
        yield folder
    for entry in entries:
        if entry.name.startswith(".") or entry.name == "analog.csv":
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from _walk(entry.path)
        elif entry.name.lower().endswith(SUFFIXES):
            yield entry.path
        elif entry.name.lower().endswith(".zip") and zip_holds_capture(entry.path):
            yield entry.path


@contextmanager
def naming_bugs(path: str) -> Iterator[None]:
    """Turn a fault of ledtrace's own into an error that names the file it was working on."""
    try:
        yield
    except (LedtraceError, OSError):  # these name their causes already
        raise
    except Exception as error:
        raise LedtraceError(f"{path}: {describe_bug(error)}") from error


def describe_bug(error: Exception) -> str:
    """One line with what a bug report needs."""
    import traceback

    if isinstance(error, MemoryError):
        return "the computer ran out of memory"
    place = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"internal error in ledtrace {VERSION}, which says nothing about the board: "
        f"{type(error).__name__}: {error} ({os.path.basename(place.filename)}, line {place.lineno})"
    )


def in_order(
    executor: Executor, task: Callable[[Item], Result], items: Iterable[Item]
) -> Iterator[Result]:
    pending: deque[Future[Result]] = deque()
    try:
        for item in items:
            pending.append(executor.submit(task, item))
            if len(pending) >= _AHEAD:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
