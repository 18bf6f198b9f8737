"""The time column of a CSV file: seconds or ISO timestamps, and signs that they were rounded."""

import math
from datetime import datetime
from decimal import Decimal
from functools import lru_cache

import numpy as np

from ...core.errors import LedtraceError
from ...core.wording import duration
from ..rates import Seconds
from .table import ISO, number_of, plain_number

ROUNDED = (
    "Times were probably rounded by a spreadsheet: export the file again, and do not save it from "
    "a spreadsheet"
)


@lru_cache(64)
def _epoch(clock: str, zone: str) -> float:
    offset = "+00:00" if zone == "Z" else f"{zone[:3]}:{zone[-2:]}"
    return datetime.fromisoformat(clock + offset).timestamp()


class TimeColumn:
    """Learns the form of the times from the first cells.

    `step` is the value of the last digit that they show, and `digits` how many significant
    digits they show at most, or 0 if they all have the same number of decimals.
    """

    def __init__(self, cells: list[str]) -> None:
        stamp = ISO.fullmatch(cells[0].strip())
        self._first_second: float | None = None
        self.stamped = bool(stamp)
        places, digits = set(), 0
        for cell in cells:
            stamp = ISO.fullmatch(cell.strip())
            try:
                _, shown, exponent = Decimal(
                    f"0.{stamp[2] or 0}" if stamp else plain_number(cell)
                ).as_tuple()
                places.add(min(max(-int(exponent), 0), 15))
            except (ArithmeticError, ValueError):
                break  # reading that row will say so
            digits = max(digits, len(shown))
        self.step = 10.0 ** -max(places, default=0)
        self.digits = min(digits, 17) if len(places) > 1 else 0

    def parse(self, cell: str) -> float:
        if not self.stamped:
            return number_of(cell)
        stamp = ISO.fullmatch(cell.strip())
        if not stamp:
            raise ValueError(cell)
        second = _epoch(stamp[1], stamp[3] or "Z")
        if self._first_second is None:
            self._first_second = second
        return second - self._first_second + float(f"0.{stamp[2] or 0}")

    def resolution(self, largest: float) -> float:
        """How far rounding may have moved a time that is no larger than this."""
        if not self.digits or not 0 < largest < math.inf:
            return self.step
        last_digit = 10.0 ** (math.floor(math.log10(largest)) + 1 - self.digits)
        # Oscilloscopes reckon in single precision, and then print more digits than that has.
        return max(last_digit, 1.2e-7 * largest if self.digits <= 9 else 0)

    def check_digits(self, times: Seconds, period: float) -> None:
        """Refuse times cut to so many significant digits that late ones lost whole samples."""
        largest = float(np.abs(times).max())
        if self.digits and largest > 0:
            decade = 10.0 ** math.floor(math.log10(largest))
            step = decade * 10.0 ** (1 - self.digits)
            late = times[np.abs(times) >= decade] / step
            if (
                step > 1.5 * period
                and len(late) >= 30
                and np.abs(late - np.rint(late)).max() < 1e-3
            ):
                raise LedtraceError(
                    f"its times from {decade:g} s on are only good to {duration(step * 1e9)}, "
                    f"though earlier ones are finer. {ROUNDED}"
                )
