"""One lane's failed LED tests, judged again by the whole capture.

A fault event knows only what came before it. What comes later can supply the evidence that it
lacked, show that other LEDs failed with it, or show that SDO was not to be trusted.
"""

from collections import defaultdict
from typing import NamedTuple

from ..core.cause import Doubt
from ..core.causes.leds_doubts import MAY_BE_A_SLIP, MAY_BE_INVERTED, OFTEN_MISMATCHED
from ..core.causes.shift_doubts import NO_WITNESS
from ..core.shift.record import ShiftRecord
from .failures import Failed, Failures, Test
from .outages import find_outages
from .results import LedResults

# An SDO that is wrong in so many readbacks is no chain's, and its other readbacks match by chance.
_MISMATCH_ONE_IN = 3
_LEAST_MISMATCHES = 2
# With all ones, an inverter makes the broken LEDs pass and the rest fail. That is likelier than a
# board with so many times more broken LEDs than good ones, and more than a few.
_INVERTED_RATIO = 3
_LEAST_INVERTED = 6
# An LED that passes a test, and fails it fewer times than this, seldom fails. One or two such LEDs
# have loose contacts. With more, it is the reading that slips.
_OFTEN = 3
_MOST_THAT_SELDOM_FAIL = 2


class Context(NamedTuple):
    """What else is known of a lane.

    Its chips may be as narrow as `least_width`. Of its `readbacks`, so many were `mismatches`.
    It is `hard_to_read` if SDO has spikes, or the clock is barely resolved.
    """

    least_width: int
    has_unmapped_rows: bool
    readbacks: int
    mismatches: int
    hard_to_read: bool = False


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
        self._slips = self._find_slips(results.failures, lane_index)
        self._blame = {(test.row, test.kind): self._judge(test, failed[test]) for test in failed}

    def blame(self, row: int | None, kind: str) -> Blame:
        return self._blame.get((row, kind), Blame())

    def doubts(self, test: Test, place: int, at_the_time: tuple[Doubt, ...]) -> tuple[Doubt, ...]:
        """The evidence that an LED's failure lacks in the end."""
        if self._lack_a_witness(test) >> place & 1:
            return (*at_the_time, NO_WITNESS)
        found = at_the_time or self._about_sdo(test)
        if not found and self._slips[test] >> place & 1:
            return (MAY_BE_A_SLIP,)
        return found

    def _judge(self, test: Test, failed: Failed) -> Blame:
        left = (failed.alone | failed.with_chip) & ~self.unused
        in_outage = left & self.outages.cleared.get((test.row, test.kind), 0)
        left &= ~in_outage
        never_worked = self.record.whole_chips(test.row, test.kind, self._context.least_width)
        with_chip = left & (never_worked | ~failed.alone)
        left &= ~with_chip
        certain = left & failed.certain & ~self._lack_a_witness(test) & ~self._slips[test]
        if self._about_sdo(test):
            certain = 0
        return Blame(certain, left & ~certain, with_chip, in_outage)

    def _find_slips(self, failures: Failures, lane_index: int) -> defaultdict[Test, int]:
        """Masks of the LEDs that pass too, and fail no more than a misread SDO would explain.

        What turns a 0 into a 1, which is a mismatch, turns a 1 into a 0 about as often.
        """
        context = self._context
        times_failed = {
            (test, place): seen.count
            for (test, place), seen in failures.of_leds.items()
            if test.lane_index == lane_index and self._comes_and_goes(test, place)
        }
        seldom = [led for led, times in times_failed.items() if times < _OFTEN]
        is_misread = context.hard_to_read or context.mismatches > 0
        slips: defaultdict[Test, int] = defaultdict(int)
        if is_misread or len(seldom) > _MOST_THAT_SELDOM_FAIL:
            for (test, place), times in times_failed.items():
                if times < _OFTEN + context.mismatches:
                    slips[test] |= 1 << place
        return slips

    def _comes_and_goes(self, test: Test, place: int) -> bool:
        """By itself. Where SDO is hard to read, few passes are certain, so any 1 counts."""
        masks = self.record.kept if self._context.hard_to_read else self.record.passed
        key = (test.row, test.kind)
        by_itself = masks.get(key, 0) & ~self.outages.cleared.get(key, 0)
        return bool(by_itself >> place & 1)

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
