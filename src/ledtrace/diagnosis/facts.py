"""What a capture amounts to, gathered as it is decoded, in a bounded amount of memory."""

from collections import Counter
from collections.abc import Sequence

from ..core.cause import Cause
from ..core.causes.leds import MISSED_CLOCKS
from ..core.causes.shift import READBACK_MISMATCH, SAMPLE_RATE, latches_at_the_rise, tests_leds
from ..core.chips import Chip, ShiftChip
from ..core.events import DecodeWarning, Event, Frame, Latch, Readback
from ..core.settings import ShiftSettings
from ..core.shift.record import ShiftRecord
from ..core.timing import FOREVER
from ..core.wording import capitalised
from ..engine.decoding import Decoding
from ..engine.pipeline import lane_labels
from ..engine.run import Run
from ..readers.capture import Ticks, distinct
from ..survey.result import Spare
from ..survey.stretch import Stretch
from . import one_wire_chips
from .blanking import Blanking
from .commands.sent import Commands
from .finding import Finding
from .hindsight import Context, Hindsight
from .leds import LedMap
from .light.watch import PanelWatch
from .line_noise import LineNoise
from .model import Bursts
from .power_noise import PowerNoise
from .results import LedResults
from .row_rests import RowRests
from .warned import LEAST_BITS_OF_A_STEP, Warned


