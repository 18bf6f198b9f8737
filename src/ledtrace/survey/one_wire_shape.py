"""Whether a line that is said to be DIN carries bits at all, however wrongly they are sent.

The pulses are taken a pixel at a time. Those of any sender have one or two widths, and most keep
a beat. Noise has neither, and plain serial data has many widths.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..core.causes.one_wire import Foreign
from ..core.chips.one_wire import COARSEST_NS, GLITCH_NS, ONE_WIRE_CHIPS, PAUSE_NS
from ..core.one_wire.frames import REST_NS
from ..core.one_wire.sink import reset_ticks
from ..core.timing import Timebase
from ..readers.capture import Ticks
from .line import Line, share
from .pulses import GlitchFilter, Pulses

Flags = NDArray[np.bool_]

PIXEL = 24  # pulses
FEWEST_EDGES = 2 * PIXEL  # with fewer, a line's shape is not judged
_ODD_HIGHS = 3  # in a pixel: some senders stretch the last bit of each byte
_WIDTH_LEEWAY = 0.2
_ON_BEAT = 10  # of a pixel's periods: some senders pause after every other bit
# Text from a UART has few widths too, so at its pace more periods must keep the beat. They may
# keep two, as those of a loop do that has one low for both bits.
_BRISK_NS = 1800
_ON_SLOW_BEAT = 16
_ON_TWO_BEATS = 20
_BEAT_LEEWAY = 0.2
_EARLIEST = 0.6  # of the beat: a loop with one low for both bits sends its zeros so much sooner
_PERIODS_NS = (400, 25_000)  # from three times too fast, to the slowest that a datasheet allows
WORKING_PERIODS_NS = (800, 3200)  # from a hurried 800 kbit/s to a slack 400 kbit/s
_LEAST_SHARE = 0.4  # of pixels like bits; random serial data makes up to one in five by chance

_ALIKE_SHARE = 0.99  # of a clock's highs have its one width
_EVEN_DUTY = (0.45, 0.55)
_WHITE_NS = (625, 900)  # the ones of working senders, which may well fill half a bit
_REST_PERIODS = 3  # a low so long is a pause, which a running clock never makes

_HIGHS_JUDGED = 20_000  # more tell nothing new
_STRAY_SHARE = 0.1  # of the pulses; Manchester code has a quarter in each pairing
_LEAST_SWEEP = 1.5  # times the short high; a sender's clock drifts far less
_RARE_JUMPS = 0.02  # of the highs; one lit bit in each pixel makes four times as many
_LIKE_GAP = 0.7  # of that between the two highs, which a loop's jitter does not reach
_MORE_THAN_SAMPLING = 1.5  # samples; one width is seen as two that are a sample apart

_PACKET_BITS = 16  # of DShot, whose pulses are much like these bits
_LIKE_GAPS = 1.5

_MANY_EDGES = 4096  # less noise than this is decoded, as it takes no time to speak of
_GLANCES = 8  # pixels that are tried besides those after a rest
_TELLING_GLANCES = 3  # fewer may be like bits by chance
_GLANCED_EDGES = 256  # bits show themselves in the first few pixels
_FLAWLESS_EDGES = _GLANCED_EDGES // 2  # the pixels of the first three glances lie within them


def _near(spans: Ticks, ranks: list[int], leeway: float, timebase: Timebase) -> Flags:
    """For each of some ranks, which spans of each sorted row are near the one of that rank."""
    usual = spans.T[ranks, :, np.newaxis]
    reach = np.maximum(leeway * usual, timebase.slack).astype(np.int64)
    return np.asarray((spans >= usual - reach) & (spans <= usual + reach))


@lru_cache(1)  # several questions about one line are asked in a row
def _steady_pixels(pulses: Pulses) -> tuple[Flags, Flags]:
    """For each 24 pulses, whether they are shaped like bits, and whether at a bit's pace."""
    count = len(pulses.highs) // PIXEL * PIXEL
    highs = pulses.highs[:count].reshape(-1, PIXEL)
    lows = pulses.lows[1 : count + 1].reshape(-1, PIXEL)
    return _steady_rows(highs, lows, pulses.timebase)


