"""SDI leads the clock. SDO answers it, and repeats SDI."""

from collections.abc import Mapping
from itertools import permutations

import numpy as np

from ..line import Bits, share, usual
from .beat import Beat, Motion
from .echo import echo, only_loses_ones
from .enable import counts_rows, pulses_with_latches

Motions = Mapping[int, Motion]
_MOST_COMPARED = 3  # more lines of data are lanes


def sdi_choices(beat: Beat, lines: Motions, complete: bool) -> tuple[list[int], bool]:
    """The lines that may be SDI, and whether a sole one is proved.

    A line that is high at every clock may be SDI sending all ones, or an unused input. Only if
    the capture is `complete` is it known that no other line has data to come.
    """
    varied = _varied(beat, lines)
    if len(varied) > _MOST_COMPARED:
        return varied, False
    echoes = {b for a, b in permutations(varied, 2) if _is_answer(beat, lines[a], lines[b])}
    varied = [line for line in varied if line not in echoes] or varied
    if not any(lines[line].running.any() for line in varied):  # OE moves between bursts too
        varied = [line for line in varied if lines[line].sets_up] or varied
    if beat.is_ragged:
        busy = [line for line in lines if not lines[line].rests and line not in echoes]
        if busy != varied or any(lines[line].outruns_clock for line in busy):
            return busy, False
    if any(lines[line].answers for line in echoes):
        return varied, True
    resting = [
        line
        for line, motion in lines.items()
        if line not in varied and motion.rests and not motion.answers and motion.bits().any()
    ]
    plain = [line for line in resting if _carries_words(beat, lines[line])]
    stepped = [line for line in plain if lines[line].sets_up]
    if not varied:
        proved = complete and not beat.is_ragged and bool(stepped or len(resting) == len(plain))
        return (stepped or plain) if proved else resting, proved
    if not all(_may_report_faults(beat, lines[line]) for line in varied):
        # A slow chip's SDO does not keep the timing.
        rivals = stepped if all(_is_mostly_ones(lines[line]) for line in varied) else []
        return varied + [line for line in rivals if lines[line].bits().all()], True
    others = [line for line in lines if line not in (*varied, *resting)]
    resting += [line for line in others if share(lines[line].bits()) > 0.9]  # but for noise
    if not beat.is_ragged:
        resting = [line for line in resting if echo(beat, lines[line], lines[varied[0]])]
        if sources := [line for line in stepped if line in resting]:
            return sources, True
    return varied + resting, True


def _is_mostly_ones(motion: Motion) -> bool:
    return share(_later_bits(motion)) > 0.6


def _later_bits(motion: Motion) -> Bits:
    """A register's first contents are anything."""
    bits = motion.bits(early=True)
    return bits[len(bits) // 2 :]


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
    return not (motion.running.any() or motion.answers) and pulses_with_latches(beat, motion)


def _carries_words(beat: Beat, motion: Motion) -> bool:
    """Whether a line that rests during bursts moves, and not as OE or a row address does."""
    if not len(motion.edges) or motion.runs_free or pulses_with_latches(beat, motion):
        return False
    return motion.sets_up or not counts_rows(beat, motion)


def _may_report_faults(beat: Beat, motion: Motion) -> bool:
    """Whether a line may be the SDO of a chain that is sent plain words of ones."""
    if not (motion.answers or beat.is_ragged):
        return False
    if _is_mostly_ones(motion):
        return True
    later = _later_bits(motion)
    burst = usual(np.diff(beat.clock.count(beat.latches)))
    repeats = not 0 < burst < len(later) or share(later[burst:] == later[:-burst]) > 0.8
    return (repeats or share(later[1:] != later[:-1]) < 0.25) and not motion.waits_for_falls


def _leads(sdo: Motion, sdi: Motion) -> bool:
    """Whether one line answers the clock, and sooner than the other moves."""
    return sdo.answers and (not sdi.answers or sdi.lag - sdo.lag > 0.25)


def _is_answer(beat: Beat, sdi: Motion, sdo: Motion) -> bool:
    """The data decides where it echoes one way only, and otherwise the timing does."""
    if _leads(sdo, sdi) and not sdi.answers and len(sdo.edges) <= 2 * len(sdi.edges):
        return True
    if _leads(sdi, sdo) and not sdo.answers:
        return False
    forward, backward = (bool(echo(beat, a, b)) for a, b in ((sdi, sdo), (sdo, sdi)))
    return forward and (not backward or _leads(sdo, sdi))


def find_sdo(beat: Beat, sdi: Motion, lines: Motions) -> int | None:
    """However many faults it reports, and whichever way up, a chip's output keeps its timing."""
    delays = {}
    for line, motion in lines.items():
        if not (motion.answers or motion.in_step):
            continue
        echoed = echo(beat, sdi, motion) or echo(beat, sdi, motion, inverted=True)
        if _leads(motion, sdi):
            as_busy = 4 * len(motion.edges) >= len(sdi.edges)
            found = bool(echoed) or as_busy or only_loses_ones(beat, sdi, motion)
        else:
            found = bool(echoed) and (motion.answers or _is_late_echo(beat, sdi, motion))
        if found:
            delays[line] = echoed[0] if echoed else 0
    # Of several chips' outputs, the last one's comes latest.
    latest = [line for line in delays if delays[line] == max(delays.values())]
    return latest[0] if len(latest) == 1 else None


def _is_late_echo(beat: Beat, sdi: Motion, motion: Motion) -> bool:
    """A slow chip's SDO is told from another lane only by much data that echoes one way."""
    return int(motion.inside.sum()) >= 24 and not echo(beat, motion, sdi)
