"""Sparing the chunks' arrays their page faults, which can take a third of the time of reading.

On Linux, glibc gives a large block pages of its own, and returns them to the system with it. Once
it has had a block back, it keeps all smaller ones in the thread's heap. numpy asks for huge pages
for any large array, and the heap has those from then on. Elsewhere this does nothing.
"""

import numpy as np

# No page of these is touched, so they take no memory.
_LARGEST_KEPT = 31 << 20  # glibc keeps no block of 32 MiB
_IN_THE_HEAP = 24 << 20  # it lets a heap keep twice the largest block unused


def prepare_heap() -> None:
    """For the thread that calls it."""
    np.empty(_LARGEST_KEPT, np.uint8)
    blocks = [np.empty(_IN_THE_HEAP, np.uint8) for _ in range(2)]
    blocks.clear()
