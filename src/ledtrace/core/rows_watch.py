"""The true row, for a host that cannot look ahead: none until the signal has proved the driver."""

from collections import deque

from .rows import MOST_ROWS, RowDriver, RowFollower
from .rows_finder import RowFinder

# A driver that is still proved after so many rows is not looked for any more.
_SETTLING_SHOWINGS = 24
# Enough to fill the longest register again, at a clock pulse and a data edge for each bit.
_REPLAYED_WORDS = 3 * MOST_ROWS
# Rows that run apart are told from so many latches.
_JUDGED_LATCHES = 8
# A sender that scans with its latches moves on at the same place, to within this share of a latch.
_IN_STEP = 0.1


class _Pace:
    """Whether the row changes at any place between two latches, as on chips with their own memory.

    A change just after a latch or just before one is an ordinary sender's, and is not counted.
    """

    def __init__(self) -> None:
        self._latched = None  # type: int | None
        self._moved = None  # type: int | None  # first, since that latch
        self._places = deque(maxlen=_JUDGED_LATCHES)  # type: deque[float]

    def move(self, tick: int) -> None:
        if self._moved is None:
            self._moved = tick

    def latch(self, tick: int) -> None:
        if self._latched is not None and self._moved is not None and tick > self._latched:
            self._places.append((self._moved - self._latched) / (tick - self._latched))
        self._latched, self._moved = tick, None

    def runs_apart(self) -> bool:
        inner = [place for place in self._places if _IN_STEP < place < 1 - _IN_STEP]
        different = {round(place / _IN_STEP) for place in inner}
        return 2 * len(different) >= _JUDGED_LATCHES


class RowWatch:
    """Call `move`, `light` and `latch` in order of time, as for a RowFinder.

    `word` has the row lines' levels at `tick`, and `lit` is whether OE is low or not probed.
    `asked` is the kind of driver, if the user gave it. `driver` is None until one is proved.
    """

    def __init__(
        self, lines: int, word: int, lit: bool, tick: int, asked: "str | None" = None
    ) -> None:
        self.driver = None  # type: RowDriver | None
        self._finder = RowFinder(lines, word, lit, tick, asked)  # type: RowFinder | None
        self._follower = None  # type: RowFollower | None
        self._pace = _Pace()
        self._words = deque([word], maxlen=_REPLAYED_WORDS)

    def move(self, tick: int, word: int) -> None:
        self._pace.move(tick)
        if self._finder:
            self._finder.move(tick, word)
            self._words.append(word)
        if self._follower:
            self._follower.move(word)

    def light(self, tick: int, lit: bool) -> None:
        if self._finder:
            self._finder.light(tick, lit)

    def latch(self, tick: int, lights: bool) -> None:
        self._pace.latch(tick)
        if self._finder:
            self._finder.latch(tick, lights)

    def runs_apart(self) -> bool:
        """Whether the rows keep no step with the latches, so that a latch has no row."""
        return self._pace.runs_apart()

    def row(self, tick: int) -> "int | None":
        """The one row that is selected now, if that is known."""
        if self._finder:
            self._adopt(self._finder.driver(tick))
            if self.driver and len(self._finder.showings) >= _SETTLING_SHOWINGS:
                self._finder = None
        if not self._follower:
            return None
        row = self._follower.row()
        return row if row >= 0 else None

    def _adopt(self, driver: RowDriver) -> None:
        if not driver.proved:
            self.driver = self._follower = None
        elif driver != self.driver:
            self.driver = driver
            self._follower = RowFollower(driver, self._words[0])
            for word in self._words:
                self._follower.move(word)
