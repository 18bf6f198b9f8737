"""Which way CLK moved in Simple Parallel's first frame.

D4 says so, if it is CLK. If not, the frames are held until the first pause or the end of the data,
and CLK is taken to be low there.
"""

from __future__ import annotations

from typing import NamedTuple

from .core.timing import FOREVER, Timebase
from .frames import Input, may_be_stub, timebase_of
from .single_edges import CLK
from .unseen_latches import is_pause

_FEWEST_FRAMES = 5  # to show the sample rate
_MOST_HELD = 20_000
_MOST_HELD_WITH_CLK = 128  # as only the sample rate is still to be found
_COMPARED = 12  # frames before one that may be a pause
_USUAL_SPREAD = 1.5  # a frame up to so many times the longest of those is ordinary


class Start(NamedTuple):
    frames: list[Input]
    timebase: Timebase
    rises_first: bool
    assumption: str  # to be added to what is inferred


class StartFinder:
    def __init__(self, width: int) -> None:
        self._width = width
        self._held: list[Input] = []
        self._shortest = FOREVER
        self._passed_a_pause = False

    def add(self, frame: Input) -> Start | None:
        held = self._held
        longest = max((earlier.length for earlier in held[-_COMPARED:]), default=0)
        shortest = self._shortest
        self._shortest = min(shortest, frame.length)
        held.append(frame)
        if len(held) < _FEWEST_FRAMES:
            return None
        has_clk = (held[0].data["data"] ^ held[1].data["data"]) & CLK
        is_full = len(held) >= (_MOST_HELD_WITH_CLK if has_clk else _MOST_HELD)
        if shortest <= frame.length <= _USUAL_SPREAD * longest and not is_full:
            return None

        timebase = timebase_of([each.start for each in held])
        sample = timebase.slack
        paused = is_pause(frame.length, longest, sample)
        is_short = frame.length < shortest - min(sample, shortest) / 2
        ended = is_short and may_be_stub(frame, held[-2].length, sample)
        if not (paused or ended or is_full):
            return None
        if has_clk:
            return Start(held, timebase, bool(held[0].data["data"] & CLK), "")
        if paused and (len(held) + 1) % (2 * self._width) == 0 and not self._passed_a_pause:
            # Whole words with the last clock held high, or a start in mid-pulse: the next tells.
            self._passed_a_pause = True
            return None
        dual = ", and Clock State to be Dual edge" if held[0].stretched else ""
        assumption = f"; CLK is taken to idle low{dual} (set D4 = CLK to be sure)"
        return Start(held, timebase, len(held) % 2 == 0, assumption)
