"""The rules that a shift bus keeps, and the points that a wiring gets for each.

A rule gives a share from 0 to 1 of its points. Wirings within `ALIKE` points of each other fit
alike, so a rule of fewer points only breaks a tie that does not matter. The points are ranks:
what a chip needs in order to work outweighs what firmware usually does.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..line import luck, share, spread, usual
from .beat import Beat, Shape
from .echo import Echo
from .motion import Motion, is_periodic
from .proposal import Proposal

ALIKE = 1.0

_MOST_LOST = 0.25  # of the ones sent; more failed LEDs than that are rare
_IF_INVERTED = 0.55  # so an SDO behind an inverter gets half the points, which is just enough
_VARIED_EDGES = 24  # as in six random bytes
_BUSY_DATA = 3  # edges for each burst; OE has two, and a row line fewer
_SOONER = 0.25  # samples; the mean lag of many edges is known so well
_PIN_WRITES = 4  # samples; a blank around a latch of one sample lasts three such writes
_LATCHES_TO_KEEP_TIME = 4  # fewer cannot show it
_DRIFT = 0.02  # of the time from latch to latch
_GATING_BY_LUCK = 0.05


class Rule(NamedTuple):
    """`words` say what the line of that `role` does. Points below zero count against it."""

    role: str
    points: float
    words: str
    kept: Callable[[Proposal], float]


def _busiest(proposal: Proposal) -> float:
    bench = proposal.frame.bench
    most = max(len(line.edges) for line in bench.signals.lines.values())
    return len(bench.clock.line.edges) / max(most, 1)


def _shaped(shape: Shape) -> Callable[[Proposal], bool]:
    return lambda proposal: proposal.beat.shape is shape


def _misses_no_burst(proposal: Proposal) -> float:
    """Its count of bursts, against the most that any line ends with a pulse between them."""
    beat, others = proposal.beat, proposal.frame.other_latches
    if any(beat.comes_with(other) and not _is_crosstalk(beat, other) for other in others):
        return 1  # the pulses that it lacks may have fallen between samples
    pulsing = [other for other in others if other.shape is Shape.HIGH_BETWEEN_BURSTS]
    most = max(each.bursts_per_clock for each in [beat, *pulsing])
    return beat.bursts_per_clock / most if most else 0


def _follows_steadily(proposal: Proposal) -> bool:
    delays = proposal.beat.delays
    leeway = usual(delays) / 4 + 2 * proposal.beat.clock.period
    return share(np.abs(delays - usual(delays)) <= leeway) > 0.5


def _runs_free(proposal: Proposal) -> bool:
    """Whether a timer makes its pulses, and they drift against the bursts."""
    beat = proposal.beat
    starts = beat.pulse.rises()
    if len(starts) < _LATCHES_TO_KEEP_TIME or not is_periodic(beat.pulse.edges):
        return False
    leeway = _DRIFT * usual(np.diff(starts)) + beat.clock.period
    return all(spread(offsets) > leeway for offsets in beat.clock.around(starts[1:-1]))


def _is_crosstalk(beat: Beat, source: Beat) -> bool:
    """An input that is not connected picks up spikes from its neighbour's edges."""
    return beat.comes_with(source) and source.width > _PIN_WRITES


def _encloses_a_latch(proposal: Proposal) -> bool:
    """A chip select may well hold OE's low pulses, but no line holds the high ones of LE."""
    beat = proposal.beat
    inner = [other for other in proposal.frame.other_latches if beat.encloses(other)]
    inner = [other for other in inner if not _is_crosstalk(other, beat)]
    if beat.fills_pauses:
        inner = [other for other in inner if other.shape is not Shape.LOW_BETWEEN_BURSTS]
    return bool(inner)


def _is_a_chip_select(proposal: Proposal) -> bool:
    """Whether it rises while another line blanks, and stays high until the next burst."""
    beat = proposal.beat
    if beat.shape is not Shape.HIGH_BETWEEN_BURSTS or not beat.fills_pauses:
        return False
    brief = [other for other in proposal.frame.other_latches if not other.fills_pauses]
    return any(share(other.le.at(beat.latches - 1)) > 0.5 for other in brief)


def _rises_with_the_clock(proposal: Proposal) -> bool:
    """As SDO does, where only the last bit of a burst is set."""
    beat = proposal.beat
    return beat.shape is not Shape.HIGH_IN_MID_RUN and 3 * usual(beat.delays) <= beat.clock.period


