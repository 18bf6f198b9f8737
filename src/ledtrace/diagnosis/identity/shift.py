"""Which shift-register chips a wired bus leaves possible, and how long their chain is."""

from collections.abc import Iterator
from enum import Enum

import numpy as np

from ...core.chips import SHIFT_CHIPS
from ...core.settings import MAX_WIDTH, ShiftSettings, configure
from ...core.shift.echo import Echo
from ...core.wording import plural
from ...engine.shift_pipeline import survey
from ...survey.line import share, usual
from ...survey.names import Unsettled
from ...survey.shift.beat import Beat, Motion
from ...survey.shift.echo import echo, led_tests
from ...survey.shift.finder import ShiftFinder
from ...survey.stretch import Wiring
from .identity import Identity


class _Latching(Enum):
    """How LE lies among the clocks."""

    PLAIN = ""
    EARLY = "LE rises before the burst has ended, and stays high"
    LOW = "LE idles high and pulses low; if the chip's pin has the other sense, give --negate le"
    COMMANDS = "the last bits are clocked while LE is high, as on chips that take commands"
    HALVES = "LE is high for much of each burst, like a word select"


class _Bursts:
    """The clocks of each latch. `bits` is their usual count, if most latches agree on one."""

    def __init__(self, beat: Beat) -> None:
        starts, ends = beat.le.pulses()
        rises, falls = beat.clock.count(starts), beat.clock.count(ends)
        under, total = falls - rises, np.diff(falls, prepend=0)
        # One clock more than whole words is a mode switch. Others under LE carry data.
        data = (under > 0) & (total % 8 == 0)
        self.switches = bool(((under == 1) & (total % 8 == 1)).any())
        self.latching = _Latching.PLAIN
        if share(data) > 0.5 or np.count_nonzero(data & (under > 2)) > 1:
            since, until = beat.clock.around(ends[data])
            if share(under == total) > 0.5:
                self.latching = _Latching.LOW
            elif share((since > until) & (since > 8 * beat.clock.period)) > 0.5:
                self.latching = _Latching.EARLY
            else:
                brief = 2 * under.sum() < 0.9 * total.sum()
                self.latching = _Latching.COMMANDS if brief else _Latching.HALVES
        sizes = np.where(data, total, total - under)
        if not len(sizes):  # LE is still high after its only rise
            sizes = beat.clock.count(beat.latches)
        sizes = sizes[sizes > 0]
        if len(sizes) > 1 and sizes[0] not in sizes[1:]:  # the capture's start may have cut it
            sizes = sizes[1:]
        self.bits = usual(sizes) if share(sizes == usual(sizes)) >= 0.5 else 0
        self.whole = share(sizes % 8 == 0) > 0.5


def shift_identity(finder: ShiftFinder, wiring: Wiring, named: bool) -> Identity:
    """Unless its lines are `named`, a bus is believed only if it latches whole words."""
    beat = finder.beat(wiring)
    bursts = _Bursts(beat)
    too_early = finder.opening.growing and len(beat.latches) < 2
    if too_early or not len(beat.clock.ticks) or not (named or bursts.whole):
        raise Unsettled(finder.opening.capture, "le", [])
    found = Identity("shift", wiring)
    if bursts.bits:
        found.facts.append(("Chain", f"{_chain(bursts.bits)}, by the clocks between latches"))
    elif len(beat.latches):
        found.facts.append(("Chain", "the bursts differ in length, as on any SPI bus"))
    sdo = _Sdo(finder, beat, wiring, bursts)
    found.facts += sdo.facts() if "sdo" in wiring else []
    found.facts += [("Note", bursts.latching.value)] if bursts.latching.value else []
    if sdo.inverted:
        found.options["negate"] = ",".join(sorted(set(finder.negate) ^ {"sdo"}))
    found.bits = bits = sdo.bits or bursts.bits
    # Bursts of no whole bytes may come of spikes or lost clocks, and rule nothing out.
    chips = [chip for chip in SHIFT_CHIPS if bits % chip.width == 0 or bits % 8]
    if sdo.tests or bursts.latching in (_Latching.COMMANDS, _Latching.HALVES):
        chips = [chip for chip in chips if chip.detects == sdo.tests]
    found.candidates = [chip.id for chip in chips]
    found.chips = sdo.bits // chips[0].width or None
    # A plain register's decoding would make nothing of an LED test, a mode switch or a command.
    may_test = bursts.latching is _Latching.PLAIN and (bursts.switches or sdo.echoes)
    if sdo.tests or may_test or bursts.latching is _Latching.COMMANDS:
        found.fallback = (chips[0].id, {})
    else:
        odd = bits % 8 and bits <= MAX_WIDTH
        found.fallback = ("shift", {"width": bits if odd else 8 if bits % 16 or not bits else 16})
    return found


class _Sdo:
    """What the first lane's SDO shows: `bits` is the chain's length if its delay proves one."""

    def __init__(self, finder: ShiftFinder, beat: Beat, wiring: Wiring, bursts: _Bursts) -> None:
        self.bits = 0
        self.inverted = self.echoes = self.tests = False
        if "sdo" not in wiring:
            return
        wiring = {role: lines[:1] for role, lines in wiring.items() if role != "row"}
        # Both count in bytes; they differ in whether clocks under LE shift.
        settings = configure("dm11c" if bursts.latching is _Latching.PLAIN else "shift")
        assert isinstance(settings, ShiftSettings)

        def measure() -> Echo:
            stretch = finder.opening.stretch(wiring, finder.negate)
            return survey(settings, finder.opening.capture.timebase, stretch)[0].length.echo

        delay = measure()
        if delay.inverted:
            self.inverted, finder = True, finder._replace(negate=set(finder.negate) ^ {"sdo"})
            delay = measure()
        self.bits = delay.delay if delay.proved else 0
        sdi, sdo = (Motion(beat, finder.line(role, wiring[role][0])) for role in ("sdi", "sdo"))
        self.echoes = delay.proved or (bool(sdo.bits().any()) and bool(echo(beat, sdi, sdo)))
        if self.echoes and sdo.answers:
            cleared, _ = led_tests(beat, sdi, sdo)
            if "oe" in wiring:
                cleared = cleared[~finder.line("oe", wiring["oe"][0]).at(cleared)]
            self.tests = len(cleared) > 0

    def facts(self) -> Iterator[tuple[str, str]]:
        if self.bits:
            yield "Chain", f"{_chain(self.bits)}, by the delay from SDI to SDO"
        elif self.echoes:
            yield "Chain", "the data varies too little for SDO's delay to prove a length"
        else:
            yield "Chain", "SDO does not repeat SDI, as the end of a chain would"
        if self.inverted:
            yield "Note", "SDO repeats SDI upside down, as through an inverter"
        if self.tests:
            yield "Note", "SDO clears lit bits after a latch, so the chips test their LEDs"


def _chain(bits: int) -> str:
    counts = [f"{plural(bits // size, 'chip')} of {size}" for size in (16, 8) if not bits % size]
    return plural(bits, "bit") + (f" ({' or '.join(counts)})" if counts else "")
