"""What a warning amounts to by the whole capture: often less than it seemed to at the time.

A firmware's mistake repeats, or else it is clean. So a broken rule is put down to the capture if
it comes only where the lines float or are noisy, or if SDO shows that the chips saw otherwise.
"""

from ..core.cause import FAIL, Cause
from ..core.causes import leds, one_wire, shift
from ..core.causes.common import LEVEL, TIMING
from ..core.causes.disturbance import DISTURBANCE, SIGNS_OF_NOISE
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
        cause = self._as_floating(topic, cases) or self._cause(topic)
        near = topic.near
        if self._may_be_an_unseen_spike(topic):
            near |= {shift.GLITCH}
        return topic._replace(
            cause=cause, limit=topic.limit if cause is TIMING else None, near=near
        )

    def _as_floating(self, topic: Topic, cases: Cases) -> Cause | None:
        """A spike nearby accounts for them just as well, and says more."""
        if topic.cause not in _MADE_BY_FLOATING or shift.GLITCH in topic.near:
            return None
        if cases.last_start <= self._facts.power_noise.until():
            return leds.NOISE_AT_START
        if cases.first.start > self._facts.power_noise.since():
            return leds.NOISE_AT_END
        return None

    def _cause(self, topic: Topic) -> Cause:
        if topic.never_shown:
            return leds.UNSHOWN_BURST
        if self._is_a_disturbance(topic):
            return DISTURBANCE
        if topic.cause is shift.BIT_COUNT and self._chips_counted_otherwise(topic):
            return leds.MISSED_CLOCKS
        if topic.cause is shift.READBACK_MISMATCH:
            if self._facts.shift_records[topic.lane_index or 0].length.sdo_inverted:
                return shift.SDO_INVERTED
        if topic.cause is shift.SAMPLE_RATE:
            if not any(shift.SAMPLE_RATE in other.follows for other in self._topics):
                return shift.SAMPLE_RATE_HARMLESS
        return topic.cause

    def _is_rare(self, topic: Topic) -> bool:
        return self._facts.warned.events(topic.cause, topic.lane_index) <= _RARE

    def _chips_counted_otherwise(self, topic: Topic) -> bool:
        """A burst that is truly short comes out of SDO just as it went in."""
        if topic.near != {shift.READBACK_MISMATCH} or not self._is_rare(topic):
            return False
        return bool(self._facts.shift_records[topic.lane_index or 0].length.proved)

    def _may_be_an_unseen_spike(self, topic: Topic) -> bool:
        """Where spikes keep coming, one can pass for a clock or a latch, and leave a miscount."""
        if topic.cause not in (shift.BIT_COUNT, shift.SPLIT_BURST) or not self._is_rare(topic):
            return False
        return self._facts.warned.events(shift.GLITCH, topic.lane_index) >= _MANY_SPIKES

    def _is_a_disturbance(self, topic: Topic) -> bool:
        """Every case of its code is amid noise, they are few, and most of the traffic has none."""
        cause, facts = topic.cause, self._facts
        if cause.grade != FAIL or cause in _NEVER_NOISE:
            return False
        events = facts.warned.by_code[cause.code].events
        traffic = facts.counts["latch"] + facts.counts["frame"]
        if events > _RARE or 2 * events > traffic:
            return False
        return all(self._is_amid_noise(x) for x in self._topics if x.cause.code == cause.code)

    def _is_amid_noise(self, topic: Topic) -> bool:
        if not topic.near.isdisjoint(SIGNS_OF_NOISE):
            return True
        if topic.near >= {shift.AMBIGUOUS_EDGE, shift.READBACK_MISMATCH}:
            return True
        has_every_width = len(self._facts.warned.broken) >= _MANY_LIMITS
        return has_every_width and one_wire.AMBIGUOUS_BIT in topic.near
