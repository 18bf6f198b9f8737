"""A chain's length, from how many clocks a bit takes to come out of SDO."""

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.bool_]

_MOST_BITS = 1 << 17
_FEWEST_BITS = 8


def echo_lengths(sdi: Bits, sdo: Bits, word: int) -> tuple[float, list[int]]:
    """The best delays that are whole words, and before them the share of bits that differ there.

    A faulty LED turns a 1 into a 0, so some of those are allowed, and next to none the other way.
    Data that repeats gives more than one delay; data that never echoes gives none.
    """
    sent, read = sdi[:_MOST_BITS].astype(float), sdo[:_MOST_BITS].astype(float)
    size = len(sent)
    delays = np.arange(word, size - max(_FEWEST_BITS, size // 3) + 1, word)
    if not len(delays):
        return 1.0, []
    spectrum = np.fft.rfft(read, 2 * size) * np.fft.rfft(sent, 2 * size).conj()
    both = np.rint(np.fft.irfft(spectrum, 2 * size)[delays])
    overlap = size - delays
    sent_ones = sent.cumsum()[overlap - 1]
    read_ones = read[::-1].cumsum()[overlap - 1]
    gained, lost = read_ones - both, sent_ones - both
    fits = (both > 0) & (gained <= 0.01 * overlap) & (lost <= 0.3 * sent_ones)
    if not fits.any():
        return 1.0, []
    # Where zeros were sent, they decide. Lost ones say little, as the LEDs may be to blame.
    wrong = np.where(fits, gained / overlap, 1.0)
    return float(wrong.min()), delays[wrong <= wrong.min() * 1.1].tolist()
