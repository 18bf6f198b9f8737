"""The edges of DIN, recovered from Simple Parallel frames, and where their data seems to end."""

from __future__ import annotations

from .core.causes.one_wire import LEFT_HIGH
from .core.chips import MAX_BITS
from .core.chips.one_wire import COARSEST_NS, PAUSE_NS
from .core.errors import LedtraceError
from .core.one_wire.frames import REST_NS
from .core.timing import FOREVER
from .frames import NS, ROUNDING, Input, may_be_stub, on_single_edges, timebase_of
from .one_wire_inputs import FIRST_FRAMES, SETUP, DinInput

_AT_END = "no reset was seen, but the data ends here"


class ParallelInput(DinInput):
    """A frame from each edge of DIN to the next.

    The last frame is a stub, which is the only hint that data has ended. But a live capture has
    one whenever the analyzer catches up, and at a low sample rate true lows are as short. So a
    stub shows what a reset would have shown, in a way that does no harm if more bits follow.
    """

    _before = 0
    _shortest_low = FOREVER

    def _fits(self, frame: Input) -> bool:
        return frame.is_parallel()

    def _begin(self, held: list[Input]) -> bool:
        if len(held) == FIRST_FRAMES:
            if on_single_edges(held):
                raise LedtraceError(SETUP)
            self._known_edges = [frame.start for frame in held]
            self._timebase = timebase_of(self._known_edges)
        level = self._level_by_data(held) if len(held) == FIRST_FRAMES else None
        if level is None:
            level = self._level_by_lows(held)
        if level is None:
            if len(held) > 2 * MAX_BITS:
                raise LedtraceError(SETUP)
            return False
        self._level = level ^ 1
        self._connect(self._timebase, held[0], self._level)
        return True

    def _level_by_data(self, held: list[Input]) -> int | None:
        """That of the first frame, if a data line flips with every edge and so is DIN itself."""
        values = [frame.data["data"] for frame in held]
        copies = -1
        for value, following in zip(values, values[1:]):
            copies &= value ^ following
        return bool(values[0] & copies & -copies) ^ bool(self._settings.invert) if copies else None

    def _level_by_lows(self, held: list[Input]) -> int | None:
        """With D0 on a spare channel, a long gap is a low, as is a stub after whole nibbles."""
        for index in range(0 if len(held) == FIRST_FRAMES else len(held) - 1, len(held)):
            frame = held[index]
            ended = index % 8 == 7 and self._is_stub(frame, held[index - 1].length)
            if ended or frame.length > PAUSE_NS * NS:
                return index % 2
        return None

    def _is_stub(self, frame: Input, before: int) -> bool:
        """Whether a frame is as long as a stub, and shorter than any low allowed or seen."""
        short = min(COARSEST_NS * NS - ROUNDING, self._shortest_low - self.period / 2)
        return frame.length < short and self._may_be_stub(frame, before)

    def _may_be_stub(self, frame: Input, before: int) -> bool:
        """A stub may have been stretched along with the frames that ended a sample early."""
        if frame.stretched and may_be_stub(
            frame._replace(end=frame.end - self.period), before, self.period
        ):
            return True
        return may_be_stub(frame, before, self.period)

    def _take(self, frame: Input) -> None:
        self._level ^= 1
        before, self._before = self._before, frame.length
        self._link.edge(frame.start)
        self._link.quiet(frame.end)
        if not self._level:
            self._take_low(frame, before)
        self._pass_on(frame.end)

    def _take_low(self, frame: Input, before: int) -> None:
        lasting = frame.length >= self._rules.pulse
        if before > PAUSE_NS * NS:  # an inverted line never has the reset that would show this
            warnings = self.live.chain.warnings_so_far()
            self._show([warning for warning in warnings if warning.cause is LEFT_HIGH], frame.end)
        if self._is_stub(frame, before):
            if self._end_data(frame):
                return
        elif lasting and self._may_be_stub(frame, before):
            self._count_first_frame()
            self._show_so_far(frame.end)
        if lasting:
            self._shortest_low = min(self._shortest_low, frame.length)

    def _end_data(self, stub: Input) -> bool:
        """Close the frame if it looks whole, and say whether it did. Else show what it has."""
        self._link.flush()
        settings, count = self._settings, self.live.count
        fits = count >= settings.pixel_bits and count % settings.pixel_bits in (
            0,
            settings.gain_bits,
        )
        whole = count == self._last_bits if self._last_bits else fits
        if whole:
            self.live.finish(stub.end, REST_NS)
            self._pass_on(stub.end, _AT_END)
        else:
            self._count_first_frame()
            self._pass_on(stub.end)
            self._show_tail(stub.end, _AT_END)
            self._show(self.live.chain.warnings_so_far(), stub.end)
        return whole

    def _count_first_frame(self) -> None:
        if not self._last_bits and not self.live.chain.anchored:
            self.live.count_blindly()