def carries_bits(motion: Motion) -> bool:
    """Whether a line moves among the clocks as data does. OE moves only between bursts."""
    if not motion.may_be_in_step or not 0 < motion.high_share < 1:
        return False
    return bool(motion.running.any()) or motion.sets_up or motion.answers


def steps_in(motion: Motion) -> bool:
    """Whether a line moves only just before bursts, as SDI does for words of all ones."""
    if not len(motion.edges) or not motion.rests or motion.runs_free:
        return False
    return motion.sets_up and motion.high_share > 0


def _is_busy(proposal: Proposal) -> bool:
    sdi, beats = proposal.motion("sdi"), [proposal.beat, *proposal.frame.other_latches]
    if not carries_bits(sdi):
        return False
    clocks = proposal.beat.clock.count(sdi.edges)
    bursts = (clocks[-1] - clocks[0]) * max(beat.bursts_per_clock for beat in beats)
    return bool(len(sdi.edges) > _BUSY_DATA * max(bursts, 1))


def _answers(proposal: Proposal) -> bool:
    """With few samples to a clock, SDI seems to answer it too, but later."""
    sdi, sdo = proposal.motion("sdi"), proposal.motion("sdo")
    return sdo.answers and (not sdi.answers or sdi.lag - sdo.lag > _SOONER)


def _is_plainly_an_echo(sdo: Motion, echo: Echo) -> bool:
    """Without a chip's timing, only much varied data tells an echo from another lane."""
    best = max(echo.match, echo.inverted_match, key=lambda match: match.kept)
    is_varied = np.count_nonzero(sdo.inside) >= _VARIED_EDGES and len(best.delays) == 1
    return bool(is_varied and best.kept >= 1 - _MOST_LOST)


def _repeats(proposal: Proposal) -> float:
    """In full if nearly all ones come back."""
    echo = proposal.echo
    assert echo
    if not proposal.motion("sdo").answers and not _is_plainly_an_echo(proposal.motion("sdo"), echo):
        return 0
    kept = echo.match.kept
    if kept < 1 - _MOST_LOST and len(proposal.motion("sdi").edges) > 1:
        kept = max(kept, _IF_INVERTED * echo.inverted_match.kept)
    return min(kept / (1 - _MOST_LOST), 1) ** 2


def _is_not_the_last(proposal: Proposal) -> bool:
    """Whether another line repeats SDI later."""
    frame, echo = proposal.frame, proposal.echo
    assert echo and proposal.sdi is not None
    for place in frame.free:
        if place not in (proposal.sdi, proposal.sdo) and frame.motion("sdo", place).answers:
            other = frame.echo(proposal.sdi, place).match
            if other.kept > 1 - _MOST_LOST and other.delays[:1] > echo.match.delays[:1]:
                return True
    return False


def _shows_tests_at_le(proposal: Proposal) -> bool:
    sdo = proposal.motion("sdo")
    return share(sdo.after_latch[~sdo.after_clock & ~sdo.running]) > 0.5


def _pulses(proposal: Proposal) -> float:
    """In full unless it also pulses after bursts that are not latched."""
    oe = proposal.motion("oe")
    if not oe.pulses_with_latches or oe.answers or _selects_a_chip(oe):
        return 0
    if len(oe.latches) >= _LATCHES_TO_KEEP_TIME and not oe.keeps_time:
        return 0
    if not oe.rests:
        return 1
    return min((len(oe.latches) + 1) / max(len(oe.pulsed_pauses), 1), 1)


def _selects_a_chip(motion: Motion) -> bool:
    """Whether it is low only while an otherwise idle bus shifts."""
    lows, highs = motion.line.inverted().widths(), motion.line.widths()
    return motion.high_share == 0 and usual(highs) > usual(lows)


def _is_switched(proposal: Proposal) -> bool:
    """Whether it starts dark, and is switched between bursts."""
    oe = proposal.motion("oe")
    if not oe.line.level or not oe.rests or oe.runs_free or oe.answers or oe.pulses_with_latches:
        return False
    if not len(oe.edges):  # it moved only before the traffic, and noise leaves a line where it was
        return len(oe.line.edges) % 2 == 1
    if oe.line.at(oe.latches).all() and oe.inside.any():  # it selects another device
        return False
    is_lit_for_good = len(oe.edges) == 1 and oe.latches.searchsorted(oe.edges[0]) <= 1
    if proposal.oe in proposal.frame.row_lines and not is_lit_for_good:
        return False
    return oe.near_traffic and len(oe.edges) <= 2 * len(oe.latches) + 2


