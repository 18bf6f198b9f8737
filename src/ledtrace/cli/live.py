"""Ctrl-C on a live input: the first ends the data, and the second ends the program."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..readers.capture import Capture


@contextmanager
def ended_by_ctrl_c(capture: Capture) -> Iterator[None]:
    def end_data(*_: object) -> None:
        signal.signal(signal.SIGINT, _quit)
        capture.stop()

    listens = capture.live and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if listens:
        signal.signal(signal.SIGINT, end_data)
    try:
        yield
    finally:
        if listens:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _quit(*_: object) -> None:
    with suppress(OSError, ValueError):  # a reader that has stalled must not hold up the exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    raise KeyboardInterrupt
