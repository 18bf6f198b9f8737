"""Whether a chip's DOUT repeats DIN.

Each chip takes the first pixel that reaches it, and passes on the rest of the frame, gain word and
all. So after k chips, DOUT has DIN's frame less its first k pixels. After the last chip of a chain
with no gain word, it is rightly silent.
"""

from collections import deque

from ..cause import Cause
from ..causes import one_wire as causes
from ..causes.one_wire import Differs
from ..causes.one_wire_doubts import EITHER_BIT, NOISY
from ..events import DecodeWarning, Frame
from ..settings import OneWireSettings
from ..wording import gain_levels
from .record import ProbeRecord

_MOST_SPIKES_KEPT = 1000  # DOUT's warnings come ahead of the frames that they are held against


class DoutJudge:
    """It is told of DOUT's own warnings, and then of each frame on DIN in turn."""

    def __init__(self, settings: OneWireSettings, record: ProbeRecord) -> None:
        self._pixel_bits = settings.pixel_bits
        self._record = record
        self._warnings = []  # type: list[DecodeWarning]
        self._said = set()  # type: set[Cause]
        self._noise = None  # type: DecodeWarning | None  # DOUT's latest
        self._spikes = deque(maxlen=_MOST_SPIKES_KEPT)  # type: deque[DecodeWarning]
        self._is_always_high = False
        self._unanswered = None  # type: Frame | None  # DIN's first of which nothing came out

    def take(self) -> "list[DecodeWarning]":
        warnings, self._warnings = self._warnings, []
        return warnings

    def has_warned(self) -> bool:
        return bool(self._said)

    def notice(self, warning: DecodeWarning) -> None:
        if warning.cause is causes.ALWAYS_HIGH:
            self._is_always_high = True
        elif warning.cause is causes.NOISE:
            self._noise = warning
        elif warning.cause in (causes.GLITCH, causes.STRAY_PULSE):
            self._spikes.append(warning)

    def compare(self, sent: Frame, came: "list[Frame]") -> None:
        """`came` are the frames that DOUT carried while DIN carried `sent`."""
        if not sent.certain:
            return
        noise = self._noise
        if noise and noise.start < sent.end and sent.start < noise.end:
            self._warn_once(causes.NOISY_DOUT, sent)
        elif any(frame.lacks(NOISY) for frame in came):
            self._warn_once(causes.NOISY_DOUT, sent)
        elif sent.complete:
            self._compare_whole(sent, came)
        elif len(came) == 1 and came[0].certain:
            self._compare_cut(sent, came[0])

    def finish(self) -> None:
        sent = self._unanswered
        if sent and not self._record.line.bits and (sent.gain or self._is_always_high):
            level = "high" if self._is_always_high else "low"
            self._warn_once(causes.SILENT_DOUT, sent, level=level)

    def _compare_whole(self, sent: Frame, came: "list[Frame]") -> None:
        came_bits = sum(frame.bits for frame in came)
        if came_bits > sent.bits + self._pixel_bits / 2:
            self._warn_once(causes.DOUT_FIRST, sent, came=came_bits, sent=sent.bits)
            return
        if not came and self._record.chips_before is None:
            self._unanswered = self._unanswered or sent
            return
        self._record.add_compared(round((sent.bits - came_bits) / self._pixel_bits))
        if self._unanswered:  # now it is known what should have come of it
            earlier, self._unanswered = self._unanswered, None
            self._compare_whole(earlier, [])
        chips = self._record.chips_before or 0
        if not sent.gain and chips >= len(sent.pixels):
            wanted_bits = 0
        elif chips > len(sent.pixels):
            return  # no datasheet says what a chip passes on of a frame that ends before it
        else:
            wanted_bits = sent.bits - chips * self._pixel_bits
        if came_bits != wanted_bits:
            self._differs(sent, Differs.LENGTH, chips, came=came_bits, sent=wanted_bits)
        elif len(came) == 1 and not came[0].lacks(EITHER_BIT):
            self._compare_ends(sent, came[0], chips)

    def _compare_cut(self, sent: Frame, came: Frame) -> None:
        """The capture cuts both, so their lengths prove nothing. Yet they may end alike."""
        taken, odd_bits = divmod(sent.bits - came.bits, self._pixel_bits)
        is_in_step = taken >= 0 and not odd_bits and bool(sent.gain) == bool(came.gain)
        if not (is_in_step and sent.first_chip == 0):
            return
        if self._record.chips_before in (None, taken):
            self._record.add_compared(taken)
            self._compare_ends(sent, came, taken)

    def _compare_ends(self, sent: Frame, came: Frame, chips: int) -> None:
        wanted = sent.pixels[chips:]
        if came.pixels != wanted:
            pairs = enumerate(zip(wanted, came.pixels), chips)
            for chip, (colour, came_colour) in pairs:
                if colour != came_colour:
                    self._differs(
                        sent, Differs.PIXEL, chips, chip=chip, came=came_colour, sent=colour
                    )
                    return
        if sent.gain and came.gain and sent.gain != came.gain:
            came_gain, gain = gain_levels(came.gain, None), gain_levels(sent.gain, None)
            self._differs(sent, Differs.GAIN, chips, came=came_gain, sent=gain)

    def _differs(self, frame: Frame, differs: Differs, chips: int, **numbers: object) -> None:
        if any(x.start <= frame.end and frame.start <= x.end for x in self._spikes):
            self._warn_once(causes.NOISY_DOUT, frame)
        else:
            self._warn(causes.DOUT_MISMATCH, frame, differs=differs, chips_before=chips, **numbers)

    def _warn_once(self, cause: Cause, frame: Frame, **numbers: object) -> None:
        if cause not in self._said:
            self._warn(cause, frame, **numbers)

    def _warn(self, cause: Cause, frame: Frame, **numbers: object) -> None:
        self._said.add(cause)
        self._warnings.append(DecodeWarning.of(cause, frame.start, frame.end, numbers))