def _gates_tests(proposal: Proposal) -> bool:
    """Whether LEDs failed their test only with it low, more often than luck would have it."""
    oe, echo = proposal.motion("oe"), proposal.echo
    if not echo or len(oe.edges) < 3 or _is_dark_at_a_test(proposal):
        return False
    cleared, kept = echo.led_tests
    spared = int(oe.line.at(kept).sum())
    if not len(cleared) or not spared:
        return False
    lit, dark = oe.line.inverted().widths().sum(), oe.line.widths().sum()
    low = float(lit / (lit + dark))
    by_luck = luck(len(cleared), len(cleared), low) * luck(spared, spared, 1 - low)
    return by_luck < _GATING_BY_LUCK


def _is_dark_at_a_test(proposal: Proposal) -> bool:
    echo = proposal.echo
    return bool(echo and share(proposal.motion("oe").line.at(echo.led_tests.cleared)) > 0.25)


def _blanks_the_latch(proposal: Proposal) -> bool:
    oe = proposal.motion("oe")
    return oe.pulses_with_latches and share(oe.line.at(oe.latches)) > 0.5


def _blanks_the_rows(proposal: Proposal) -> bool:
    oe, frame = proposal.motion("oe"), proposal.frame
    if not frame.row_lines or not oe.pulses_with_latches or proposal.oe in frame.row_lines:
        return False
    changes = np.concatenate([frame.motion("row", place).edges for place in frame.row_lines])
    return share(oe.line.at(changes)) > 0.5 and not share(proposal.beat.le.at(changes)) > 0.5


RULES = (
    Rule("clk", 2, "has even pulses", lambda p: p.beat.clock.is_even),
    Rule("clk", 1.5, "is the busiest line", _busiest),
    Rule("le", 4, "cuts the clock into whole words", lambda p: p.beat.whole_share),
    Rule("le", 5, "pulses between bursts", _shaped(Shape.HIGH_BETWEEN_BURSTS)),
    Rule("le", 4.5, "is high for a burst's last clocks", _shaped(Shape.HIGH_AT_THE_END)),
    Rule("le", 2.5, "pulses low between bursts", _shaped(Shape.LOW_BETWEEN_BURSTS)),
    Rule("le", 2, "pulses while the clock runs on", _shaped(Shape.HIGH_IN_MID_RUN)),
    Rule("le", 3, "", _misses_no_burst),
    Rule("le", 1.5, "", lambda p: p.beat.single_share),
    Rule("le", 1.2, "stays high until the next burst", _is_a_chip_select),
    Rule("le", 0.3, "", _follows_steadily),
    Rule("le", -3, "", _runs_free),
    Rule("le", -3, "", _encloses_a_latch),
    Rule("le", -2, "", _rises_with_the_clock),
    Rule("sdi", 2.5, "carries bits", lambda p: carries_bits(p.motion("sdi"))),
    Rule("sdi", 1.5, "moves in step with the clock", lambda p: p.motion("sdi").in_step),
    Rule("sdi", 1.5, "", _is_busy),
    Rule("sdi", 2.5, "moves just before bursts", lambda p: steps_in(p.motion("sdi"))),
    Rule("sdi", -1.5, "", lambda p: p.motion("sdi").answers and not p.beat.clock.is_coarse),
    Rule("sdi", -1.5, "", lambda p: p.sdi in p.frame.row_lines),
    Rule("sdo", 2, "moves just after the rising clock", _answers),
    Rule("sdo", 3, "repeats SDI some words later", _repeats),
    Rule("sdo", 1.5, "", _shows_tests_at_le),
    Rule("sdo", -1.5, "", _is_not_the_last),
    Rule("oe", 3, "pulses with each latch", _pulses),
    Rule("oe", 1.5, "starts high and is switched between bursts", _is_switched),
    Rule("oe", 3, "is low whenever LEDs fail their test", _gates_tests),
    Rule("oe", 1.5, "is high while the row changes", _blanks_the_rows),
    Rule("oe", 0.5, "is high while LE rises", _blanks_the_latch),
    Rule("oe", -4, "", _is_dark_at_a_test),
    Rule("oe", -4, "", lambda p: p.motion("oe").counts_latches),
)


def points(proposal: Proposal, *roles: str) -> float:
    """For the rules of these roles; with none, of all that have a line."""
    wired = roles or tuple(proposal.wiring())
    return sum(rule.points * rule.kept(proposal) for rule in RULES if rule.role in wired)


def what_it_does(proposal: Proposal, role: str) -> list[str]:
    """The words of the rules that a role's line mostly keeps."""
    rules = [rule for rule in RULES if rule.role == role and rule.words]
    return [rule.words for rule in rules if rule.kept(proposal) > 0.5]
