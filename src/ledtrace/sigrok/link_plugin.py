"""The base of the two bottom decoders, and how each host ends the data.

pysigrok, libsigrokdecode after 0.5.3   wait() raises EOFError.
DSView                                  It calls end() while decode() is still waiting.
libsigrokdecode 0.5.3                   It says nothing; see `program`.
"""

import sigrokdecode as srd

from ..core.errors import LedtraceError
from .plugin import Plugin
from .program import prints_after_teardown

_LONG_WAIT = 1 << 30  # samples


class LinkPlugin(Plugin):
    """Unpack what wait() returns at once: DSView refills that tuple, and fails if it is held."""

    # These are set and read at every wake, and slots are quicker. pysigrok has them as properties.
    if not hasattr(srd.Decoder, "samplenum"):
        __slots__ = ("matched", "samplenum")

    inputs = ["logic"]
    following = False  # set by `follow` once there is something to finish
    _spare_bits = ""

    def follow(self) -> None:
        """Wait for edges, for ever."""
        raise NotImplementedError

    def finish(self, end: int) -> None:
        """The data has ended. As not every host says so, show all that you can before this."""
        raise NotImplementedError

    def decode(self) -> None:
        self.following = False
        self.begin_byte()
        ends = (EOFError, SystemError) if prints_after_teardown() else (EOFError,)
        try:
            self.follow()
        except LedtraceError as error:
            self.following = False
            self.give_up(0, 1, str(error))
            while True:  # DSView shows a decode() that returns as an error
                self.wait({"skip": _LONG_WAIT})
        except ends:
            if self.following:
                self.finish(self.samplenum)
            raise

    def end(self) -> None:
        """DSView's end of data."""
        self.samplenum = self.last_samplenum  # type: int
        if self.following:
            self.finish(self.samplenum)

    def begin_byte(self) -> None:
        """The binary output counts its bytes from here."""
        self._spare_bits = ""

    def put_bytes(self, start: int, end: int, bits: str) -> None:
        if not self.wanted.binary:
            return
        bits = self._spare_bits + bits
        size = len(bits) // 8
        self._spare_bits = bits[8 * size :]
        if size:
            data = int(bits[: 8 * size], 2).to_bytes(size, "big")
            self.put(start, end, self.out_binary, [0, data])
