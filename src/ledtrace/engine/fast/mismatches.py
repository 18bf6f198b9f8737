"""Where SDO first differs from what was sent in each step, and at how many bits."""

from functools import cached_property

import numpy as np

from ...readers.capture import Ticks
from .bits import StepBits
from .steps import Flags

# Which bits count: the zeros that came out as ones, all that differ, or those beyond the readback.
KINDS = ("gained", "changed", "surplus")
NUMBERS = ("chip", "output", "count", "count with the surplus")


class Mismatches:
    """Of one kind. Each column means something only in the steps that have one."""

    def __init__(self, bits: StepBits, kind: str) -> None:
        self._bits, self._kind = bits, kind

    def _differs(self, steps: slice) -> Flags:
        bits = self._bits
        if self._kind == "gained":
            return bits.read[steps] > bits.sent[steps]
        if self._kind == "changed":
            return np.asarray(bits.read[steps] != bits.sent[steps])
        return bits.surplus_differs[steps]

    def first_in(self, step: int) -> int | None:
        """The number of its clock in the burst."""
        (differs,) = self._differs(slice(step, step + 1))
        return int(differs.argmax()) + self._skipped() if differs.any() else None

    def _skipped(self) -> int:
        return self._bits.tap if self._kind == "surplus" else 0

    @cached_property
    def columns(self) -> dict[str, Ticks]:
        bits, steps = self._bits, self._bits.steps
        differs = self._differs(slice(None))
        index = differs.argmax(axis=1) + self._skipped()
        chip, output = np.divmod((bits.tap - 1 - index) % bits.tap, bits.width)
        count = _count_in_row(differs)
        return {
            "start": steps.clock(steps.firsts + index),
            "end": steps.clock_end(np.arange(len(steps)), index),
            "chip": chip,
            "output": output,
            "count": count,
            "count with the surplus": count + _count_in_row(bits.surplus_differs),
        }


def _count_in_row(flags: Flags) -> Ticks:
    """As `flags.sum(axis=1)`, which is slow on short rows."""
    firsts = np.arange(0, flags.size, flags.shape[1])
    return np.add.reduceat(flags.ravel().view(np.uint8), firsts, dtype=np.int32).astype(np.int64)
