"""What a wired shift bus shows of its chain, when the chip is not known."""

from typing import NamedTuple

import numpy as np

from ...core.shift.length import Length, measure_length
from ..line import Bits, share, usual
from ..names import Unsettled
from ..stretch import Wiring
from .beat import Beat, Motion
from .echo import echo, led_tests
from .finder import ShiftFinder
from .latching import Latching

_MOST_BURSTS = 200


class ShiftFacts(NamedTuple):
    """`usual_burst` is in bits, and 0 if the bursts differ; `sdo_delay` is 0 unless proved."""

    latching: Latching
    latches: int
    usual_burst: int
    switches_mode: bool
    sdo_delay: int = 0
    sdo_echoes: bool = False
    sdo_inverted: bool = False
    tests_leds: bool = False


class _Bursts:
    """The clocks of each latch. `bits` is their usual count, if most latches agree on one."""

    def __init__(self, beat: Beat) -> None:
        starts, ends = beat.le.pulses()
        rises, falls = beat.clock.count(starts), beat.clock.count(ends)
        under, total = falls - rises, np.diff(falls, prepend=0)
        # One clock more than whole words is a mode switch. Others under LE carry data.
        data = (under > 0) & (total % 8 == 0)
        self.switches = bool(((under == 1) & (total % 8 == 1)).any())
        self.latching = Latching.PLAIN
        if share(data) > 0.5 or np.count_nonzero(data & (under > 2)) > 1:
            since, until = beat.clock.around(ends[data])
            if share(under == total) > 0.5:
                self.latching = Latching.LOW
            elif share((since > until) & (since > 8 * beat.clock.period)) > 0.5:
                self.latching = Latching.EARLY
            else:
                brief = 2 * under.sum() < 0.9 * total.sum()
                self.latching = Latching.COMMANDS if brief else Latching.HALVES
        sizes = np.where(data, total, total - under)
        if not len(sizes):  # LE is still high after its only rise
            sizes = beat.clock.count(beat.latches)
        sizes = sizes[sizes > 0]
        if len(sizes) > 1 and sizes[0] not in sizes[1:]:  # the capture's start may have cut it
            sizes = sizes[1:]
        self.bits = usual(sizes) if share(sizes == usual(sizes)) >= 0.5 else 0
        self.whole = share(sizes % 8 == 0) > 0.5


def shift_facts(finder: ShiftFinder, wiring: Wiring, named: bool) -> ShiftFacts:
    """Unless its lines are `named`, a bus is believed only if it latches whole words."""
    beat = finder.beat(wiring)
    bursts = _Bursts(beat)
    too_early = finder.opening.growing and len(beat.latches) < 2
    if too_early or not len(beat.clock.ticks) or not (named or bursts.whole):
        raise Unsettled(finder.opening.capture, "le", [])
    facts = ShiftFacts(bursts.latching, len(beat.latches), bursts.bits, bursts.switches)
    if "sdo" not in wiring:
        return facts
    under_le = bursts.latching is not Latching.PLAIN
    sdi, sdo = (Motion(beat, finder.line(role, wiring[role][0])) for role in ("sdi", "sdo"))
    length = _measure(beat, sdi, sdo, under_le)
    inverted = length.sdo_inverted
    if inverted:
        sdo = Motion(beat, sdo.whole_line.inverted())
        length = _measure(beat, sdi, sdo, under_le)
    echoes = length.proved or (bool(sdo.bits().any()) and bool(echo(beat, sdi, sdo)))
    tests = False
    if echoes and sdo.answers:
        cleared, _ = led_tests(beat, sdi, sdo)
        if "oe" in wiring:
            cleared = cleared[~finder.line("oe", wiring["oe"][0]).at(cleared)]
        tests = len(cleared) > 0
    delay = length.sdo_delay if length.proved else 0
    return facts._replace(
        sdo_delay=delay, sdo_echoes=echoes, sdo_inverted=inverted, tests_leds=tests
    )


def _measure(beat: Beat, sdi: Motion, sdo: Motion, under_le: bool) -> Length:
    clocks = beat.shifts(under_le)
    ends = [*clocks.searchsorted(beat.latches, "right").tolist(), len(clocks)][:_MOST_BURSTS]
    sent, read = _text(sdi.bits(under_le)), _text(sdo.bits(under_le, early=True))
    bursts = [(sent[a:b], read[a:b]) for a, b in zip([0, *ends], ends, strict=False) if a < b]
    return measure_length(bursts, 8)


def _text(bits: Bits) -> str:
    return (bits.view(np.uint8) + ord("0")).tobytes().decode()
