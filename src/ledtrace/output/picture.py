"""One capture as a picture of what its LEDs showed."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

from ..core.errors import LedtraceError
from ..core.settings import ShiftSettings
from ..core.timing import FOREVER
from ..core.wording import duration, plural
from ..diagnosis.light.board import Looks, looks_of
from ..diagnosis.light.on_time import Light
from ..diagnosis.light.sampling import ALWAYS, Window
from ..diagnosis.light.strips import Colours, Strips
from ..engine.decoding import Decoding, Job, blaming
from ..survey.stretch import Stretch
from .drawing import encoded, pleasant_scale, stacked
from .png import png

_SECONDS = {"": 1, "s": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9}
_MOST_SCALE = 256


@dataclass(frozen=True, eq=False)
class Picture:
    """`pixels` is height by width by RGB, and `about` says in a line what it shows.

    `times` has the second at which each moment begins, from the top; for strips, that of each
    line. It is empty without a sample rate. `notes` say how the picture is only approximate.
    """

    pixels: Colours
    about: str
    times: list[float]
    notes: list[str]

    def png(self) -> bytes:
        return png(self.pixels)


def _seconds(time: float | str | None, option: str) -> float | None:
    if time is None:
        return None
    match = re.fullmatch(r"(.*?)\s*([mnuµμ]?s)?", str(time).strip().lower(), re.S)
    try:
        seconds = float(match[1]) * _SECONDS[match[2] or ""] if match else math.nan
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds < math.inf:
        raise LedtraceError(
            f"{option} takes a time such as 20ms, 150us or 1.5 (seconds), not {time!r}"
        )
    return seconds


def _scale(scale: int | str | None) -> int | None:
    if scale is None:
        return None
    if not re.fullmatch(r"\d{1,3}", str(scale)) or not 1 <= int(scale) <= _MOST_SCALE:
        raise LedtraceError(f"--scale takes a whole number from 1 to {_MOST_SCALE}, not {scale!r}")
    return int(scale)


def _window(decoding: Decoding, start: float | None, end: float | None) -> Window:
    timebase = decoding.capture.timebase
    if start is None and end is None:
        return ALWAYS
    if not timebase:
        raise LedtraceError("it has no sample rate, which --from and --to need: give --samplerate")
    return Window(
        round(min((start or 0) * timebase.rate, FOREVER)),
        FOREVER if end is None else round(min(end * timebase.rate, FOREVER)),
    )


def draw(
    path: str,
    job: Job,
    tell: Callable[[str], object],
    scale: int | str | None = None,
    linear: bool = False,
    start: float | str | None = None,
    end: float | str | None = None,
    progress: Callable[[float], object] = lambda done: None,
) -> Picture:
    """Raises LedtraceError where no honest picture can be made."""
    size, first, last = _scale(scale), _seconds(start, "--from"), _seconds(end, "--to")
    if last is not None and last <= (first or 0):
        raise LedtraceError("--to must be later than --from, or than the capture's start")
    decoding = Decoding(path, job, tell)
    with blaming(path):
        window = _window(decoding, first, last)
    settings = decoding.settings
    seen = (
        Light(decoding, settings, window)
        if isinstance(settings, ShiftSettings)
        else Strips(decoding, window)
    )
    reached = [0]

    def watch(stretch: Stretch) -> None:
        reached[0] = stretch.start
        if isinstance(seen, Light):
            seen.watch(stretch)

    for items in decoding.runs(watch):
        seen.add(items)
        progress(decoding.done)
        if reached[0] >= window.end or (isinstance(seen, Light) and seen.grey_scale_clock):
            break
    with blaming(path):
        if window.start >= decoding.end > 0:
            raise LedtraceError(f"--from is past its end, at {_time(decoding, decoding.end)}")
        if isinstance(seen, Strips):
            return _of_strips(decoding, seen, size)
        seen.finish()
        return _of_board(decoding, looks_of(seen), size, linear)


def _time(decoding: Decoding, tick: int) -> str:
    timebase = decoding.capture.timebase
    return duration(timebase.ns(tick)) if timebase else f"sample {tick:,}"


def _times(decoding: Decoding, ticks: list[int]) -> list[float]:
    timebase = decoding.capture.timebase
    return [tick / timebase.rate for tick in ticks] if timebase else []


def spans_of(decoding: Decoding, looks: Looks) -> list[str]:
    return [f"{_time(decoding, x.start)} to {_time(decoding, x.end)}" for x in looks.moments]


def _of_board(decoding: Decoding, looks: Looks, scale: int | None, linear: bool) -> Picture:
    board, moments, spans = looks.board, looks.moments, spans_of(decoding, looks)
    scale = scale or pleasant_scale(max(board.columns, board.lines * len(moments)))
    pixels = stacked([encoded(board.image(moment), linear) for moment in moments], scale, scale)
    about = f"{board.columns} x {board.lines} LEDs, "
    if len(moments) == 1:
        about += f"as the eye saw them from {spans[0]}"
    else:
        about += f"changing; {len(moments)}{' of its' * looks.more} moments, from the top: "
        about += ", ".join(spans)
    return Picture(pixels, about, _times(decoding, [x.start for x in moments]), looks.notes)


def _of_strips(decoding: Decoding, strips: Strips, scale: int | None) -> Picture:
    parts, abouts, ticks, notes = [], [], [], []
    for strip in strips.lanes:
        name = f"{strip.name}: " if len(strips.lanes) > 1 else ""
        starts, colours = strip.colours()
        if not starts:
            notes.append(f"{name}no pixel was sent, so it is left out")
            continue
        # Frames cut by the capture's start leave chip 0 unknown, and black would be a guess.
        whole = int(colours[:, 0, 3].argmax())
        if not colours[whole, 0, 3]:
            notes.append(f"{name}the chips whose colours came before the capture are drawn black")
        parts.append(colours[whole:, :, :3])
        ticks += starts[whole:]
        frames = plural(len(starts) - whole, "frame")
        if strip.states.offered > len(starts):
            frames += f" of {strip.states.offered:,}"
        abouts.append(f"{name}{plural(colours.shape[1], 'LED')}, {frames}")
        if not strip.aligned:
            notes.append(f"{name}no frame's start was seen, so the first LED may not be chip 0")
        if strip.doubt:
            notes.append(f"{name}some frames are not certain: {strip.doubt}")
    if not parts:
        raise LedtraceError("no pixel was sent, so there is nothing to draw")
    across = scale or pleasant_scale(max(part.shape[1] for part in parts))
    down = scale or min(pleasant_scale(sum(map(len, parts))), across)
    about = "; ".join(abouts) + "; chip 0 is at the left, and time runs down"
    return Picture(stacked(parts, across, down), about, _times(decoding, ticks), notes)
