"""Whether one line repeats another some words later, as SDO does SDI."""

import numpy as np

from ...readers.capture import Ticks
from ..line import Bits, usual
from .beat import Beat, Motion

_MOST_BITS = 1 << 14
_FEWEST_BITS = 8
# Of the ones sent; fewer for a line that does not keep a driver's timing.
_MOST_LOST, _MOST_LOST_IF_LATE = 0.6, 0.25


def echo_delays(sent: Bits, read: Bits, word: int, most_lost: float = _MOST_LOST) -> list[int]:
    """The delays, in whole words, at which `read` has ones only where `sent` had.

    Faulty LEDs turn ones into zeros, so those decide only between delays that fit.
    """
    sent, read = sent[:_MOST_BITS], read[:_MOST_BITS]
    size = len(sent)
    delays = np.arange(word, size - max(_FEWEST_BITS, size // 3) + 1, word)
    if not len(delays):
        return []
    padded = 1 << (2 * size - 1).bit_length()
    spectrum = np.fft.rfft(read, padded) * np.fft.rfft(sent, padded).conj()
    both = np.rint(np.fft.irfft(spectrum, padded)[delays])
    overlap = size - delays
    sent_ones, read_ones = sent.cumsum()[overlap - 1], read[::-1].cumsum()[overlap - 1]
    gained = (read_ones - both) / np.maximum(np.minimum(read_ones, overlap - sent_ones), 1)
    lost = 1 - both / np.maximum(sent_ones, 1)
    wrong = np.where((gained <= 0.03) & (lost <= most_lost), 10 * gained + lost, np.inf)
    return list(map(int, delays[wrong <= min(wrong.min() + 0.05, 1)]))


def echo(beat: Beat, sdi: Motion, sdo: Motion, inverted: bool = False) -> list[int]:
    """Clocks under LE shift on some chips and not on others, so both are tried."""
    most_lost = _MOST_LOST if sdo.answers else _MOST_LOST_IF_LATE
    for under_le in (False, True):
        sent, read = sdi.bits(under_le), sdo.bits(under_le, early=sdo.answers)
        if delays := echo_delays(sent, read ^ inverted, beat.word, most_lost):
            return delays
        if len(sent) == len(beat.clock.ticks):
            break
    return []


def only_loses_ones(beat: Beat, sdi: Motion, sdo: Motion) -> bool:
    """Whether it may be an echo of which nearly every LED failed."""
    return bool(echo_delays(sdi.bits(False), sdo.bits(False, early=True), beat.word, 1))


def led_tests(beat: Beat, sdi: Motion, sdo: Motion) -> tuple[Ticks, Ticks]:
    """The latches after which SDO cleared some lit bits, and those after which it kept them."""
    sent, read = sdi.bits(False)[:_MOST_BITS], sdo.bits(False, early=True)[:_MOST_BITS]
    ends = beat.shifts(under_le=False).searchsorted(beat.latches, "right")
    delays = echo_delays(sent, read, beat.word)
    length = delays[0] if len(delays) == 1 else usual(np.diff(ends))
    whole = (ends >= length) & (ends + length <= len(sent)) & (length in delays)
    whole &= np.diff(ends, append=len(sent)) >= length
    places = ends[whole, None] - length + np.arange(length)
    latches, written, back = beat.latches[whole], sent[places], read[places + length]
    sound = back.any(axis=1) & ~(back & ~written).any(axis=1)
    lost = written & ~back & sound[:, None]
    if len(delays) > 1 and lost.any(axis=1).sum() < 2:  # it may be a longer chain's old contents
        lost[:] = False
    cleared = lost.any(axis=1)
    return latches[cleared], latches[~cleared & (back & lost.any(axis=0)).any(axis=1)]
