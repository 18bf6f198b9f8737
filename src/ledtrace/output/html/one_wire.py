"""What the report says of a one-wire chain: colours, gain and frame rate over time."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import median

import numpy as np

from ...core.events import Event, Frame
from ...core.wording import gain_levels
from ...diagnosis.sampling import OverTime
from ...diagnosis.strips import Colours
from ...survey.stretch import Stretch
from ..phrases import WordedSummary
from .timeline import COLUMNS, MOST_ROWS, over_time

_MOST_LISTED = 200


@dataclass
class GainRun:
    """Frames in a row with the same gain word."""

    when: str
    first: int
    last: int
    text: str


class OneWireView:
    def __init__(self, summary: WordedSummary) -> None:
        self._summary = summary
        self._decoding = summary.decoding
        self.frames = 0
        self.step = 1  # the picture has every step-th chip
        self.states: OverTime[tuple[int, Colours]] = OverTime(2 * COLUMNS)
        self.gain_runs: list[GainRun] = []
        self.unlisted_changes = 0
        self.shortest, self.longest = float("inf"), 0.0
        self._gains: OverTime[Mapping[str, float] | None] = OverTime(COLUMNS // 2)
        self._periods: OverTime[int] = OverTime(COLUMNS)
        self._last_gain: object = ()
        self._last_start: int | None = None

    def watch(self, chunk: Stretch) -> None:
        if chunk.fresh:
            self._last_start = None

    def add(self, events: list[Event]) -> None:
        for frame in events:
            if isinstance(frame, Frame):
                self._frame(frame)

    def _frame(self, frame: Frame) -> None:
        self.frames += 1
        if frame.first_chip is not None or not self.states.items:
            self.states.offer(frame.end, lambda: self._colours(frame))
        gain = frame.gain
        self._gains.offer(frame.end, lambda: frame.current_ma or gain)
        if gain != self._last_gain and len(self.gain_runs) >= _MOST_LISTED:
            self.unlisted_changes += 1
        elif gain != self._last_gain:
            text = gain_levels(gain, frame.current_ma) if gain else "no gain word"
            self.gain_runs.append(
                GainRun(self._summary.when(frame), self.frames, self.frames, text)
            )
        elif not self.unlisted_changes:
            self.gain_runs[-1].last = self.frames
        self._last_gain = gain
        if self._last_start is not None:
            period = frame.start - self._last_start
            self._periods.offer(frame.start, lambda: period)
            self.shortest, self.longest = min(self.shortest, period), max(self.longest, period)
        self._last_start = frame.start if frame.first_chip == 0 else None

    @staticmethod
    def _colours(frame: Frame) -> tuple[int, Colours]:
        """Every step-th chip's colour, with white mixed in; the step is a power of two."""
        pixels = [""] * (frame.first_chip or 0) + frame.pixels
        step = 1 << (max(len(pixels) - 1, 0) // MOST_ROWS).bit_length()
        data = bytes.fromhex("".join(pixel[1:].ljust(8, "0") for pixel in pixels[::step]))
        rgbw = np.frombuffer(data, np.uint8).reshape(-1, 4).astype(int)
        colours = np.minimum(rgbw + rgbw[:, 3:], 255).astype(np.uint8)
        colours[:, 3] = [255 * bool(pixel) for pixel in pixels[::step]]
        return step, colours

    def finish(self) -> None:
        self.step = max((step for _, (step, _) in self.states.items), default=1)

    def timeline(self) -> tuple[str, int] | None:
        states = [
            (tick, colours[:: self.step // step]) for tick, (step, colours) in self.states.items
        ]
        rows = max((len(colours) for _, colours in states), default=0)
        return (over_time(states, self._decoding.end), rows) if rows else None

    def frame_rate(self) -> tuple[float, float, float] | None:
        """Frames a second: the usual, the lowest and the highest."""
        timebase = self._decoding.capture.timebase
        if not (timebase and self._periods.items):
            return None
        usual = median(period for _, period in self._periods.items)
        return timebase.rate / usual, timebase.rate / self.longest, timebase.rate / self.shortest

    def gain_paths(self, top: float) -> dict[str, str]:
        """An SVG path for each colour, in a box of 1000 by 100 whose top stands for `top`."""
        scale = 1000 / max(self._decoding.end, 1)
        ends = [tick for tick, _ in self._gains.items[1:]] + [self._decoding.end]
        paths = dict.fromkeys("rgb", "")
        for name in paths:
            pen = "M"
            for (tick, gain), end in zip(self._gains.items, ends, strict=False):
                if gain:
                    height = 100 - 100 * gain[name] / top
                    paths[name] += f"{pen}{tick * scale:.1f} {height:.1f}H{end * scale:.1f}"
                pen = "L" if gain else "M"
        return {name: path for name, path in paths.items() if path}
