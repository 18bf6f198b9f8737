"""What a wired shift bus shows of its chain, when the chip is not known."""

import numpy as np

from ...core.shift.length import Length, measure_length
from ...readers.capture import Ticks
from ..line import Bits, most, share
from ..result import Latching, ShiftFacts
from ..stretch import Wiring
from .beat import Beat
from .echo import Echo
from .frame import Frame

_BYTE = 8
_DATA = ("sdi", "sdo")
_MOST_BURSTS = 200  # SDO's delay shows within a few, if the data varies
_SHORTEST_COMMAND = 3  # clocks under LE; fewer may be a mode switch and a spike
_LONG_PAUSE = 8  # clock periods; longer than any gap between bytes
_NEARLY_HALF = 0.45  # of the clocks; a word select has half under it


def shift_facts(frame: Frame, wiring: Wiring) -> ShiftFacts:
    facts = _of_the_bursts(frame.beat)
    if "sdo" not in wiring:
        return facts
    sdi, sdo = wiring["sdi"][0], wiring["sdo"][0]
    echo = frame.echo(sdi, sdo)
    under_le = facts.latching is not Latching.PLAIN
    length = _length(frame.beat, echo, under_le)
    if length.sdo_inverted:
        echo = echo.upside_down()
        length = _length(frame.beat, echo, under_le)._replace(sdo_inverted=True)
    echoes = length.proved or echo.match.is_possible
    cleared = echo.led_tests.cleared
    if "oe" in wiring:
        cleared = cleared[~frame.clocked.line("oe", wiring["oe"][0]).at(cleared)]
    return facts._replace(
        sdo_delay=length.sdo_delay if length.proved else 0,
        sdo_echoes=echoes,
        sdo_silent=min(len(frame.data(role, wiring[role][0]).edges) for role in _DATA) < 2,
        sdo_inverted=length.sdo_inverted,
        tests_leds=echoes and frame.data("sdo", sdo).answers and len(cleared) > 0,
    )


def _of_the_bursts(beat: Beat) -> ShiftFacts:
    starts, ends = beat.le.pulses()
    under = beat.clock.count(ends) - beat.clock.count(starts)
    total = np.diff(beat.clock.count(ends), prepend=0)
    # One clock more than whole bytes is a mode switch. Others under LE carry data.
    switches = (under == 1) & (total % _BYTE == 1)
    has_data = (under > 0) & (total % _BYTE == 0)
    sizes = np.where(has_data, total, total - under)
    if not len(sizes):  # LE is still high after its only rise
        sizes = beat.clock.count(beat.latches)
    sizes = sizes[sizes > 0]
    if len(sizes) > 1 and sizes[0] not in sizes[1:]:  # the capture's start may have cut it
        sizes = sizes[1:]
    return ShiftFacts(
        _latching(beat, ends, under, total, has_data),
        len(beat.latches),
        _usual_burst(sizes),
        whole_bytes=most(sizes % _BYTE == 0),
        switches_mode=bool(switches.any()),
    )


def _usual_burst(sizes: Ticks) -> int:
    """If most bursts agree on one. Its bits may be any number, as for a chip of one output."""
    sizes = sizes[:_MOST_BURSTS]
    bursts = [("0" * size, "") for size in sizes.tolist()]
    bits = measure_length(bursts, width=1).usual
    return bits if share(sizes == bits) >= 0.5 else 0


def _latching(beat: Beat, ends: Ticks, under: Ticks, total: Ticks, has_data: Bits) -> Latching:
    """`under` and `total` count the clocks of each pulse of LE, and of its whole burst."""
    commands = np.count_nonzero(has_data & (under >= _SHORTEST_COMMAND))
    if not most(has_data) and commands < 2:
        return Latching.PLAIN
    if most(under == total):
        return Latching.LOW
    since, until = beat.clock.around(ends[has_data])
    falls_before_a_burst = (since > until) & (since > _LONG_PAUSE * beat.clock.period)
    if most(falls_before_a_burst):
        return Latching.EARLY
    return Latching.COMMANDS if under.sum() < _NEARLY_HALF * total.sum() else Latching.HALVES


def _length(beat: Beat, echo: Echo, under_le: bool) -> Length:
    clocks = echo.shifts(under_le)
    sent, read = map(_as_text, echo.bits(under_le))
    bounds = sorted({0, *clocks.searchsorted(beat.latches, "right").tolist(), len(clocks)})
    moves_from = max(read.find("10"), 0)
    bursts = [(sent[a:b], read[a:b]) for a, b in zip(bounds, bounds[1:], strict=False)]
    first = max(int(np.searchsorted(bounds, moves_from)) - _MOST_BURSTS // 2, 0)
    return measure_length(bursts[first : first + _MOST_BURSTS], _BYTE)


def _as_text(bits: Bits) -> str:
    return (bits.view(np.uint8) + ord("0")).tobytes().decode()