class Facts:
    """Give it everything that `decoding.runs(facts.watch)` or `batches` yields.

    counts      The events by type, with the latches of several lanes counted once.
    tests_read  The readbacks that held the result of an LED test.
    lanes       Each data line's name, or None if there is only one.
    steps       Each lane's latches or frames of a byte or more.
    lit_since   The tick of the first latch that is known to turn an output on, or FOREVER.
    results     What the LED tests gave; None for chips that have none.
    commands    What the other shift-register chips were sent.
    """

    def __init__(self, decoding: Decoding) -> None:
        self.decoding = decoding
        self.timebase = decoding.capture.timebase
        self.named = decoding.named
        self.lanes = lane_labels(decoding.lanes())
        self.counts: Counter[str] = Counter()
        self._blanking = Blanking()
        self.warned = Warned(len(self.lanes), self._blanking)
        self.panel = PanelWatch(self.timebase)
        self.tests_read = 0
        self.lit_since = FOREVER
        self.current_ma: float | None = None
        self.most_pixels = 0
        settings = decoding.settings
        self.commands: Commands | None = None
        self.results: LedResults | None = None
        if isinstance(settings, ShiftSettings):
            if settings.chip.detects:
                self.results = LedResults(settings, len(self.lanes), "sdo" in decoding.wiring)
            else:
                self.commands = Commands(len(self.lanes), settings.width)
        self.bursts = Bursts(decoding.survey.own_memory or not latches_at_the_rise(settings.chip))
        self.power_noise = PowerNoise()
        self.line_noise = LineNoise(self.timebase, len(self.lanes))
        self.row_rests = RowRests()
        self._rows: set[int | None] = set()
        self.steps = [0] * len(self.lanes)

    # Gathering

    def watch(self, stretch: Stretch) -> None:
        self.panel.watch(stretch)
        self._blanking.watch(stretch)
        self.line_noise.watch(stretch)
        self.row_rests.watch(stretch)

    def add(self, items: Sequence[Event | Run]) -> None:
        for item in items:
            if isinstance(item, Run):
                self._add_run(item)
            else:
                self._add_event(item, [item.end])
        self.warned.settle(self.steps)
        if self.commands:
            self.commands.add(items)
        if self.results:
            self.results.add(items)

    def _add_event(self, event: Event, ends: list[int] | Ticks) -> None:
        """It came once for each of these ticks, at which it ended."""
        times = len(ends)
        if isinstance(event, Latch | Frame) and _bits_of(event) >= LEAST_BITS_OF_A_STEP:
            self.steps[event.lane_index or 0] += times
        if isinstance(event, Latch):
            if event.start < self.lit_since and any(event.words):
                self.lit_since = event.start
            if event.lane_index:
                return
            self._rows.add(event.row)
            self.bursts.add(event, times)
            if self.steps[0] and not event.clocks:  # before the first burst, the lines may float
                self.line_noise.see_empty_latch(event)
            self.power_noise.add(event, ends)
            if event.current_ma and not event.gain_percent:
                self.current_ma = event.current_ma[0]
        elif isinstance(event, Readback) and event.detection:
            self.tests_read += times
        elif isinstance(event, DecodeWarning):
            self.warned.add(event, self.steps)
            if self.line_noise.is_around(event):
                self.warned.add_sign(MISSED_CLOCKS, event.lane_index, self.steps)
        elif isinstance(event, Frame):
            self.most_pixels = max(self.most_pixels, len(event.pixels))
        self.counts[event.type] += times

    def _add_run(self, run: Run) -> None:
        first_step, warnings = self.steps[0], []
        for repeat in run.repeats:
            if isinstance(repeat.event, DecodeWarning):
                warnings.append(repeat)
                self.counts["warning"] += len(repeat.steps)
            else:
                self._add_event(repeat.event, repeat.ends)
        self.warned.add_run(run, warnings, first_step)
        if run.rows is not None:
            self._rows.update(distinct(run.rows[run.rows >= 0]).tolist())

    # What follows from it

    @property
    def shift_records(self) -> list[ShiftRecord]:
        """One for each lane; none on a one-wire bus."""
        return [record for record in self.decoding.records if isinstance(record, ShiftRecord)]

    @property
    def candidates(self) -> list[Chip]:
        """The chips that fit, less those that decoding has ruled out."""
        if isinstance(self.decoding.settings, ShiftSettings):
            return [*self.shift_candidates]
        decoding = self.decoding
        return one_wire_chips.candidates(decoding.records, self.timebase, decoding.candidates)

    @property
    def shift_candidates(self) -> list[ShiftChip]:
        """A chain's length can rule a chip out, and only one with an LED test clears a bit."""
        chips = [chip for chip in self.decoding.candidates if isinstance(chip, ShiftChip)]
        if not tests_leds(self.decoding.settings.chip):
            return chips
        bits = max(record.length.bits for record in self.shift_records)
        chips = [chip for chip in chips if bits % chip.width == 0] or chips
        if self.counts["fault"]:
            return [chip for chip in chips if chip.detects]
        return chips

    @property
    def widths(self) -> list[int]:
        """The numbers of outputs that a shift-register chip may have, the most first."""
        widths = {chip.width for chip in self.shift_candidates if chip.id != "shift"}
        return sorted(widths, reverse=True) or [getattr(self.decoding.settings, "width", 0)]

    @property
    def chips(self) -> int:
        """The length of the chain, or of the longest one; 0 if there was no traffic."""
        if records := self.shift_records:
            return int(max(record.length.bits // record.width for record in records))
        return one_wire_chips.chain_length(self.decoding.records) or self.most_pixels

    @property
    def shows_no_length(self) -> bool:
        """Whether `chips` is only the most pixels of frames that the capture's ends have cut."""
        return not (self.shift_records or one_wire_chips.chain_length(self.decoding.records))

    @property
    def unmapped_rows(self) -> list[str]:
        """The names of the lines that have no role, and look like a choice of rows."""
        channels = self.decoding.capture.channels
        return [channels[x.place].name for x in self.decoding.spare() if x.kind is Spare.ROW]

    @property
    def leds(self) -> LedMap | None:
        """None for chips with no LED test."""
        if not self.results:
            return None
        lanes = [
            Hindsight(self.results, index, record, self._context(index, record))
            for index, record in enumerate(self.shift_records)
        ]
        scan = self.panel.scan()  # a row may be lit with no latch of its own
        return LedMap(self.lanes, lanes, self._rows.union(scan.order if scan else ()))

    def _context(self, lane_index: int, record: ShiftRecord) -> Context:
        widths = [chip.width for chip in self.shift_candidates if chip.detects]
        is_coarse = self.warned.count(SAMPLE_RATE, lane_index) > 0
        return Context(
            least_width=min([record.width, *widths]),
            has_unmapped_rows=bool(self.unmapped_rows),
            readbacks=self.counts["readback"] // len(self.lanes),
            mismatches=self.warned.events(READBACK_MISMATCH, lane_index),
            hard_to_read=bool(self.line_noise.sdo_spikes[lane_index] or is_coarse),
        )

    def lane_title(self, lane_index: int) -> str | None:
        """Its name, and if another lane has that too, its channel's number."""
        name = self.lanes[lane_index]
        if self.lanes.count(name) == 1:
            return name
        wiring = self.decoding.wiring
        channel = (wiring.get("sdi") or wiring["din"])[lane_index]
        return f"{name} (channel {channel})"

    def seconds(self, tick: int) -> float | None:
        return tick / self.timebase.rate if self.timebase else None

    def time_text(self, tick: int) -> str:
        return self.timebase.text(tick) if self.timebase else f"sample {tick}"

    def finding(
        self,
        cause: Cause,
        start: int,
        count: int = 1,
        subject: object = None,
        lane_index: int | None = None,
        **numbers: object,
    ) -> Finding:
        """`numbers` are for the cause's words."""
        message, time = capitalised(cause.seen(numbers)), self.seconds(start)
        return Finding(
            cause, cause.grade, message, cause.cure, count, start, time, subject, lane_index
        )


def _bits_of(event: Latch | Frame) -> int:
    return event.clocks if isinstance(event, Latch) else event.bits
