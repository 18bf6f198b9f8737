"""The rules that a shift bus keeps, and the points that a wiring gets for each.

A rule gives a share from 0 to 1 of its points. The points are ranks, in three classes:

    3 and more   What the chips need, or what only that line does. It outweighs any habit.
    1 to 3       What firmware nearly always does. It decides where nothing stronger does.
    under 1      A leaning. Wirings within `ALIKE` fit alike, so it never saves a question.
"""

from collections.abc import Callable
from typing import NamedTuple

from . import signs_of_data as data
from . import signs_of_le as le
from . import signs_of_oe as oe
from .beat import Shape
from .frame import Proposal

ALIKE = 1.0
_LEAST_EVIDENCE = 1.5  # an optional role takes a line that has one real sign of it


class Rule(NamedTuple):
    """`words` say what the line of that `role` does. Points below zero count against it."""

    role: str
    points: float
    kept: Callable[[Proposal], float]
    words: str


RULES = (
    Rule("clk", 2, le.clock_is_even, "has even pulses"),
    Rule("clk", 1.5, le.clock_is_busiest, "is the busiest line"),
    Rule("le", 5, le.has_shape(Shape.HIGH_BETWEEN_BURSTS), "pulses between bursts"),
    Rule("le", 4.5, le.has_shape(Shape.HIGH_AT_THE_END), "is high for a burst's last clocks"),
    Rule("le", 2.5, le.has_shape(Shape.LOW_BETWEEN_BURSTS), "pulses low between bursts"),
    Rule("le", 2, le.has_shape(Shape.HIGH_IN_MID_RUN), "pulses while the clock runs on"),
    Rule("le", 4, le.cuts_whole_words, "cuts the clock into whole words"),
    Rule("le", 3, le.misses_no_burst, "misses no burst"),
    Rule("le", 5, le.pulses_seldom, "pulses once or twice after each"),
    Rule("le", 1.2, le.is_a_chip_select, "stays high until the next burst"),
    Rule("le", 0.3, le.follows_steadily, "comes as long after each burst"),
    Rule("le", -3, le.runs_free, "drifts against the bursts"),
    Rule("le", -3, le.encloses_a_rival, "encloses another line's pulses"),
    Rule("le", -5, le.splits_bursts, "pulses amid bursts that another line ends"),
    Rule("le", -2, le.rises_with_the_clock, "rises with the clock"),
    Rule("sdi", 2.5, data.carries_bits, "carries bits"),
    Rule("sdi", 2.5, data.steps_in, "moves just before bursts"),
    Rule("sdi", 1.5, data.is_in_step, "moves in step with the clock"),
    Rule("sdi", 1.5, data.is_busy, "moves often in each burst"),
    Rule("sdi", -1.5, data.sdi_answers, "moves just after the rising clock"),
    Rule("sdi", -1.5, data.sdi_is_a_row, "counts the latches"),
    Rule("sdo", 3, data.repeats, "repeats SDI some words later"),
    Rule("sdo", 2, data.answers_sooner, "moves just after the rising clock"),
    Rule("sdo", 1.5, data.shows_tests_at_le, "shows an LED test just after LE"),
    Rule("sdo", -1.5, data.is_not_the_last, "comes before another chip's output"),
    Rule("oe", 3, oe.pulses_with_latches, "pulses with each latch"),
    Rule("oe", 3, oe.gates_tests, "is low whenever LEDs fail their test"),
    Rule("oe", 1.5, oe.is_switched, "starts high and is switched between bursts"),
    Rule("oe", 1.5, oe.blanks_some_latches, "is high around some of the latches"),
    Rule("oe", 1.5, oe.blanks_the_rows, "is high while the row changes"),
    Rule("oe", 0.5, oe.blanks_the_latch, "is high while LE rises"),
    Rule("oe", -4, oe.is_high_at_tests, "is high while LEDs fail their test"),
    Rule("oe", -4, oe.counts_latches, "counts the latches"),
)


def points(proposal: Proposal, *roles: str) -> float:
    """For the rules of these roles; with none, of all that have a line."""
    wired = roles or tuple(proposal.wiring())
    return sum(rule.points * rule.kept(proposal) for rule in RULES if rule.role in wired)


def could_be(role: str, proposal: Proposal) -> bool:
    """Whether the line that is proposed for an optional role has some evidence for it."""
    return points(proposal, role) >= _LEAST_EVIDENCE


def what_it_does(proposal: Proposal, role: str) -> list[str]:
    """The words of the first two rules that speak for a role's line."""
    rules = [rule for rule in RULES if rule.role == role and rule.points > 0]
    return [rule.words for rule in rules if rule.kept(proposal) > 0.5][:2]
