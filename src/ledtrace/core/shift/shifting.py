"""What each burst does: it is counted, moves the register out of SDO, and takes its place."""

from collections import namedtuple

from ..causes.shift_doubts import STRAY_CLOCKS
from ..outbox import Outbox
from ..settings import ShiftSettings
from . import echo, evidence
from .burst import Burst
from .counts import Counts
from .faults import Faults
from .length import Length, LengthFinder, least_sent
from .padding import Padding
from .pulse import HARMLESS_IF_IT_FITS, Mark, Pulse
from .readback import Readbacks
from .record import ShiftRecord
from .register import Register, history_kept
from .stale import StaleLatches
from .view import Board, View

# What one chain found in a capture's opening, to hold for another from its first latch on: the
# `length` and all that was `learnt` of it, whether bursts are `padded`, how long LE's pulses are,
# whether SDO moves at all, and the (row, mode, chip) of each chip on which no output ever works.
Measured = namedtuple("Measured", "length learnt padded le_balance sdo_levels dead_chips")
UNMEASURED = Measured(
    length=None, learnt=None, padded=False, le_balance=None, sdo_levels="", dead_chips=()
)


class Shifting:
    """It has seen `strays` if the capture's first few clocks were out of step with the sender's."""

    def __init__(
        self,
        settings: ShiftSettings,
        origin: int,
        view: View,
        board: Board,
        measured: Measured,
        record: ShiftRecord,
        out: Outbox,
    ) -> None:
        chip, width = settings.chip, settings.width
        self.register = Register()
        self.stale = StaleLatches(self.register, width)
        self.finder = LengthFinder(width, settings.chips, measured.learnt)
        self.strays = False
        self._counts = Counts(chip, width, board, origin, measured is not UNMEASURED, out)
        # Padding would push the results of an LED test out unread, so no sender does it there.
        padded = measured.padded or board.own_memory
        self._padding = None if chip.detects else Padding(width, found=padded)
        self._faults = Faults(self.register, record, settings.unused, measured.dead_chips)
        self._readbacks = Readbacks(
            self.register, record, self._faults, self.stale, view, chip.detects, out
        )
        self._record = record
        record.add_length(self.length)
        record.add_sdo_levels(measured.sdo_levels)

    @property
    def length(self) -> Length:
        return self.finder.length

    def latch(self, pulse: Pulse, last: Pulse, tick: int, short_le: bool) -> None:
        """The burst in hand is latched at `tick`, by a `pulse` that comes after the `last`."""
        register = self.register
        burst = register.burst
        self._count(burst, pulse)
        self._listen()
        length = self.finder.length
        fits = burst.count == length.bits and length.known
        if burst.count and not fits:
            self._counts.judge(register, pulse, last, tick, length, short_le)
        if fits and pulse.marks <= HARMLESS_IF_IT_FITS:
            self._read(pulse, latched=True)
        else:
            # A miscount spoils this burst's readback too. Misread bits come out only in the next.
            until = register.shifted + burst.count
            is_command = self._counts.is_command(pulse, length)
            register.miscounted.add(until, evidence.of_count(pulse, length))
            self._read(pulse, latched=True)
            register.misread.add(until, evidence.of_bits(pulse, length, is_command))
        self._end_burst(length.bits)

    def shift_without_a_latch(self) -> None:
        """The burst in hand ended with an LE pulse that is older than the capture."""
        self._listen()
        self._end_burst(self.register.burst.count)

    def drop_burst(self) -> None:
        """It is too long to keep, and no latch can be told in it."""
        self._end_burst(0)
        self.lose()

    def has_whole_readback(self) -> bool:
        """Whether the burst so far has moved all of the register out, and that is not judged."""
        burst, length = self.register.burst, self.length
        if self._readbacks.judged or not (burst.sdo and length.settled):
            return False
        return bool(burst.count >= length.tap and burst.count % least_sent(self._record.width) == 0)

    def read_unlatched(self, pulse: Pulse) -> None:
        self._listen()
        until = self.register.shifted + self.register.burst.count
        self.register.miscounted.add(until, evidence.of_count(pulse, self.length))
        self._read(pulse, latched=False)

    def finish(self, pulse: Pulse, le_pulsed: bool) -> None:
        if self.register.burst.count:
            self.read_unlatched(pulse)
            self._counts.report_unlatched(self.register.burst, le_pulsed)
        self.stale.give_up()

    def lose(self) -> None:
        self.register.lose()
        self.finder.lose()
        self.stale.give_up()

    def measured(self, le_balance: int) -> Measured:
        record = self._record
        return Measured(
            length=self.length,
            learnt=self.finder.learnt(),
            padded=bool(self._padding and self._padding.found),
            le_balance=le_balance,
            sdo_levels="".join(sorted(record.sdo_levels)),
            dead_chips=frozenset(chip for chip in self._faults.alike if not record.works(*chip)),
        )

    def _count(self, burst: Burst, pulse: Pulse) -> None:
        padded = self._padding is not None and self._padding.is_in(burst, pulse)
        if padded:
            pulse.mark(Mark.PADDED)
        if not self._counts.is_command(pulse, self.finder.length):
            may_be_cut = pulse.first and self._counts.may_be_cut(burst)
            self.finder.count(burst.count, may_be_cut, padded)

    def _listen(self) -> None:
        burst = self.register.burst
        self.finder.listen(burst.sdi, burst.sdo)
        self._record.add_length(self.finder.length)

    def _read(self, pulse: Pulse, latched: bool) -> None:
        register = self.register
        if self._counts.began_with_strays(register):
            register.misread.add(register.shifted, [STRAY_CLOCKS])
            self.strays = True
        self._readbacks.judge(pulse, self.finder.length, latched)

    def _end_burst(self, chain_bits: int) -> None:
        self.finder.advance(self.register.burst.count)
        self.register.end_burst(chain_bits)

    # For passing over latches in bulk; see `ShiftChain.state`.

    def state(self) -> object:
        if self._readbacks.judged:
            return None
        return (
            self.finder.state(),
            self._padding and self._padding.state(),
            self.register.state(max(self.length.bits, self.length.tap)),
            self.stale.state(),
            self._readbacks.state(),
        )

    def bits_kept(self) -> int:
        chain_bits = max(self.length.bits, self.length.tap, self.length.usual)
        return max(history_kept(chain_bits), echo.bits_kept(chain_bits))

    def skip(self, clocks: int, sdi: str, sdo: str, burst: Burst) -> None:
        self.finder.skip(clocks, sdi, sdo)
        self.register.refill(sdi, burst)
