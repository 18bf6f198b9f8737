"""Reading the next chunks on a second core, while the last one is decoded."""

from collections.abc import Iterator
from queue import SimpleQueue
from threading import Thread, current_thread

from .capture import Chunk
from .heap import prepare_heap

_AHEAD = 2


def read_ahead(chunks: Iterator[Chunk]) -> Iterator[Chunk]:
    """Inflating and numpy let go of the interpreter, so a thread does run beside the caller."""
    wanted = True
    room: SimpleQueue[bool] = SimpleQueue()  # unlike a semaphore, it is safe in a finalizer
    ready: SimpleQueue[Chunk | BaseException | None] = SimpleQueue()

    def read() -> None:
        try:
            prepare_heap()
            while room.get() and wanted:
                ready.put(next(chunks, None))
        except BaseException as error:
            ready.put(error)

    for _ in range(_AHEAD):
        room.put(True)
    thread = Thread(target=read, daemon=True)
    thread.start()
    try:
        while (item := ready.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            room.put(True)
            yield item
    finally:
        wanted = False
        room.put(True)
        if thread is not current_thread():  # as it may be when the collector closes this
            thread.join()
