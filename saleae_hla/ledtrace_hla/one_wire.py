"""The "LED one-wire" analyzer: pixels, gain words and frames as results."""

from __future__ import annotations

from .analyzer import Analyzer, finding_result, result, warning_result
from .core.causes.one_wire import CUT_OFF
from .core.causes.one_wire_doubts import NO_START
from .core.events import DecodeWarning, Frame
from .core.one_wire.layout import channel_values
from .core.one_wire.pixels import Gain, Pixel
from .core.settings import OneWireSettings, configure
from .core.wording import doubt, gain_levels, plural
from .frames import Input
from .one_wire_inputs import DinInput, SerialInput, SpiInput
from .one_wire_parallel import ParallelInput
from .timeline import Result

_CHANNELS = ("red", "green", "blue", "white", "yellow")


class OneWire(Analyzer):
    def start(self, first: Input) -> None:
        settings = configure(self.chip, **self.options)
        assert isinstance(settings, OneWireSettings)
        kind: type[DinInput] = SerialInput if first.type == "data" else SpiInput
        self._input = (ParallelInput if first.is_parallel() else kind)(settings, self._show)
        self._early_gain: Gain | None = None
        self._unsure = False
        self._warned_at: dict[str, int] = {}  # a warning may come early, and again with its frame

    def feed(self, frame: Input) -> None:
        self._input.feed(frame)

    def _show(
        self, items: list[Pixel | Gain | Frame | DecodeWarning], until: int, why: str = ""
    ) -> None:
        """Place items no later than `until`. `why` is how a gain word with no reset is known."""
        results = []
        closing: list[Result] = []
        frames = [item for item in items if isinstance(item, Frame)]
        gap = (frames[0].end if frames else until, until)
        for item in items:
            if isinstance(item, Pixel):
                results.append(self._pixel(item))
            elif isinstance(item, Gain):
                if not self._early_gain or self._early_gain.start != item.start:
                    results.append(self._gain(item, why))
                self._early_gain = item
            elif isinstance(item, DecodeWarning) and self._warned_at.get(item.code) != item.start:
                self._warned_at[item.code] = item.start
                wrong = self._unsure and item.cause is CUT_OFF
                remark = ". The colours shown for it were counted from its first bit, and are wrong"
                closing.append(warning_result(item, *gap, remark if wrong else ""))
        events = [item for item in items if isinstance(item, (Frame, DecodeWarning))]
        closing += [finding_result(finding, *gap) for finding in self.findings.add(events)]
        for frame in frames:
            text = f"End of frame: {plural(len(frame.pixels), 'pixel')}, "
            text += plural(frame.bits, "bit") + doubt(frame.reason)
            counts = {"pixels": len(frame.pixels), "bits": frame.bits}
            closing.append(result(*gap, "frame", text, certain=frame.certain, **counts))
            self._unsure = False
        self.timeline.place(results, min(gap[0] + self._input.period, until) if frames else until)
        self.timeline.place(closing, until)

    def _pixel(self, pixel: Pixel) -> Result:
        reason = self._input.doubt or pixel.reason
        text = f"Chip {pixel.chip}{'' if pixel.numbered else '?'}: {pixel.colour}"
        inferred = ""
        if not pixel.numbered:
            inferred = "the chip's number: no reset was seen before this frame"
            if self._input.live.counts_blindly:
                self._unsure = True
                inferred = "number and colour: they hold if the capture starts with the frame"
        if reason and (pixel.numbered or self._input.doubt or pixel.doubt is not NO_START):
            text += doubt(reason)
            inferred = f"colour: {reason}"
        if self._early_gain and self._early_gain.start == pixel.starts[0]:
            text += " (the bits shown as a gain word were its start)"
        values = dict(zip(_CHANNELS, channel_values(pixel.colour)))
        return result(
            pixel.starts[0],
            pixel.ends[-1],
            "pixel",
            text,
            chip=pixel.chip,
            colour=pixel.colour,
            inferred=inferred,
            certain=not reason,
            **values,
        )

    @staticmethod
    def _gain(gain: Gain, why: str) -> Result:
        text = f"Gain {gain.word}: {gain_levels(gain.levels, gain.current_ma)}"
        fields: dict[str, object] = {
            f"gain_{name}": level for name, level in gain.levels.items() if name != "reserved"
        }
        fields.update({f"ma_{name}": ma for name, ma in (gain.current_ma or {}).items()})
        text += " (inferred)" if why else ""
        return result(gain.start, gain.end, "gain", text, word=gain.word, inferred=why, **fields)
