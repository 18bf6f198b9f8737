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
_MOST_PIXELS = 1 << 21

Colours = NDArray[np.uint8]


class Strip:
    """One lane. A chip that a frame does not reach keeps its colour.

    Where no frame is `aligned`, the first pixel seen is taken for chip 0's. `doubt` is the reason
    of the first frame that is not certain.
    """

    def __init__(self, name: str, window: Window) -> None:
        self.name = name
        self.aligned = False
        self.doubt: str | None = None
        self.states: OverTime[str] = OverTime(MOST_FRAMES)
        self._window = window
        self._held: list[str] = []
        self._black = ""

    def add(self, frame: Frame) -> None:
        if not frame.pixels or frame.end >= self._window.end:
            return
        if frame.first_chip is None and self.aligned:
            return
        if frame.first_chip is not None and not self.aligned:
            self.aligned, self.doubt, self._held = True, None, []
            self.states = OverTime(MOST_FRAMES)
        first = frame.first_chip or 0
        self._black = self._black or "#".ljust(len(frame.pixels[0]), "0")
        self._held += [self._black.replace("#", "?")] * (first - len(self._held))
        self._held[first : first + len(frame.pixels)] = frame.pixels
        if frame.end >= self._window.start:
            self.doubt = self.doubt or frame.reason
            self.states.most = max(min(MOST_FRAMES, _MOST_PIXELS // len(self._held)), 2)
            self.states.offer(frame.end, lambda: "".join(self._held))

    def colours(self) -> tuple[list[int], Colours]:
        """Each state's tick, and states by chips by RGBA. A colour not yet sent is transparent."""
        states = self.states.items or [(self._window.start, "".join(self._held))] * bool(self._held)
        if not states:
            return [], np.zeros((0, 0, 4), np.uint8)
        size, unsent = len(self._black), self._black.replace("#", "?")
        text = "".join(
            state + unsent * (len(self._held) - len(state) // size) for _, state in states
        )
        channels = len(channel_values(self._black))
        digits = (size - 1) // channels
        data = bytes.fromhex(text.replace("#", "").replace("?", ""))
        values = np.frombuffer(data, f">u{digits // 2}").reshape(len(states), -1, channels)
        image = np.empty((*values.shape[:2], 4), np.uint8)
        if size == len("#rrggbb"):
            image[..., :3] = values
        else:
            alone = [
                ("0" * digits * n + "f" * digits).ljust(size - 1, "0") for n in range(channels)
            ]
            tints = np.array([display_rgb("#" + pixel) for pixel in alone]) / (16**digits - 1)
            image[..., :3] = (values @ tints.astype(np.float32)).round().clip(0, 255)
        sent = np.frombuffer(text[::size].encode(), np.uint8) == ord("#")
        image[..., 3] = sent.reshape(len(states), -1) * np.uint8(255)
        return [tick for tick, _ in states], image


class Strips:
    """Give it a decoding's events. It looks only within `window`."""

    def __init__(self, decoding: Decoding, window: Window = ALWAYS) -> None:
        self.lanes = [Strip(name, window) for name in decoding.lanes()]
        self._by_name = {strip.name: strip for strip in self.lanes}

    def add(self, items: Iterable[Event | Run]) -> None:
        for frame in items:
            if isinstance(frame, Frame):
                self._by_name.get(frame.lane or "", self.lanes[0]).add(frame)
