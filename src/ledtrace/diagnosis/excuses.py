"""What a warning amounts to by the whole capture: often less than it seemed to at the time.

A firmware's mistake repeats, or else it is clean. So a broken rule is put down to the capture if
it comes only where the lines float or are noisy, or if SDO shows that the chips saw otherwise.
"""

from ..core.cause import FAIL, Cause
from ..core.causes import leds, one_wire, shift
from ..core.causes.common import LEVEL, TIMING
from ..core.causes.disturbance import DISTURBANCE, ROW_STOPS, SIGNS_OF_NOISE
from ..core.timing import FOREVER
from ..survey.result import Rival
from .cases import Cases, Topic
from .facts import Facts

# The broken rules that lines give when they float.
_MADE_BY_FLOATING = (
    *(shift.BIT_COUNT, shift.SPLIT_BURST, shift.EARLY_LATCH, shift.SPI_MODE, shift.CLOCK_PHASE),
    *(shift.EXTRA_CLOCKS, shift.MODE_EVERY_LATCH, shift.GHOSTING, TIMING),
)
_NEVER_NOISE = (
    *(LEVEL, shift.OE_NEVER_LOW, shift.CURRENT_UNRATED, shift.CURRENT_TOO_HIGH),  # of the board
    one_wire.STALL,  # its two parts add up to the usual frame, which noise cannot do
)
_MISCOUNTS = (shift.BIT_COUNT, shift.SPLIT_BURST)
# What comes in more bursts or frames than this is the firmware's habit.
_RARE = 3
# Spikes in so many bursts are the board's or the probe's habit.
_MANY_SPIKES = 3
# A sender that is off breaks a limit or two. Noise has every width.
_MANY_LIMITS = 3


class Excuses:
    def __init__(self, facts: Facts, topics: list[Topic]) -> None:
        self._facts = facts
        self._topics = topics

    def judged(self, topic: Topic, cases: Cases) -> Topic:
        cause = self._at_an_end(topic, cases) or self._as_a_stopped_row(topic, cases)
        cause = cause or self._cause(topic)
        near = topic.near
        if self._may_be_an_unseen_spike(topic):
            near |= {shift.GLITCH}
        return topic._replace(
            cause=cause, limit=topic.limit if cause is TIMING else None, near=near
        )

    def _at_an_end(self, topic: Topic, cases: Cases) -> Cause | None:
        """Of floating lines, a spike nearby accounts for them just as well, and says more."""
        if topic.cause is shift.GHOSTING and cases.last_start < self._facts.lit_since < FOREVER:
            return leds.UNKNOWN_LIGHT
        if topic.cause not in _MADE_BY_FLOATING or shift.GLITCH in topic.near:
            return None
        if cases.last_start <= self._facts.power_noise.until():
            return leds.NOISE_AT_START
        if cases.first.start > self._facts.power_noise.since():
            return leds.NOISE_AT_END
        return None

    def _as_a_stopped_row(self, topic: Topic, cases: Cases) -> Cause | None:
        """A clip that slips off makes one last edge, at any time."""
        if topic.cause is not shift.GHOSTING or cases.events > 1:
            return None
        ghost = cases.first
        last_edges = self._facts.row_rests.stops()
        return ROW_STOPS if any(ghost.start <= x <= ghost.end for x in last_edges) else None

    def _cause(self, topic: Topic) -> Cause:
        if topic.never_shown:
            return leds.UNSHOWN_BURST
        if self._chips_counted_otherwise(topic):
            return leds.MISSED_CLOCKS
        if self._is_a_disturbance(topic):
            lost_clocks = topic.cause in _MISCOUNTS and leds.MISSED_CLOCKS in topic.near
            return leds.MISSED_CLOCKS if lost_clocks else DISTURBANCE
        if topic.cause is shift.READBACK_MISMATCH:
            if self._facts.shift_records[topic.lane_index or 0].length.sdo_inverted:
                return shift.SDO_INVERTED
        if topic.cause is shift.SAMPLE_RATE:
            if not any(shift.SAMPLE_RATE in other.follows for other in self._topics):
                return shift.SAMPLE_RATE_HARMLESS
        return topic.cause

    def _chips_counted_otherwise(self, topic: Topic) -> bool:
        """A burst that is truly short comes out of SDO just as it went in."""
        if topic.cause not in _MISCOUNTS or topic.near != {shift.READBACK_MISMATCH}:
            return False
        if Rival.ANSWERING_DEVICE in self._facts.decoding.survey.rivals:  # SDO is no chain's
            return False
        length = self._facts.shift_records[topic.lane_index or 0].length
        usually_fits = length.known and length.usual == length.bits
        return bool(length.proved or usually_fits)

    def _may_be_an_unseen_spike(self, topic: Topic) -> bool:
        """Where spikes keep coming, one can pass for a clock or a latch, and leave a miscount."""
        if topic.cause not in _MISCOUNTS:
            return False
        warned, lane = self._facts.warned, topic.lane_index
        is_rare = warned.events(topic.cause, lane) <= _RARE
        return is_rare and warned.events(shift.GLITCH, lane) >= _MANY_SPIKES

    def _is_a_disturbance(self, topic: Topic) -> bool:
        """Every case of its cause is amid noise, and it is no habit that noise has chanced on."""
        cause, steps_with = topic.cause, self._facts.warned.steps_with
        if cause.grade != FAIL or cause in _NEVER_NOISE:
            return False
        noisy_steps = sum(steps_with[sign] for sign in SIGNS_OF_NOISE)
        is_a_habit = 2 * steps_with[cause] > max(self._facts.steps)
        if is_a_habit and noisy_steps < steps_with[cause]:
            return False
        shown = [x for x in self._topics if x.cause is cause and not x.never_shown]
        return all(map(self._is_amid_noise, shown))

    def _is_amid_noise(self, topic: Topic) -> bool:
        if not topic.near.isdisjoint(SIGNS_OF_NOISE) or self._chips_counted_otherwise(topic):
            return True
        # A wrong SPI mode gives these two signs itself, but it gives them again and again.
        is_rare = self._facts.warned.steps_with[topic.cause] < _RARE
        if is_rare and topic.near >= {shift.AMBIGUOUS_EDGE, shift.READBACK_MISMATCH}:
            return True
        if self._facts.warned.count(one_wire.SAMPLE_RATE, topic.lane_index):
            return True
        has_every_width = len(self._facts.warned.broken) >= _MANY_LIMITS
        return has_every_width and one_wire.AMBIGUOUS_BIT in topic.near
