"""The sample rate behind edge times, for sources that give times and no rate.

The answer is the lowest usual rate on whose samples all the edges fall. If that is below the true
rate, timing verdicts only become more cautious.
"""

from collections.abc import Callable

_MEGAHERTZ = (
    "0.001 0.002 0.005 0.01 0.02 0.025 0.05 0.1 0.2 0.25 0.4 0.5 0.8 1 1.25 1.5 2 2.5 3 3.125 4 5 "
    "6 6.25 8 10 12 12.5 16 20 24 25 30 32 40 48 50 60 64 80 100 120 125 150 160 200 250 400 500 "
    "800 1000"
)
USUAL_RATES = tuple(round(float(rate) * 1000000) for rate in _MEGAHERTZ.split())


def lowest_rate(off_grid: "Callable[[int], float]", error: float) -> "int | None":
    """`off_grid(rate)` is the most seconds by which an edge misses a sample at that rate.

    `error` is how far rounding may have moved a time. A grid so fine that any time would lie
    within that of a sample proves nothing, so there only an exact fit counts.
    """
    for rate in USUAL_RATES:
        if off_grid(rate) <= (error if error * rate < 0.3 else error / 100):
            return rate
    return None
