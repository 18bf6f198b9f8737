"""The colours that one-wire strips held, frame by frame."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ...core.events import Event, Frame
from ...core.one_wire.layout import channel_values, display_rgb
from ...engine.decoding import Decoding
from ...engine.run import Run
from .sampling import ALWAYS, OverTime, Window

MOST_FRAMES = 1024
_MOST_PIXELS = 1 << 21  # in all the frames kept, so long strips keep fewer
_FEWEST_FRAMES = 2
_UNSENT = "?"  # in place of a pixel's "#"

Colours = NDArray[np.uint8]


class Strip:
    """One lane. A chip that a frame does not reach keeps its colour.

    Where no frame is `aligned`, the first pixel seen is taken for chip 0's. `doubt` is the reason
    of the first frame that is not certain. Each of the `states` is all the pixels' text, joined.
    """

    def __init__(self, name: str, window: Window) -> None:
        self.name = name
        self.aligned = False
        self.doubt: str | None = None
        self.states: OverTime[str] = OverTime(MOST_FRAMES)
        self._window = window
        self._held: list[str] = []
        self._unsent = ""  # a pixel that has had no colour yet

    def add(self, frame: Frame) -> None:
        if not frame.pixels or frame.end >= self._window.end:
            return
        if frame.first_chip is None and self.aligned:
            return
        if frame.first_chip is not None and not self.aligned:
            self._start_aligned()
        first = frame.first_chip or 0
        self._unsent = _UNSENT.ljust(len(frame.pixels[0]), "0")
        self._held += [self._unsent] * (first - len(self._held))
        self._held[first : first + len(frame.pixels)] = frame.pixels
        if frame.end >= self._window.start:
            self.doubt = self.doubt or frame.reason
            room = max(_MOST_PIXELS // len(self._held), _FEWEST_FRAMES)
            self.states.limit_to(min(room, MOST_FRAMES))
            self.states.offer(frame.end, lambda: "".join(self._held))

    def colours(self) -> tuple[list[int], Colours]:
        """Each state's tick, and states by chips by RGBA. A colour not yet sent is transparent."""
        if not self._held:
            return [], np.zeros((0, 0, 4), np.uint8)
        states = self.states.items or [(self._window.start, "".join(self._held))]
        size = len(self._unsent)
        text = "".join(
            state + self._unsent * (len(self._held) - len(state) // size) for _, state in states
        )
        is_sent = np.frombuffer(text[::size].encode(), np.uint8) != ord(_UNSENT)
        opacity = np.where(is_sent, 255, 0).astype(np.uint8)
        image = np.column_stack((_as_rgb(text, size - 1), opacity))
        return [tick for tick, _ in states], image.reshape(len(states), -1, 4)

    def _start_aligned(self) -> None:
        """What came before may have been at other places."""
        self.aligned = True
        self.doubt = None
        self.states = OverTime(MOST_FRAMES)
        self._held = []


def _as_rgb(text: str, digits: int) -> Colours:
    """Pixels of so many hex `digits`, joined, as they look: white channels add to the colours."""
    channels = len(channel_values("#" + "0" * digits))
    each = digits // channels
    data = bytes.fromhex(text.replace("#", "").replace(_UNSENT, ""))
    values = np.frombuffer(data, f">u{each // 2}").reshape(-1, channels)
    if digits == len("rrggbb"):
        return values.astype(np.uint8)
    one_channel_full = [("0" * each * n + "f" * each).ljust(digits, "0") for n in range(channels)]
    tints = np.array([display_rgb("#" + pixel) for pixel in one_channel_full]) / (16**each - 1)
    return np.asarray((values @ tints.astype(np.float32)).round().clip(0, 255), np.uint8)


class Strips:
    """Give it a decoding's events. It looks only within `window`."""

    def __init__(self, decoding: Decoding, window: Window = ALWAYS) -> None:
        self.lanes = [Strip(name, window) for name in decoding.lanes()]

    def add(self, items: Iterable[Event | Run]) -> None:
        for frame in items:
            if isinstance(frame, Frame):
                self.lanes[frame.lane_index or 0].add(frame)
