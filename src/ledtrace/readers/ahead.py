"""Reading the next chunk on a second core, while the last one is decoded."""

from collections.abc import Iterator
from queue import SimpleQueue
from threading import Thread, current_thread

import numpy as np

from .capture import Chunk


def read_ahead(chunks: Iterator[Chunk]) -> Iterator[Chunk]:
    """Inflating and numpy let go of the interpreter, so a thread does run beside the caller."""
    # Once glibc has had a block this large back, it keeps smaller ones for the next chunk, where
    # it would return them to the system. That saves a third of the time that reading takes.
    np.empty(12 << 20, np.uint8)
    wanted: SimpleQueue[bool] = SimpleQueue()
    ready: SimpleQueue[Chunk | BaseException | None] = SimpleQueue()

    def read() -> None:
        try:
            while wanted.get():
                ready.put(next(chunks, None))
        except BaseException as error:
            ready.put(error)

    wanted.put(True)
    thread = Thread(target=read, daemon=True)
    thread.start()
    try:
        while (item := ready.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            wanted.put(True)
            yield item
    finally:
        wanted.put(False)
        if thread is not current_thread():  # as it may be when the collector closes this
            thread.join()
