"""One lane's failed LED tests, judged again by the whole capture.

A fault event knows only what came before it. What comes later can supply the evidence that it
lacked, show that other LEDs failed with it, or show that SDO was not to be trusted.
"""

from typing import NamedTuple

from ..core.cause import Doubt
from ..core.causes.leds_doubts import MAY_BE_INVERTED, OFTEN_MISMATCHED
from ..core.causes.shift_doubts import NO_WITNESS
from ..core.shift.record import ShiftRecord
from .failures import Failed, Test
from .outages import find_outages
from .results import LedResults

# An SDO that is wrong in so many readbacks is no chain's, and its other readbacks match by chance.
_MISMATCH_ONE_IN = 3
_LEAST_MISMATCHES = 2
# With all ones, an inverter makes the broken LEDs pass and the rest fail. That is likelier than a
# board with so many times more broken LEDs than good ones, and more than a few.
_INVERTED_RATIO = 3
_LEAST_INVERTED = 6


class Context(NamedTuple):
    """What else is known of a lane.

    Its chips may be as narrow as `least_width`. Of its `readbacks`, so many were `mismatches`.
    """

    least_width: int
    has_unmapped_rows: bool
    readbacks: int
    mismatches: int


class Blame(NamedTuple):
    """Masks of the LEDs that failed one test. Each is in one of them, unless it is unused.

    with_chip   It failed only as part of a chip that failed as a whole.
    in_outage   It failed only while others did too.
    """

    certain: int = 0
    suspect: int = 0
    with_chip: int = 0
    in_outage: int = 0


class Hindsight:
    """`size` is the chain's length in bits, or more if a fault was seen beyond it."""

    def __init__(
        self, results: LedResults, lane_index: int, record: ShiftRecord, context: Context
    ) -> None:
        self.record = record
        self.outages = find_outages(
            results.spells[lane_index], record, context.least_width, context.has_unmapped_rows
        )
        self._context = context
        masks = results.failures.masks
        failed = {test: masks[test] for test in masks if test.lane_index == lane_index}
        ends = [(each.alone | each.with_chip).bit_length() for each in failed.values()]
        size = max([record.length.bits, *ends])
        self.size = size + -size % record.width
        self.unused = results.settings.unused.mask(self.size // record.width)
        self._blame = {(test.row, test.kind): self._judge(test, failed[test]) for test in failed}

    def blame(self, row: int | None, kind: str) -> Blame:
        return self._blame.get((row, kind), Blame())

    def doubts(self, test: Test, place: int, at_the_time: tuple[Doubt, ...]) -> tuple[Doubt, ...]:
        """The evidence that an LED's failure lacks in the end."""
        if self._lack_a_witness(test) >> place & 1:
            return (*at_the_time, NO_WITNESS)
        return at_the_time or self._about_sdo(test)

    def _judge(self, test: Test, failed: Failed) -> Blame:
        left = (failed.alone | failed.with_chip) & ~self.unused
        in_outage = left & self.outages.cleared.get((test.row, test.kind), 0)
        left &= ~in_outage
        never_worked = self.record.whole_chips(test.row, test.kind, self._context.least_width)
        with_chip = left & (never_worked | ~failed.alone)
        left &= ~with_chip
        certain = left & failed.certain & ~self._lack_a_witness(test)
        if self._about_sdo(test):
            certain = 0
        return Blame(certain, left & ~certain, with_chip, in_outage)

    def _lack_a_witness(self, test: Test) -> int:
        return self.outages.unwitnessed.get((test.row, test.kind), 0)

    def _about_sdo(self, test: Test) -> tuple[Doubt, ...]:
        """An outage has its own mismatches, which say nothing against the rest of the capture."""
        mismatches, readbacks = self._context.mismatches, self._context.readbacks
        is_often = mismatches >= _LEAST_MISMATCHES and mismatches * _MISMATCH_ONE_IN >= readbacks
        if is_often and not self.outages.spells:
            return (OFTEN_MISMATCHED,)
        kept = self.record.kept.get((test.row, test.kind), 0)
        never_kept = (self.record.failed.get((test.row, test.kind), 0) & ~kept).bit_count()
        is_most = never_kept >= max(_INVERTED_RATIO * kept.bit_count(), _LEAST_INVERTED)
        if is_most and not self.record.length.proved:
            return (MAY_BE_INVERTED,)
        return ()
