"""A probe on a chip's DOUT, held against the DIN that feeds it.

DOUT is decoded like any lane, and each of DIN's frames is then given the frames that came out of
it meanwhile. `core.one_wire.dout` judges them. DOUT's own warnings are not given, as the sender has
no part in its timing.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from copy import copy

from ..core.events import DecodeWarning, Frame
from ..core.one_wire.dout import DoutJudge
from ..core.timing import FOREVER, Timebase
from ..core.wording import plural
from ..survey.line import Line
from ..survey.one_wire_line import PulseLine
from ..survey.stretch import Stretch
from .one_wire_lane import Lane

# A chip delays the bits by 65 to 300 ns, which is up to a hundredth of the pixel that it takes.
_MOST_DELAY_SHARE = 0.02
_MOST_WAITING = 1000  # of DOUT's frames, while DIN's has not ended; only noise makes so many


def _feeding_lane(index: int, line: Line, opening: Stretch, timebase: Timebase) -> int:
    """The lane that a probe repeats; or if it repeats none, the one in its place in the map."""
    dins = list(map(Line, opening.levels["din"], opening.edges["din"]))
    if len(dins) > 1:
        dout = PulseLine(line, opening.start, opening.end, timebase)
        for lane, din in enumerate(dins):
            if dout.bits_behind(PulseLine(din, opening.start, opening.end, timebase)):
                return lane
    return min(index, len(dins) - 1)


class DoutProbe:
    """Probe number `index`, whose own `lane` is held against lane `lane_index` of `lanes`."""

    def __init__(
        self, index: int, line: Line, opening: Stretch, lanes: Sequence[Lane], timebase: Timebase
    ) -> None:
        self.lane_index = _feeding_lane(index, line, opening, timebase)
        chain = lanes[self.lane_index].chain
        self._record = record = chain.record.probe(index)
        settings = copy(chain.settings)
        # What the user said of DIN's length, sense and widths does not hold after a chip.
        settings.chips, settings.invert, settings.threshold_ns = None, False, None
        self.lane = Lane(settings, timebase, line, opening.start, opening.end, record.line)
        self._judge = DoutJudge(settings, record)
        self._sent: deque[Frame] = deque()  # DIN's frames that are yet to be compared
        self._came: deque[Frame] = deque(maxlen=_MOST_WAITING)  # and DOUT's
        self._has_ended = False

    def finish(self) -> None:
        self._has_ended = True

    def earliest(self) -> int:
        """The first tick at which a warning may start that cannot be given yet."""
        return self._sent[0].start if self._sent else FOREVER

    def compare(self, frames: list[Frame], now: int) -> list[DecodeWarning]:
        """DIN has carried these frames too, and both lines have been fed up to `now`."""
        self._sent.extend(frames)
        for event in self.lane.chain.take():
            if isinstance(event, Frame):
                self._came.append(event)
            elif isinstance(event, DecodeWarning):
                self._judge.notice(event)
        settled_to = FOREVER if now == FOREVER else min(now, self.lane.first_open_bit())
        while self._sent and _last_tick(self._sent[0]) < settled_to:
            sent = self._sent.popleft()
            self._judge.compare(sent, self._came_with(sent))
        if self._has_ended:
            self._judge.finish()
        return self._judge.take()

    def _came_with(self, sent: Frame) -> list[Frame]:
        came = []
        while self._came and self._came[0].start <= _last_tick(sent):
            frame = self._came.popleft()
            if frame.end > sent.start:
                came.append(frame)
        return came

    def advice(self) -> Iterator[str]:
        record = self._record
        if record.compared and record.chips_before is not None:
            yield (
                f"DOUT, after {plural(record.chips_before, 'chip')}, was held against DIN in "
                f"{plural(record.compared, 'frame')}."
            )
        elif not (record.line.bits or self._judge.has_warned()):
            yield (
                "DOUT carried no bit. That is right after the last chip of a chain with no gain "
                "word; anywhere else, a chip before the probe passes nothing on."
            )
        elif not (record.compared or self._judge.has_warned()):
            yield "DOUT was not held against DIN, as no frame was certain on both."


def _last_tick(sent: Frame) -> int:
    """By which its last bit has come out."""
    return sent.end + int(_MOST_DELAY_SHARE * (sent.end - sent.start))
