"""SDI moves in step with the clock and is no other line's echo; or it sends plain ones."""

from itertools import permutations

import numpy as np

from ..line import share, usual
from .beat import Beat, Motion, Motions
from .echo import echo
from .enable import counts_rows, pulses_with_latches
from .sdo import is_answer

_MOST_COMPARED = 3  # more lines of data are lanes


def sdi_choices(beat: Beat, lines: Motions, complete: bool) -> tuple[list[int], bool]:
    """The lines that may be SDI, and whether a sole one is proved.

    Only if the capture is `complete` is it known that no line has data still to come.
    """
    if aliased := [line for line in lines if lines[line].shows_aliasing()]:
        return aliased, False
    varied = _varied(beat, lines)
    if len(varied) > _MOST_COMPARED:
        return varied, False
    echoes = {b for a, b in permutations(varied, 2) if is_answer(beat, lines[a], lines[b])}
    sources = [line for line in varied if line not in echoes] or varied
    if not any(lines[line].running.any() for line in sources):  # OE moves between bursts too
        sources = [line for line in sources if lines[line].sets_up] or sources
    if beat.is_ragged:
        busy = [line for line in lines if not lines[line].rests and line not in echoes]
        if busy != sources or any(lines[line].outruns_clock for line in busy):
            return busy, False
    others = {line: lines[line] for line in lines if line not in varied}
    if not sources:
        return _plain_choices(beat, others, complete)
    motions = [lines[line] for line in sources]
    ones = [line for line in others if share(others[line].bits()) > 0.9]
    stepped = [line for line in ones if _steps_in(beat, lines[line])]
    if any(lines[line].answers for line in echoes) or not all(
        _may_report_faults(beat, motion) for motion in motions
    ):
        # Sparse data may still be a slow chip's SDO, or a stray line that is in step by chance.
        sparse = all(5 * len(motion.edges) < len(beat.clock.ticks) for motion in motions)
        return sources + (stepped if sparse or beat.is_ragged else []), True
    if all(_only_empties(beat, motion) for motion in motions):
        return [], False
    plain, _ = _plain_choices(beat, others, complete)
    if beat.is_ragged:
        return [*sources, *{*plain, *ones}], True
    plain = [
        line
        for line in {*plain, *ones}
        if len(lines[line].edges) == 1 or echo(beat, lines[line], motions[0])
    ]
    return [line for line in plain if _steps_in(beat, lines[line])] or sources + plain, True


def _plain_choices(beat: Beat, lines: Motions, complete: bool) -> tuple[list[int], bool]:
    """Of lines that rest during bursts. One that never moves may be an unused input."""
    resting = [
        line
        for line, motion in lines.items()
        if motion.rests and motion.bits().any() and not motion.answers
    ]
    if stepped := [line for line in resting if _steps_in(beat, lines[line])]:
        return stepped, complete and not beat.is_ragged
    is_sole = len(resting) == 1 and _carries_words(beat, lines[resting[0]])
    return resting, is_sole and complete and not beat.is_ragged


def _steps_in(beat: Beat, motion: Motion) -> bool:
    """Whether it moves only just before a burst, as SDI does for words of all ones."""
    if beat.is_ragged:  # the burst's first clocks may be lost, or share the edge's sample
        return len(motion.edges) == 1
    return motion.rests and motion.sets_up and _carries_words(beat, motion)


def _varied(beat: Beat, lines: Motions) -> list[int]:
    """The lines that carry bits. Row addresses and OE move only about once a latch."""
    found = [line for line in lines if lines[line].in_step and 0 < share(lines[line].bits()) < 1]
    sent = [lines[line] for line in found if not _may_report_faults(beat, lines[line])]
    if any(share(motion.running) > 0.5 for motion in sent):
        found = [line for line in found if not _moves_as_oe(beat, lines[line])]
    if any(len(motion.edges) > 8 * len(beat.latches) for motion in sent):
        slow = [line for line in found if len(lines[line].edges) <= 2 * len(beat.latches) + 2]
        return [line for line in found if line not in slow]
    return found


def _moves_as_oe(beat: Beat, motion: Motion) -> bool:
    like_data = motion.running.any() or motion.answers or motion.sets_up
    return not like_data and pulses_with_latches(beat, motion)


def _carries_words(beat: Beat, motion: Motion) -> bool:
    """Whether a line that rests during bursts moves, and not as OE or a row address does."""
    if not len(motion.edges) or motion.runs_free or pulses_with_latches(beat, motion):
        return False
    return motion.sets_up or not counts_rows(beat, motion)


def _only_empties(beat: Beat, motion: Motion) -> bool:
    """Whether it ends by the first latch, as the SDO of a chain that is sent only zeros."""
    is_done = len(beat.latches) > 1 and motion.edges[-1] < beat.latches[0]
    return bool(is_done and not motion.waits_for_falls and not motion.bits()[-1])


def _may_report_faults(beat: Beat, motion: Motion) -> bool:
    """Whether a line may be the SDO of a chain that is sent plain words of ones."""
    if not (motion.answers or beat.is_ragged):
        return False
    bits = motion.bits(early=True)
    later = bits[len(bits) // 2 :]  # the register's first contents are anything
    if share(later) > 0.6:
        return True
    burst = usual(np.diff(beat.clock.count(beat.latches)))
    repeats = not 0 < burst < len(later) or share(later[burst:] == later[:-burst]) > 0.8
    return (repeats or share(later[1:] != later[:-1]) < 0.25) and not motion.waits_for_falls
