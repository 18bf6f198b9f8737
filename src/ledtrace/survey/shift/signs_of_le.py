"""What speaks for or against a wiring's CLK and LE. `rules` gives each sign its points.

OE, a chip select, row lines and regular data may all cut the clock into whole words too.
"""

from collections.abc import Callable

import numpy as np

from ..line import most, spread, usual
from .beat import Beat, Shape
from .frame import Proposal
from .motion import is_periodic

_PIN_WRITES = 4  # samples; a blank around a latch of one sample lasts three such writes
_PULSES_TO_DRIFT = 4  # the first and the last may have no burst on one side
_DRIFT = 0.02  # of the time from latch to latch
_SETTLED = 1 / 3  # of a period after the clock's rise; LE waits at least for its fall


def clock_is_even(proposal: Proposal) -> bool:
    return proposal.beat.clock.is_even


def clock_is_busiest(proposal: Proposal) -> float:
    clock = proposal.beat.clock
    busiest = max(len(line.edges) for line in clock.signals.lines.values())
    return len(clock.line.edges) / max(busiest, 1)


def cuts_whole_words(proposal: Proposal) -> float:
    return proposal.beat.whole_share


def has_shape(shape: Shape) -> Callable[[Proposal], bool]:
    return lambda proposal: proposal.beat.shape is shape


def misses_no_burst(proposal: Proposal) -> float:
    """Its count of bursts, against the most that any line ends with a pulse between them."""
    beat, rivals = proposal.beat, proposal.frame.rivals
    if any(beat.comes_with(rival) and not _is_crosstalk(beat, rival) for rival in rivals):
        return 1  # the pulses that it lacks may have fallen between samples
    pulsing = [rival for rival in rivals if rival.shape is Shape.HIGH_BETWEEN_BURSTS]
    highest = max(each.bursts_per_clock for each in [beat, *pulsing])
    return beat.bursts_per_clock / highest if highest else 0


def _is_crosstalk(beat: Beat, source: Beat) -> bool:
    """An input that is not connected picks up spikes from its neighbour's edges."""
    return beat.comes_with(source) and source.width > _PIN_WRITES


def pulses_seldom(proposal: Proposal) -> float:
    """In full for one pulse after a burst, or two: a sign may latch in the dark and then test."""
    beat = proposal.beat
    pulses_a_burst = len(beat.pulse.rises()) / max(beat.burst_count, 1)
    return 1 if pulses_a_burst <= 2 else (2 / pulses_a_burst) ** 2


def is_a_chip_select(proposal: Proposal) -> bool:
    """Whether it rises while another line blanks, and stays high until the next burst."""
    beat = proposal.beat
    if beat.shape is not Shape.HIGH_BETWEEN_BURSTS or not beat.fills_pauses:
        return False
    brief = [rival for rival in proposal.frame.rivals if not rival.fills_pauses]
    return any(most(rival.le.at(beat.latches - 1)) for rival in brief)


def follows_steadily(proposal: Proposal) -> bool:
    return proposal.beat.follows_steadily


def runs_free(proposal: Proposal) -> bool:
    """Whether a timer makes its pulses, and they drift against the bursts."""
    beat = proposal.beat
    starts = beat.pulse.rises()
    if len(starts) < _PULSES_TO_DRIFT or not is_periodic(beat.pulse.edges):
        return False
    leeway = _DRIFT * usual(np.diff(starts)) + beat.clock.period
    return all(spread(offsets) > leeway for offsets in beat.clock.around(starts[1:-1]))


def encloses_a_rival(proposal: Proposal) -> bool:
    """As OE does when it blanks around LE. But a chip select may well hold OE's low pulses."""
    beat = proposal.beat
    inner = [rival for rival in proposal.frame.rivals if beat.encloses(rival)]
    inner = [rival for rival in inner if not _is_crosstalk(rival, beat)]
    if beat.fills_pauses:
        inner = [rival for rival in inner if rival.shape is not Shape.LOW_BETWEEN_BURSTS]
    return bool(inner)


def splits_bursts(proposal: Proposal) -> bool:
    """Whether most bursts that it ends run on with no pause, though a rival marks the pauses."""
    beat = proposal.beat
    if beat.shape is not Shape.HIGH_BETWEEN_BURSTS:
        return False
    starts = beat.pulse.rises()
    ends_a_burst = np.diff(beat.clock.count(starts), prepend=0) > 0
    runs_on = most(~beat.clock.pauses_at(starts[ends_a_burst]))
    return runs_on and any(rival.marks_pauses for rival in proposal.frame.rivals)


def rises_with_the_clock(proposal: Proposal) -> bool:
    """As SDO does, where only the last bit of a burst is set."""
    beat = proposal.beat
    if beat.shape is Shape.HIGH_IN_MID_RUN:
        return False
    return usual(beat.delays) <= _SETTLED * beat.clock.period
