"""What speaks for or against a wiring's OE. `rules` gives each sign its points."""

import numpy as np

from ..line import luck, most, share, usual
from .control import ControlMotion
from .echo import LedTests
from .frame import Proposal

_LATCHES_TO_KEEP_TIME = 4  # fewer cannot show it
_EDGES_TO_GATE = 3  # a whole high and a whole low
_GATING_BY_LUCK = 0.05  # lax, as a short capture has few tests, and a line must pass them all
_STRAY_TESTS = 0.25  # of the tests; a spike on LE can make one at any time


def pulses_with_latches(proposal: Proposal) -> float:
    """In full unless it also pulses after bursts that are not latched."""
    oe = proposal.oe_motion
    if not oe.pulses_with_latches or oe.answers or _is_a_chip_select(oe):
        return 0
    if len(oe.latches) >= _LATCHES_TO_KEEP_TIME and not oe.keeps_time:
        return 0
    if not oe.rests:
        return 1
    pauses = len(oe.latches) + 1  # with the one before the first burst
    return min(pauses / max(len(oe.pulsed_pauses), 1), 1)


def _is_a_chip_select(motion: ControlMotion) -> bool:
    """Whether it is low only while an otherwise idle bus shifts."""
    lows, highs = motion.line.inverted().widths(), motion.line.widths()
    return motion.high_share == 0 and usual(highs) > usual(lows)


def is_switched(proposal: Proposal) -> bool:
    """Whether it starts dark, and is switched between bursts."""
    oe = proposal.oe_motion
    if not oe.line.level or not oe.rests or oe.runs_free or oe.answers or oe.pulses_with_latches:
        return False
    if not len(oe.edges):  # it moved only before the traffic, and noise leaves a line where it was
        return len(oe.line.edges) % 2 == 1
    if oe.line.at(oe.latches).all() and (oe.inside.any() or oe.line.last_level()):
        return False  # it selects another device, or is a button
    is_lit_for_good = len(oe.edges) == 1 and oe.latches.searchsorted(oe.edges[0]) <= 1
    if proposal.oe in proposal.frame.row_lines and not is_lit_for_good:
        return False
    return oe.near_traffic and len(oe.edges) <= 2 * (len(oe.latches) + 1)


def blanks_some_latches(proposal: Proposal) -> bool:
    """As where a board tests its LEDs at the start, and then latches its picture in the dark."""
    oe = proposal.oe_motion
    if not oe.rests or oe.pulses_with_latches or oe.high_share > 0:
        return False
    starts, ends = oe.line.pulses()
    held = oe.beat.latches.searchsorted(ends) - oe.beat.latches.searchsorted(starts)
    return len(held) > 1 and bool(held.all())


def gates_tests(proposal: Proposal) -> bool:
    """Whether LEDs failed their test only with it low, more often than luck would have it."""
    line, (cleared, kept) = proposal.oe_motion.line, _led_tests(proposal)
    spared = int(line.at(kept).sum())
    if len(line.edges) < _EDGES_TO_GATE or not spared or is_high_at_tests(proposal):
        return False
    lit, dark = line.inverted().widths().sum(), line.widths().sum()
    low_share = float(lit / (lit + dark))
    by_luck = luck(len(cleared), len(cleared), low_share) * luck(spared, spared, 1 - low_share)
    return by_luck < _GATING_BY_LUCK


def is_high_at_tests(proposal: Proposal) -> bool:
    """A chip tests its LEDs only while OE is low."""
    return share(proposal.oe_motion.line.at(_led_tests(proposal).cleared)) > _STRAY_TESTS


def _led_tests(proposal: Proposal) -> LedTests:
    return LedTests() if proposal.sdo is None else proposal.echo.led_tests


def blanks_the_rows(proposal: Proposal) -> bool:
    """Whether it is high while the row changes, and LE is not."""
    oe, frame = proposal.oe_motion, proposal.frame
    if not frame.row_lines or not oe.pulses_with_latches:
        return False
    changes = np.concatenate([frame.control("row", place).edges for place in frame.row_lines])
    return most(oe.line.at(changes)) and not most(proposal.beat.le.at(changes))


def blanks_the_latch(proposal: Proposal) -> bool:
    oe = proposal.oe_motion
    return oe.pulses_with_latches and most(oe.line.at(oe.latches))


def counts_latches(proposal: Proposal) -> bool:
    return proposal.oe_motion.counts_latches
