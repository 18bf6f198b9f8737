"""What the report says of one-wire strips: colours, gain and frame rate over time."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...core.chips.one_wire import CHANNELS, OneWireChip
from ...core.events import Event, Frame
from ...core.wording import gain_levels
from ...diagnosis.light.sampling import OverTime
from ...diagnosis.light.strips import Strip, Strips
from ...engine.decoding import Decoding
from ...engine.run import Run
from ...survey.stretch import Stretch
from ..phrases import when
from .timeline import COLUMNS, Timeline, most_lines, over_time

_MOST_LISTED = 200


@dataclass
class GainRun:
    """Frames in a row with the same gain word."""

    when: str
    first: int
    last: int
    text: str


class StripView:
    """One of so many `lanes`."""

    def __init__(self, decoding: Decoding, strip: Strip, lanes: int) -> None:
        self.strip = strip
        self.frames = 0
        self.gain_runs: list[GainRun] = []
        self.unlisted_changes = 0
        self.has_gain = False
        self._decoding, self._lanes = decoding, lanes
        self._shortest, self._longest = float("inf"), 0.0
        self._gains: OverTime[Mapping[str, float] | None] = OverTime(COLUMNS // 2 // lanes)
        self._periods: OverTime[int] = OverTime(COLUMNS)
        self._last_gain: object = ()
        self._last_start: int | None = None

    def break_off(self) -> None:
        self._last_start = None

    def add(self, frame: Frame) -> None:
        self.frames += 1
        self._add_gain(frame)
        if self._last_start is not None:
            period = frame.start - self._last_start
            self._periods.offer(frame.start, lambda: period)
            self._shortest, self._longest = min(self._shortest, period), max(self._longest, period)
        self._last_start = frame.start if frame.first_chip == 0 else None

    def _add_gain(self, frame: Frame) -> None:
        gain = frame.gain
        self.has_gain |= bool(gain)
        self._gains.offer(frame.end, lambda: frame.current_ma or gain)
        if gain != self._last_gain and len(self.gain_runs) >= _MOST_LISTED // self._lanes:
            self.unlisted_changes += 1
        elif gain != self._last_gain:
            text = gain_levels(gain, frame.current_ma) if gain else "no gain word"
            self.gain_runs.append(GainRun(when(frame), self.frames, self.frames, text))
        elif not self.unlisted_changes:
            self.gain_runs[-1].last = self.frames
        self._last_gain = gain

    def timeline(self) -> Timeline:
        ticks, colours = self.strip.colours()
        step = 1 << ((colours.shape[1] - 1) // most_lines(self._lanes)).bit_length()
        return over_time(ticks, colours, self._decoding.end, step)

    def frame_rate(self) -> tuple[float, float, float] | None:
        """Frames a second: the usual, the lowest and the highest."""
        timebase = self._decoding.capture.timebase
        if not (timebase and self._periods.items):
            return None
        periods = sorted(period for _, period in self._periods.items)
        usual = periods[len(periods) // 2]
        return timebase.rate / usual, timebase.rate / self._longest, timebase.rate / self._shortest

    def gain_paths(self, top: float) -> dict[str, str]:
        """An SVG path for each channel, in a box of 1000 by 100 whose top stands for `top`."""
        scale = 1000 / max(self._decoding.end, 1)
        ends = [tick for tick, _ in self._gains.items[1:]] + [self._decoding.end]
        paths = dict.fromkeys(CHANNELS.lower(), "")
        for name in paths:
            pen = "M"
            for (tick, gain), end in zip(self._gains.items, ends, strict=False):
                if gain and name in gain:
                    height = 100 - 100 * gain[name] / top
                    paths[name] += f"{pen}{tick * scale:.1f} {height:.1f}H{end * scale:.1f}"
                pen = "L" if gain else "M"
        return {name: path for name, path in paths.items() if path}


class OneWireView:
    def __init__(self, decoding: Decoding, chip: OneWireChip) -> None:
        self._decoding, self._chip = decoding, chip
        self._strips = strips = Strips(decoding)
        self.lanes = [StripView(decoding, strip, len(strips.lanes)) for strip in strips.lanes]

    def watch(self, stretch: Stretch) -> None:
        for lane in self.lanes if stretch.fresh else []:
            lane.break_off()

    def add(self, items: list[Event | Run]) -> None:
        self._strips.add(items)
        for frame in items:
            if isinstance(frame, Frame):
                self.lanes[frame.lane_index or 0].add(frame)

    def finish(self) -> None:
        """Frames leave nothing to sum up."""

    def threshold_ns(self, lane: StripView) -> float:
        return float(self._decoding.records[self.lanes.index(lane)].threshold_ns)

    def most_gain(self) -> float:
        """In mA, where the datasheet gives them."""
        most = (1 << dict(self._chip.gain)["r"]) - 1
        base, step = self._chip.gain_ma or (0, 1)
        return base + most * step
