"""Standard input and named pipes, read as their bytes arrive."""

import math
import os
import sys
import time
import weakref
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import NamedTuple

from ..core.errors import LedtraceError
from .archive import BLOCK
from .source import Reading, Source

RETAINED = 32 << 20
_IDLE_DISCOUNT = 64  # idle samples take no room, but they do take time to replay
_BUFFERED = 16  # reads, of up to a BLOCK each
_STALL = 0.1  # seconds
_LINGER = 0.05  # after a block's first bytes, for more to join them

_Arrivals = SimpleQueue[bytes | OSError]  # no bytes mean the end


def _pump(descriptor: int, arrivals: _Arrivals, room: SimpleQueue[bool]) -> None:
    """Reads on while the decoder is busy, since an analyzer that is kept waiting drops out."""
    try:
        while room.get():
            while (piece := _read(descriptor)) is None:
                time.sleep(_LINGER / 5)
            arrivals.put(piece)
            if not piece:
                break
    except OSError as error:
        arrivals.put(error)
    finally:
        os.close(descriptor)


def _read(descriptor: int) -> bytes | None:
    try:
        return os.read(descriptor, BLOCK)
    except BlockingIOError:  # the writer has made the pipe non-blocking
        return None


def _widen(descriptor: int) -> None:
    """Each read waits its turn for the interpreter, so the usual 64 KiB would limit the speed."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, BLOCK)


def standard_input() -> int:
    try:
        descriptor = sys.stdin.fileno()
    except (AttributeError, ValueError):
        raise LedtraceError("there is no standard input to read") from None
    if os.isatty(descriptor):
        raise LedtraceError("standard input is a terminal; pipe a capture into it, or name a file")
    return os.dup(descriptor)


class _Retained(NamedTuple):
    """A block of `size` bytes that repeat `pattern`, which is short only if the bus was idle."""

    pattern: bytes
    size: int

    @classmethod
    def of(cls, block: bytes) -> "_Retained":
        idle = cls(block[:4], len(block))
        return idle if idle.block() == block else cls(block, len(block))

    def block(self) -> bytes:
        return (self.pattern * math.ceil(self.size / len(self.pattern)))[: self.size]


class Pipe(Source):
    """Takes over `descriptor`. Bytes are retained until they are read with Reading.ALL."""

    live = True

    def __init__(self, path: str, descriptor: int) -> None:
        super().__init__(path)
        self._retained: deque[_Retained] = deque()
        self._size = self._cost = 0
        self._used = self._stopped = self.ended = False
        self._failure: OSError | None = None
        self._arrivals: _Arrivals = SimpleQueue()
        self._room: SimpleQueue[bool] = SimpleQueue()
        for _ in range(_BUFFERED):
            self._room.put(True)
        _widen(descriptor)
        Thread(target=_pump, args=(descriptor, self._arrivals, self._room), daemon=True).start()
        weakref.finalize(self, self._room.put, False)

    def stop(self) -> None:
        self._stopped = True
        self._arrivals.put(b"")  # a SimpleQueue takes no lock that the interrupted code may hold

    def gather(self, enough: Callable[[bytes], bool], linger: float = 0) -> None:
        """Wait until what has arrived is `enough`, and then up to `linger` seconds for more."""
        head = b""
        while self._size < BLOCK and not self.ended and not enough(head):
            head += self._retain()
        deadline = time.monotonic() + linger
        while self._size < BLOCK and not self.ended and time.monotonic() < deadline:
            self._retain()

    def blocks(self, reading: Reading) -> Iterator[bytes]:
        if self._used:
            raise LedtraceError("a pipe can be read only once")
        if reading is Reading.ALL:
            self._used = True
            while self._retained:
                yield self._retained.popleft().block()
            while not self.ended:
                yield self._receive()
        else:
            yield from (retained.block() for retained in list(self._retained))
            while reading is Reading.PREVIEW and self._cost < RETAINED and not self.ended:
                yield self._retain()
        self.cut = self._stopped or not self.ended
        if self._failure:
            raise self._failure

    def _retain(self) -> bytes:
        if block := self._receive():
            self._retained.append(retained := _Retained.of(block))
            self._size += len(block)
            self._cost += max(len(retained.pattern), len(block) // _IDLE_DISCOUNT)
        return block

    def _receive(self) -> bytes:
        pieces: list[bytes] = []
        size = 0
        deadline = time.monotonic() + _STALL
        with suppress(Empty):
            while size < BLOCK and not self.ended:
                piece = self._arrivals.get(timeout=max(deadline - time.monotonic(), 0))
                if isinstance(piece, OSError):
                    self._failure, piece = piece, b""
                self.ended = not piece
                self._room.put(not self.ended)
                if not pieces:
                    deadline = time.monotonic() + _LINGER
                pieces.append(piece)
                size += len(piece)
        return b"".join(pieces)
