"""One capture as a picture of what its LEDs showed."""

from collections.abc import Callable
from dataclasses import dataclass

from ..core.errors import LedtraceError
from ..core.rows import BINARY, driver_name
from ..core.settings import ShiftSettings
from ..core.wording import duration, plural
from ..diagnosis.light.board import Looks, looks_of
from ..diagnosis.light.on_time import Light
from ..diagnosis.light.sampling import Window
from ..diagnosis.light.strips import Colours, Strip, Strips
from ..engine.decoding import Decoding
from ..engine.job import Job, blaming
from ..survey.stretch import Stretch
from .drawing import encoded, pleasant_scale, stacked
from .picture_options import parse_period, parse_scale
from .png import png


@dataclass(frozen=True, eq=False)
class Picture:
    """`pixels` is height by width by RGB, and `about` says in a line what it shows.

    `times` has the second at which each moment begins, from the top; for strips, that of each
    line. It is empty without a sample rate. `notes` say how the picture is only approximate, and
    what was assumed.
    """

    pixels: Colours
    about: str
    times: list[float]
    notes: list[str]

    def png(self) -> bytes:
        return png(self.pixels)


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
    size, period = parse_scale(scale), parse_period(start, end)
    decoding = Decoding(path, job, tell)
    with blaming(path):
        window = period.window(decoding.capture.timebase)
    seen = _watched(decoding, window, progress)
    with blaming(path):
        if window.start >= decoding.end > 0:
            raise LedtraceError(f"--from is past its end, at {_time(decoding, decoding.end)}")
        if isinstance(seen, Strips):
            picture = _of_strips(decoding, seen, size)
        else:
            picture = _of_board(decoding, looks_of(seen), size, linear)
    if decoding.assumed:
        picture.notes.append(decoding.assumed)
    return picture


def _watched(
    decoding: Decoding, window: Window, progress: Callable[[float], object]
) -> Light | Strips:
    """Decode until the window has passed."""
    settings = decoding.settings
    light = Light(decoding, settings, window) if isinstance(settings, ShiftSettings) else None
    seen = light or Strips(decoding, window)
    has_passed = False

    def watch(stretch: Stretch) -> None:
        nonlocal has_passed
        has_passed = stretch.start >= window.end
        if light:
            light.watch(stretch)

    if decoding.survey.own_memory:  # there will be no picture
        return seen
    for items in decoding.runs(watch):
        seen.add(items)
        progress(decoding.done)
        if has_passed:
            break
    if light:
        light.finish()
    return seen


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
        which = "of its moments" if looks.more else "moments"
        about += f"changing; {len(moments)} {which}, from the top: {', '.join(spans)}"
    driver = decoding.rows.driver
    if driver and driver.kind != BINARY:
        about += f"; its {board.rows} rows are chosen by {driver_name(driver)}"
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
        has_chip_0 = colours[:, 0, 3] > 0
        first = int(has_chip_0.argmax())
        parts.append(colours[first:, :, :3])
        ticks += starts[first:]
        frames = plural(len(starts) - first, "frame")
        if strip.states.offered > len(starts):
            frames += f" of {strip.states.offered:,}"
        abouts.append(f"{name}{plural(colours.shape[1], 'LED')}, {frames}")
        notes += [name + note for note in _notes_on(strip, bool(has_chip_0.any()))]
    if not parts:
        raise LedtraceError("no pixel was sent, so there is nothing to draw")
    across = scale or pleasant_scale(max(part.shape[1] for part in parts))
    down = scale or min(pleasant_scale(sum(map(len, parts))), across)
    about = "; ".join(abouts) + "; chip 0 is at the left, and time runs down"
    return Picture(stacked(parts, across, down), about, _times(decoding, ticks), notes)


def _notes_on(strip: Strip, has_chip_0: bool) -> list[str]:
    notes = []
    if not has_chip_0:
        notes.append("the chips whose colours came before the capture are drawn black")
    if not strip.aligned:
        notes.append("no frame's start was seen, so the first LED may not be chip 0")
    if strip.doubt:
        notes.append(f"some frames are not certain: {strip.doubt}")
    return notes
