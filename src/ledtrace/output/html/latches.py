"""What the report says of a chain's latches: the first few, their course in time, and gains."""

from typing import NamedTuple

import numpy as np

from ...core.events import Event, Latch
from ...core.shift.currents import drives_outputs
from ...core.wording import hex_words, latch_facts
from ...diagnosis.light.sampling import OverTime
from ...engine.run import Run, RunLane
from ..phrases import when
from .timeline import COLUMNS, Timeline, most_lines, over_time

_OFF, _ON, _UNKNOWN = (24, 28, 38, 255), (255, 196, 61, 255), (0, 0, 0, 0)
_PALETTE = np.array([_OFF, _ON, _UNKNOWN], np.uint8)
_UNKNOWN_DIGIT = "2"  # its place in the palette
_MOST_LISTED = 100
_MOST_WORDS = 16

Words = list[int | None]


class Listed(NamedTuple):
    when: str
    words: str
    about: str


class Gain(NamedTuple):
    """A chip's, as it was written at `tick`."""

    tick: int
    percent: float | None
    milliamps: float | None


class Latches:
    """`gains` has the last of each lane and chip. They are followed over time only if `charted`."""

    def __init__(self, lanes: int, width: int, charted: bool) -> None:
        self.listed: list[Listed] = []
        self.gains: dict[tuple[int, int], Gain] = {}
        self._width = width
        self._lines = most_lines(lanes)
        self._chips = (self._lines + width - 1) // width  # those in a timeline
        self._states: list[OverTime[Words]] = []
        if charted:
            self._states = [OverTime(2 * COLUMNS) for _ in range(lanes)]

    def add(self, items: list[Event | Run]) -> None:
        for item in items:
            if isinstance(item, Latch):
                self._add_latch(item)
            elif isinstance(item, Run):
                self._add_run(item)
            if len(self.listed) < _MOST_LISTED:
                self._list(item.events() if isinstance(item, Run) else [item])

    def timeline(self, lane_index: int, end: int) -> Timeline | None:
        states = self._states[lane_index].items if self._states else []
        chips = max((len(words) for _, words in states), default=0)
        if not chips:
            return None
        text = "".join(self._digits(words + [None] * (chips - len(words))) for _, words in states)
        digits = np.frombuffer(text.encode(), np.uint8).reshape(len(states), -1) - ord("0")
        return over_time([tick for tick, _ in states], _PALETTE[digits[:, : self._lines]], end)

    def _digits(self, words: Words) -> str:
        """One for each output that is drawn, from chip 0's OUT0."""
        drawn = min(self._width, self._lines)
        return "".join(
            _UNKNOWN_DIGIT * drawn if word is None else f"{word:0{drawn}b}"[::-1][:drawn]
            for word in words
        )

    def _add_latch(self, latch: Latch) -> None:
        self._note_gains(latch, latch.start)
        if self._states and drives_outputs(latch):
            states = self._states[latch.lane_index or 0]
            states.offer(latch.start, lambda: latch.words[: self._chips])

    def _add_run(self, run: Run) -> None:
        for repeat in run.repeats:
            if isinstance(repeat.event, Latch):
                self._note_gains(repeat.event, int(repeat.starts[-1]))
        for states, lane in zip(self._states, run.lanes, strict=False):
            self._chart(run, lane, states)

    def _chart(self, run: Run, lane: RunLane, states: OverTime[Words]) -> None:
        shown = np.flatnonzero(lane.where(drives_outputs))

        def words_of(index: int) -> Words:
            words: Words = lane.words[shown[index], : self._chips].tolist()
            if lane.unknown is not None:
                for chip in np.flatnonzero(lane.unknown[shown[index], : self._chips]).tolist():
                    words[chip] = None
            return words

        states.offer_all(run.starts[shown], words_of)

    def _note_gains(self, latch: Latch, tick: int) -> None:
        for chip, percent in enumerate(latch.gain_percent or []):
            key = (latch.lane_index or 0, chip)
            if key not in self.gains or self.gains[key].tick <= tick:
                milliamps = latch.current_ma[chip] if latch.current_ma else None
                self.gains[key] = Gain(tick, percent, milliamps)

    def _list(self, events: list[Event]) -> None:
        latches = [event for event in events if isinstance(event, Latch)]
        for latch in latches[: _MOST_LISTED - len(self.listed)]:
            lane = f"{latch.lane}: " if latch.lane else ""
            words = hex_words(latch.words[:_MOST_WORDS], self._width)
            more = " ..." if len(latch.words) > _MOST_WORDS else ""
            self.listed.append(Listed(when(latch), lane + words + more, latch_facts(latch)))
