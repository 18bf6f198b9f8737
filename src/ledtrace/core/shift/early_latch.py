"""LE that rises inside a transfer which ends soon after, on a chip that latches at the rise.

Firmware that waits for the SPI's buffer to empty, and not for the last bit to leave, gives this:

    CLK  |||||||| |||||||| |||||||| ||||||||            |||||||| ...
    LE   ______________________________/^^^^^^^^\\________________
                                        <-5-> late clocks, then a pause

The rules are plain arithmetic, so they take numpy's arrays too.
"""

from collections.abc import Sequence

from ..causes.shift import EARLY_LATCH
from ..outbox import Outbox
from .burst import Burst

# An SPI's buffer and shift register hold no more bits than this between them.
MOST_LATE_CLOCKS = 32
_JITTER = 1.25  # a gap so many times the last, and a sample more, is still the same pace
_PAUSE = 3  # and one over so many times is the end of a transfer
_BYTE = 8


def keeps_pace(wait: int, gap: int) -> bool:
    return wait <= _JITTER * gap + 1


def is_pause(wait: int, gap: int) -> bool:
    return wait > _PAUSE * gap


def clocks_to_compare(count: int) -> "list[int]":
    """The clocks of a burst whose gaps say when its next clock would be due.

    Senders pause between bytes or words, so these are at the same place in the last two bytes.
    """
    in_earlier_bytes = [clock for clock in (count - _BYTE, count - 2 * _BYTE) if clock > 0]
    if in_earlier_bytes:
        return in_earlier_bytes
    return [count - 1] if count > 1 else []


class EarlyLatch:
    """Fewer than `least` late clocks are no mistake."""

    def __init__(self, least: int, out: Outbox) -> None:
        self._least = least
        self._out = out
        self._burst = None  # type: Burst | None  # the last latched, until the next clock
        self._latched = 0  # its clocks
        self._gap = 0  # and their pace
        self._after = []  # type: list[int]  # the clocks after LE, if they keep that pace
        self._late_before = 0  # at the latch before

    def state(self) -> object:
        waits = self._burst.count if self._burst else None
        going_on = (self._latched, len(self._after)) if self._after else None
        return waits, going_on, self._late_before

    def latched(self, burst: Burst) -> None:
        self._burst = burst

    def clocks(self, times: "Sequence[int]") -> None:
        burst, self._burst = self._burst, None
        if self._after or (burst and self._goes_on(burst, times[0])):
            wanted = MOST_LATE_CLOCKS + 1 - len(self._after)
            self._after += times[:wanted]

    def _goes_on(self, burst: Burst, tick: int) -> bool:
        gaps = [burst.gap_before(clock) for clock in clocks_to_compare(burst.count)]
        if not gaps:
            return False
        self._latched = burst.count
        self._gap = min(gaps)
        return keeps_pace(tick - burst.tick(burst.count - 1), self._gap)

    def judge(self, tick: int, chain_bits: int) -> None:
        """At the next latch, or the end of the data."""
        late = self._count_late(tick) if self._after else 0
        if late >= max(chain_bits, _BYTE):  # that is a transfer of its own
            late = 0
        if late >= self._least and self._completes_a_transfer(late, chain_bits):
            self._out.report(EARLY_LATCH, self._after[0], self._after[late - 1] + 1, clocks=late)
        self._late_before = late
        self._after = []
        self._burst = None

    def _count_late(self, end: int) -> int:
        """The clocks between LE and the first pause; 0 if none comes soon."""
        ticks = (self._after + [end])[: MOST_LATE_CLOCKS + 1]
        for count in range(1, len(ticks)):
            if is_pause(ticks[count] - ticks[count - 1], self._gap):
                return count
        return 0

    def _completes_a_transfer(self, late: int, chain_bits: int) -> bool:
        """An interrupt also makes a pause, but not one that parts the clocks so neatly."""
        transfer = self._latched - self._late_before + late
        ends_a_byte = late % _BYTE != 0 and transfer % _BYTE == 0
        return transfer == chain_bits or late == self._late_before or ends_a_byte
