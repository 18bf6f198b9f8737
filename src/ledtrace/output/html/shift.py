"""What the report says of a shift-register chain: each LED's health, on-time and current."""

from dataclasses import dataclass

import numpy as np

from ...core.events import Event, Latch, Readback
from ...core.settings import ShiftSettings
from ...core.shift.currents import drives_outputs
from ...core.wording import hex_words, latch_facts, led
from ...diagnosis.health import Health, packed
from ...diagnosis.sampling import OverTime
from ...diagnosis.strips import Colours
from ...readers.capture import NO_EDGES
from ...survey.stretch import Stretch
from ..phrases import WordedSummary
from .timeline import COLUMNS, MOST_ROWS, over_time

_OFF, _ON, _UNKNOWN = (24, 28, 38, 255), (255, 196, 61, 255), (0, 0, 0, 0)
_PALETTE = np.array([_OFF, _ON, _UNKNOWN], np.uint8)
_MOST_CELLS = 4096
_MOST_LISTED = 100


@dataclass
class Cell:
    """One output. `share` is the part of the time since the first latch for which it was lit."""

    state: str
    text: str
    about: str
    share: float
    on_time: str


class ShiftView:
    def __init__(self, summary: WordedSummary, settings: ShiftSettings) -> None:
        self._summary = summary
        self._decoding = summary.decoding
        self._settings = settings
        self.width = settings.width
        self.health = Health(settings)
        self.chips = 0
        self.listed: list[tuple[str, str, str]] = []
        self.states: OverTime[Colours] = OverTime(2 * COLUMNS)
        self.gains: dict[int, tuple[float | None, float | None]] = {}
        self.first_latch: int | None = None
        self.enabled = 0  # ticks with OE low since the first latch
        self._showing = 0  # the latched bits
        self._lit_at_latch = 0
        self._on_ticks: dict[int, int] = {}  # for each recent pattern of latched bits
        self._totals = np.zeros(_MOST_CELLS)
        self._lit = 0  # ticks with OE low up to `_until`
        self._lit_at: dict[int, int] = {}  # the same at each LE edge whose latch is still to come
        self._until = self._oe = 0

    def watch(self, chunk: Stretch) -> None:
        edges = {role: lines[0] for role, lines in chunk.edges.items()}
        self._until, self._oe = chunk.start, chunk.levels.get("oe", [0])[0]
        bounds = np.concatenate(([self._until], edges.get("oe", NO_EDGES), [chunk.end]))
        low = (np.arange(len(bounds) - 1) + self._oe + 1) & 1
        before = self._lit + np.concatenate(([0], (np.diff(bounds) * low).cumsum()))
        within = bounds[:-1].searchsorted(edges["le"], "right") - 1
        lit = before[within] + (edges["le"] - bounds[within]) * low[within]
        self._lit_at.update(zip(edges["le"].tolist(), lit.tolist(), strict=True))
        self._lit, self._until, self._oe = int(before[-1]), chunk.end, int(low[-1]) ^ 1

    def add(self, events: list[Event]) -> None:
        last = None
        for event in events:
            if isinstance(event, Latch):
                self._latch(event)
                last = event.end
            self.health.add(event)
            if isinstance(event, Readback):
                self.chips = max(self.chips, len(event.words))
        if last is not None:
            self._lit_at = {tick: lit for tick, lit in self._lit_at.items() if tick > last}

    def _latch(self, latch: Latch) -> None:
        self.chips = max(self.chips, len(latch.words))
        if len(self.listed) < _MOST_LISTED:
            words = hex_words(latch.words[:16], self.width) + " ..." * (len(latch.words) > 16)
            self.listed.append((self._summary.when(latch), words, latch_facts(latch)))
        for chip, percent in enumerate(latch.gain_percent or []):
            self.gains[chip] = (percent, latch.current_ma[chip] if latch.current_ma else None)
        if not drives_outputs(latch):
            return
        tick = latch.end if self._settings.chip.transparent else latch.start
        self._account(self._lit_at.get(tick, self._lit))
        self.first_latch = tick if self.first_latch is None else self.first_latch
        self._showing = packed(latch.words[: _MOST_CELLS // self.width], self.width)
        self.states.offer(tick, lambda: self._colours(latch))

    def _account(self, lit: int) -> None:
        """Credit the outputs that were on with the time that OE was low since the last latch."""
        if self.first_latch is not None:
            self.enabled += lit - self._lit_at_latch
            self._on_ticks[self._showing] = (
                self._on_ticks.get(self._showing, 0) + lit - self._lit_at_latch
            )
        self._lit_at_latch = lit
        if len(self._on_ticks) >= 256:
            self._sum_up()

    def _sum_up(self) -> None:
        size = (max(self._on_ticks, default=0).bit_length() + 7) // 8
        if size:
            data = b"".join(bits.to_bytes(size, "little") for bits in self._on_ticks)
            on = np.unpackbits(np.frombuffer(data, np.uint8), bitorder="little").reshape(
                -1, 8 * size
            )
            self._totals[: 8 * size] += np.array(list(self._on_ticks.values()), float) @ on
        self._on_ticks = {}

    def _colours(self, latch: Latch) -> Colours:
        words = latch.words[: -(-MOST_ROWS // self.width)]
        codes = [
            2 if word is None else word >> bit & 1 for word in words for bit in range(self.width)
        ]
        return _PALETTE.take(np.array(codes[:MOST_ROWS], int), axis=0)

    def finish(self) -> None:
        self._account(self._lit)
        self._sum_up()

    def timeline(self) -> tuple[str, int] | None:
        """The picture, and how many outputs it has."""
        rows = max((len(colours) for _, colours in self.states.items), default=0)
        return (over_time(self.states.items, self._decoding.end), rows) if rows else None

    def span(self) -> int:
        return max(self._decoding.end - (self.first_latch or 0), 1)

    def current(self, chip: int) -> str:
        """What a lit output of a chip draws, if that is known."""
        settings = self._settings
        if chip in self.gains:
            percent, milliamps = self.gains[chip]
            text = "unknown gain" if percent is None else f"last gain {percent:.2f}%"
            return text + (f", {milliamps:.2f} mA" if milliamps else "")
        if settings.rext and settings.chip.gain_scale:
            return f"{settings.chip.gain_scale / settings.rext:.2f} mA if the gain is 100%"
        return f"about {self._summary.current_ma:g} mA" if self._summary.current_ma else ""

    def rows(self) -> list[tuple[int, list[Cell]]]:
        """Each chip's outputs. Of a very long chain, the nearest chips and those with faults."""
        nearest = _MOST_CELLS // self.width
        faulty = sorted({chip for chip, _, _ in self._summary.faults if chip >= nearest})
        chips = [*range(min(self.chips, nearest)), *faulty[: nearest // 4]]
        return [(chip, [self._cell(chip, out) for out in range(self.width)]) for chip in chips]

    def _cell(self, chip: int, output: int) -> Cell:
        place = chip * self.width + output
        ticks = self._totals[place] if place < _MOST_CELLS else 0
        on_time = self._summary.how_long(ticks) if place < _MOST_CELLS else ""
        faults = self._summary.faults
        found = {
            kind: faults[chip, output, kind]
            for kind in ("open", "short")
            if (chip, output, kind) in faults
        }
        if found:
            kind = max(found, key=lambda kind: found[kind].certain)
            state = kind if found[kind].certain else "suspect"
            text = kind + ("" if found[kind].certain else "?")
            about = ", ".join(name + " (not certain)" * (not found[name].certain) for name in found)
        else:
            passed = self.health.passed(place) if self._summary.sdo_was_low else []
            state = ("untested", "half", "healthy")[len(passed)]
            text = ("", f"not {''.join(passed)}", "ok")[len(passed)]
            about = ("untested", f"{text}; the other test was not run", "healthy")[len(passed)]
        return Cell(state, text, led(chip, output, about), ticks / self.span(), on_time)