def _steady_rows(highs: Ticks, lows: Ticks, timebase: Timebase) -> tuple[Flags, Flags]:
    periods, highs = np.sort(highs + lows), np.sort(highs)
    are_short, are_long = _near(highs, [_ODD_HIGHS, -1 - _ODD_HIGHS], _WIDTH_LEEWAY, timebase)
    has_two_widths = (are_short | are_long).sum(axis=1) >= PIXEL - _ODD_HIGHS

    quartile, median = periods[:, PIXEL // 4], periods[:, PIXEL // 2]
    beats = [PIXEL // 4, PIXEL // 2, _ODD_HIGHS, -PIXEL // 4 - 1]
    at_quartile, at_median, are_quick, are_slow = _near(periods, beats, _BEAT_LEEWAY, timebase)
    on_beat = np.maximum(at_quartile.sum(axis=1), at_median.sum(axis=1))
    has_beat = on_beat >= np.where(quartile < timebase.ticks(_BRISK_NS), _ON_BEAT, _ON_SLOW_BEAT)
    has_beat |= (are_quick | are_slow).sum(axis=1) >= _ON_TWO_BEATS
    has_beat &= periods[:, 1] >= _EARLIEST * quartile
    least, most = _PERIODS_NS
    has_pace = (median >= timebase.least(least)) & (quartile <= timebase.most(most))
    return has_two_widths & has_beat, has_pace


def like_bits(pulses: Pulses) -> Flags:
    """Which pulses are in a pixel that is like bits, and in a frame that has many such."""
    is_steady, has_pace = _steady_pixels(pulses)
    if not len(is_steady):
        return np.zeros(len(pulses.highs), bool)
    flags = np.repeat(is_steady & has_pace, PIXEL)
    flags = np.append(flags, np.full(len(pulses.highs) - len(flags), flags[-1]))  # the last few
    if not flags.all():
        frames = pulses.frames(pulses.timebase.ticks(REST_NS))
        shares = np.add.reduceat(flags, frames.firsts) / frames.lengths
        flags &= np.repeat(shares >= _LEAST_SHARE, frames.lengths)
    return flags


def without_noise(pulses: Pulses) -> Pulses:
    """The pulses to measure a sender by: those that are like bits, if any are."""
    flags = like_bits(pulses)
    if flags.all() or not flags.any() or _is_coarse(pulses.timebase):
        return pulses
    return pulses.only(flags)


def _foreign(pulses: Pulses) -> Foreign | None:
    is_steady, has_pace = _steady_pixels(pulses)
    if not is_steady.any() or is_steady.mean() < _LEAST_SHARE:
        return Foreign.NOISE
    if (is_steady & has_pace).mean() < _LEAST_SHARE:
        return Foreign.PACE
    if _is_swept(pulses) or _is_self_clocked(pulses):
        return Foreign.NOISE
    if is_packets(pulses):
        return Foreign.PACKETS
    if _is_clock(pulses):
        return Foreign.CLOCK
    return Foreign.PACE if _has_neither_pace_nor_frames(pulses) else None


def _usual_widths(highs: Ticks) -> tuple[int, int]:
    """The short and the long high, less a few strays at each end."""
    ordered = np.sort(highs[:_HIGHS_JUDGED])
    strays = int(_STRAY_SHARE * len(ordered))
    return int(ordered[strays]), int(ordered[-1 - strays])


def _is_swept(pulses: Pulses) -> bool:
    """Whether its width glides, as PWM's does for a tone or a fade. That of bits jumps."""
    highs, slack = pulses.highs[:_HIGHS_JUDGED], pulses.timebase.slack
    short, long = _usual_widths(highs)
    third = (long - short) / 3
    if third <= slack or long < _LEAST_SWEEP * short:
        return False
    are_between = (short + third < highs) & (highs < long - third)
    return share(are_between) > _STRAY_SHARE and share(abs(np.diff(highs)) > third) < _RARE_JUMPS


def _is_self_clocked(pulses: Pulses) -> bool:
    """Whether either high comes before either low of the same two widths, as in Manchester code.

    A bit's low goes with its high: a timer fills up the period, and a loop has one low for both.
    """
    highs, lows = pulses.highs[:_HIGHS_JUDGED], pulses.lows[1 : _HIGHS_JUDGED + 1]
    short, long = _usual_widths(highs)
    slack = pulses.timebase.slack
    are_brisk = np.maximum(highs, lows) <= (1 + _WIDTH_LEEWAY) * long + slack
    if share(are_brisk) < 1 - _STRAY_SHARE:
        return False
    highs, lows = highs[are_brisk], lows[are_brisk]
    long_high, long_low = highs > (short + long) / 2, lows > (short + long) / 2
    pairings = [high & low for high in (long_high, ~long_high) for low in (long_low, ~long_low)]
    if min(map(share, pairings)) < _STRAY_SHARE:
        return False
    highs_gap = highs[long_high].mean() - highs[~long_high].mean()
    lows_gap = lows[long_low].mean() - lows[~long_low].mean()
    return bool(lows_gap > max(_LIKE_GAP * highs_gap, _MORE_THAN_SAMPLING * slack))


def is_packets(pulses: Pulses) -> bool:
    """A sender that pauses after each 16 bits of a frame would rest longer between frames."""
    packets = pulses.frames(_REST_PERIODS * pulses.usual_period())
    uncut, gaps = packets.lengths[1:-1], pulses.lows[packets.firsts[1:]]
    if not len(uncut) or not uncut.min() == packets.lengths.max() == _PACKET_BITS:
        return False
    return bool(gaps.max() < _LIKE_GAPS * gaps.min())


def _has_neither_pace_nor_frames(pulses: Pulses) -> bool:
    """A sender with the wrong clock still sends whole pixels, and rests after them."""
    timebase, period = pulses.timebase, pulses.usual_period()
    least, most = WORKING_PERIODS_NS
    if timebase.least(least) <= period <= timebase.most(most):
        return False
    return pulses.lows.max() < _REST_PERIODS * period or _has_odd_frames(pulses)


def _has_odd_frames(pulses: Pulses) -> bool:
    """Whether it has whole frames, and their usual length is no chain's."""
    usual = pulses.frames(reset_ticks(pulses.timebase, REST_NS)).usual_bits()
    return usual is not None and not any(chip.chain_length(usual) for chip in ONE_WIRE_CHIPS)


def _is_clock(pulses: Pulses) -> bool:
    """One width is also what black or white has, but those come in frames of whole pixels."""
    timebase, period = pulses.timebase, pulses.usual_period()
    high = np.median(pulses.highs)
    if (abs(pulses.highs - high) <= _WIDTH_LEEWAY * high + timebase.slack).mean() < _ALIKE_SHARE:
        return False
    if pulses.lows.max() < _REST_PERIODS * period:
        return True
    is_even = _EVEN_DUTY[0] <= high / period <= _EVEN_DUTY[1]
    if not is_even or timebase.least(_WHITE_NS[0]) <= high <= timebase.most(_WHITE_NS[1]):
        return False
    return _has_odd_frames(pulses)


def _is_coarse(timebase: Timebase) -> bool:
    """Lost pulses then leave bits with neither their widths nor their beat."""
    return timebase.ns(timebase.slack) > COARSEST_NS


def foreign(line: Line, pulses: Pulses, start: int, end: int) -> Foreign | None:
    """What a line carries in place of bits; None if it may carry those, even upside down."""
    timebase = pulses.timebase
    if _is_coarse(timebase) and share(np.diff(line.edges) <= timebase.slack) >= _STRAY_SHARE:
        return None  # else its pulses are long enough for such a rate
    found = _foreign(pulses)
    if found is None or found is Foreign.PACKETS:
        return found
    upside_down = _foreign(Pulses(line.edges, 1 - line.level, start, end, timebase))
    return found if upside_down else None


def _begins_flawlessly(line: Line, timebase: Timebase) -> bool:
    """Whether its first pulses have one period and two widths, so that any pixel of them is steady.

    Most stretches do, and this shows it in a tenth of the time that glancing takes.
    """
    edges = line.edges[:_FLAWLESS_EDGES]
    lengths = np.diff(edges)
    highs = set(lengths[line.level :: 2].tolist())
    periods = set(np.diff(edges[line.level :: 2]).tolist())
    short, long, quickest, slowest = min(highs), max(highs), min(periods), max(periods)
    reach = max(_WIDTH_LEEWAY * short, timebase.slack)
    least, most = _PERIODS_NS
    return (
        int(lengths.min()) >= timebase.least(GLITCH_NS)
        and all(high <= short + reach or high >= long - reach for high in highs)
        and slowest - quickest <= max(_BEAT_LEEWAY * quickest, timebase.slack)
        and quickest >= max(timebase.least(least), _EARLIEST * slowest)
        and slowest <= timebase.most(most)
    )


def is_all_noise(line: Line, timebase: Timebase) -> bool:
    """Whether a stretch has many edges, and no pixel after any rest or where it is glanced at."""
    if len(line.edges) < _MANY_EDGES or _is_coarse(timebase):
        return False
    if _begins_flawlessly(line, timebase):
        return False
    for edges in (line.edges[:_GLANCED_EDGES], line.edges):
        edges = GlitchFilter(timebase.least(GLITCH_NS), line.level).feed(edges).edges
        lengths = np.diff(edges)
        after_rests = np.flatnonzero(lengths > timebase.most(PAUSE_NS)) + 1
        # Elsewhere either level may be the bits', and a mishap may spoil any one pixel.
        spread = np.arange(_GLANCES) * len(lengths) // _GLANCES
        firsts = np.concatenate((after_rests, spread, spread + 1))
        firsts = firsts[firsts + 2 * PIXEL <= len(lengths)]
        pixels = lengths[firsts[:, np.newaxis] + np.arange(2 * PIXEL)]
        is_steady, has_pace = _steady_rows(pixels[:, ::2], pixels[:, 1::2], timebase)
        found = firsts[is_steady & has_pace]
        if len(found) >= _TELLING_GLANCES or np.isin(found, after_rests).any():
            return False
    return True
