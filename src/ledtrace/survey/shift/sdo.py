"""SDO answers the clock, and repeats SDI."""

from .beat import Beat, Motion, Motions
from .echo import echo, only_loses_ones


def _leads(sdo: Motion, sdi: Motion) -> bool:
    """Whether one line answers the clock, and sooner than the other moves."""
    return sdo.answers and (not sdi.answers or sdi.lag - sdo.lag > 0.25)


def is_answer(beat: Beat, sdi: Motion, sdo: Motion) -> bool:
    """Clear timing decides; else the data, where it echoes one way only; else narrow timing."""
    earlier = _leads(sdo, sdi) and len(sdo.edges) <= 2 * len(sdi.edges)
    if earlier and not sdi.answers:
        return True
    if _leads(sdi, sdo) and not sdo.answers:
        return False
    forward, backward = (bool(echo(beat, a, b)) for a, b in ((sdi, sdo), (sdo, sdi)))
    if forward != backward:
        return forward
    return _leads(sdo, sdi) if forward else earlier and sdi.waits_for_falls


def find_sdo(beat: Beat, sdi: Motion, lines: Motions) -> int | None:
    """However many faults it reports, and whichever way up, a chip's output keeps its timing."""
    delays = {}
    for line, motion in lines.items():
        if not (motion.answers or motion.in_step):
            continue
        echoed = echo(beat, sdi, motion) or echo(beat, sdi, motion, inverted=True)
        if _leads(motion, sdi):
            as_busy = 4 * len(motion.edges) >= len(sdi.edges)
            found = (
                bool(echoed)
                or as_busy
                or (len(motion.edges) > 3 and only_loses_ones(beat, sdi, motion))
            )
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
