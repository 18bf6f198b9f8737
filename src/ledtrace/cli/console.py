"""Standard error: one-line messages, and a progress bar for long work on a terminal."""

from __future__ import annotations

import os
import sys
import time
from typing import TYPE_CHECKING

from ..output.safe import printable

if TYPE_CHECKING:
    from rich.progress import Progress

_PATIENCE = 0.5
_REDRAW = 0.1


def tell(message: str) -> None:
    print(f"ledtrace: {printable(message)}", file=sys.stderr)


def json_line(fields: object) -> str:
    import json  # text needs none, and starts sooner without

    return json.dumps(fields) + "\n"


def terminal_columns(otherwise: int) -> int:
    """As `shutil.get_terminal_size` has them, which takes 3 ms to import."""
    given = os.environ.get("COLUMNS", "")
    if given.isdecimal() and int(given):
        return int(given)
    try:
        return os.get_terminal_size().columns or otherwise
    except (OSError, ValueError):  # standard output is no terminal
        return otherwise


def wants_colour() -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    if not sys.stdout.isatty():
        return bool(os.environ.get("FORCE_COLOR"))
    if os.name == "nt":  # only some Windows consoles take colour codes
        return "WT_SESSION" in os.environ or "TERM" in os.environ or "TERM_PROGRAM" in os.environ
    return True


class ProgressBar:
    """Call `hide` before writing to the terminal, and when the work ends."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._due = time.monotonic() + _PATIENCE if sys.stderr.isatty() else float("inf")
        self._bar: Progress | None = None

    def show(self, done: float) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _REDRAW
        if not self._bar:
            from rich.console import Console
            from rich.progress import Progress

            self._bar = Progress(
                console=Console(stderr=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._bar.add_task(self._label, total=1)
        self._bar.update(self._bar.task_ids[0], completed=done)
        self._bar.start()
        self._bar.refresh()

    def hide(self) -> None:
        if self._bar and self._bar.live.is_started:
            self._bar.stop()

    def tell(self, message: str) -> None:
        self.hide()
        tell(message)
