"""What speaks for or against a wiring's SDI and SDO. `rules` gives each sign its points."""

import numpy as np

from ..line import most
from .echo import LEAST_KEPT
from .frame import Proposal

_BUSY = 3  # edges for each burst; OE has two, and a row line fewer
_SOONER = 0.25  # samples; the mean lag of many edges is known so well
_IF_INVERTED = 0.55  # so an SDO behind an inverter gets half the points, which is just enough
_EDGES_TO_TELL_A_LANE = 24  # as in six random bytes


def carries_bits(proposal: Proposal) -> bool:
    return proposal.sdi_motion.carries_bits


def is_in_step(proposal: Proposal) -> bool:
    return proposal.sdi_motion.in_step


def is_busy(proposal: Proposal) -> bool:
    """Bursts are counted by the line that cuts most, so that no choice of LE makes data busier."""
    sdi = proposal.sdi_motion
    if not sdi.carries_bits:
        return False
    first, last = sdi.clock.count(sdi.edges[[0, -1]]).tolist()
    per_clock = max(beat.bursts_per_clock for beat in [proposal.beat, *proposal.frame.rivals])
    return bool(len(sdi.edges) > _BUSY * max((last - first) * per_clock, 1))


def steps_in(proposal: Proposal) -> bool:
    return proposal.sdi_motion.steps_in


def sdi_answers(proposal: Proposal) -> bool:
    return proposal.sdi_motion.plainly_answers


def sdi_is_a_row(proposal: Proposal) -> bool:
    return proposal.sdi in proposal.frame.row_lines


def answers_sooner(proposal: Proposal) -> bool:
    """With few samples to a clock, SDI seems to answer it too, but later."""
    sdi, sdo = proposal.sdi_motion, proposal.sdo_motion
    return sdo.answers and (not sdi.answers or sdi.lag - sdo.lag > _SOONER)


def repeats(proposal: Proposal) -> float:
    """In full if most ones come back. It is squared, as half do from any line if all are ones."""
    if not proposal.sdo_motion.answers and not _is_plainly_an_echo(proposal):
        return 0
    kept = proposal.echo.match.kept
    if kept < LEAST_KEPT and len(proposal.sdi_motion.edges) > 1:
        kept = max(kept, _IF_INVERTED * proposal.echo.inverted_match.kept)
    return min(kept / LEAST_KEPT, 1) ** 2


def _is_plainly_an_echo(proposal: Proposal) -> bool:
    """Without a chip's timing, only much varied data tells an echo from another lane."""
    is_varied = int(np.count_nonzero(proposal.sdo_motion.inside)) >= _EDGES_TO_TELL_A_LANE
    return is_varied and proposal.echo.is_plain


def shows_tests_at_le(proposal: Proposal) -> bool:
    """Whether the edges that no clock explains come just after this LE."""
    sdo = proposal.sdo_motion
    return sdo.answers and most(sdo.after_latch[~sdo.after_clock & ~sdo.running])


def is_not_the_last(proposal: Proposal) -> bool:
    """Whether another line repeats SDI later."""
    delay = min(proposal.echo.match.delays, default=0)
    for place in proposal.frame.free:
        other = proposal._replace(sdo=place)
        if place not in (proposal.sdi, proposal.sdo) and other.sdo_motion.answers:
            match = other.echo.match
            if match.is_close and match.delays[0] > delay:
                return True
    return False
