"""Sparing the chunks' arrays their page faults, which can take a third of the time of reading.

On Linux, glibc gives a large block pages of its own, and returns them to the system with it. Once
it has had a block back, it keeps all smaller ones in the thread's heap. numpy asks for huge pages
for any large array, and the heap has those from then on. Elsewhere this does nothing.
"""

import numpy as np

_LARGE = 24 << 20  # glibc keeps none over 32 MiB. No page of it is touched, so it takes no memory.


def prepare_heap() -> None:
    """For the thread that calls it."""
    np.empty(_LARGE, np.uint8)
    np.empty(_LARGE - (1 << 20), np.uint8)
