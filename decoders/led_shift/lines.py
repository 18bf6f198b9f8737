"""The channels, their negation, and what to wait for on them."""

import re
from collections import namedtuple
from collections.abc import Callable, Sequence

from .core.errors import LedtraceError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any  # novermin

CLK, SDI, LE, OE, SDO = range(5)
ROWS = range(5, 10)
_ROLES = ("clk", "sdi", "le", "oe", "sdo") + ("row",) * len(ROWS)
_OPPOSITE = {"r": "f", "f": "r", "h": "l", "e": "e"}

# The places in `matched` that tell what the levels cannot. The last two are not in every list.
CLOCKED, SDI_MOVED, SDO_MOVED, FALL_TIED = 0, 1, 2, -2

# Three lists of conditions: `resting` and `after_byte` end with a timeout, and `after_byte` misses
# CLK's fall unless LE rises with it. `on_beat` has, for each clock of a run that starts with a
# byte, its conditions and the `matched` of a plain clock without and with an edge of SDO.
Waits = namedtuple("Waits", "every_edge resting after_byte on_beat")
_BYTES_IN_A_RUN = 32
_FEW_STRAYS, _CLOCKS_FOR_A_STRAY = 16, 64


def negated_lines(option: str) -> "list[int]":
    """sigrok-cli keeps commas to itself, so any sign may part the roles."""
    roles = re.findall(r"\w+", option.lower())
    if not set(roles) <= set(_ROLES):
        known = ", ".join(_ROLES[: ROWS[0] + 1])
        raise LedtraceError("negate takes some of {}, as in oe+sdi".format(known))
    return [line for line, role in enumerate(_ROLES) if role in roles]


def negate(pins: "Sequence[int]", lines: "Sequence[int]") -> "list[int]":
    return [pin ^ 1 if line in lines and pin in (0, 1) else pin for line, pin in enumerate(pins)]


def negating(wait: "Callable[[Any], Any]", lines: "Sequence[int]") -> "Callable[[Any], Any]":
    return (lambda conditions: negate(wait(conditions), lines)) if lines else wait


class Conditions:
    """Each term costs time at each wait, so there is none for an edge that cannot matter.

    `waits` has one set for while OE is followed, and one for while it is skimmed. Set the "skip"
    of `timeout` before a wait that ends with it.
    """

    def __init__(self, pins: "Sequence[int]", negated: "Sequence[int]", all_of_sdi: bool) -> None:
        self.timeout = {"skip": 1}
        self._negated = negated
        self._lines = [line for line, pin in enumerate(pins) if pin in (0, 1)]
        # SDI and SDO matter only with CLK, but to say so takes a term. That pays once they have
        # caused too many wakes, which are counted here.
        self.strays = {SDO: 0} if all_of_sdi else {SDI: 0, SDO: 0}
        self._with_clk = {}  # type: dict[int, list[tuple[int, str]]]
        self._plan()

    def stray(self, line: int, clocks: int) -> None:
        """An edge of this line woke the decoder for nothing, after so many clocks in all."""
        self.strays[line] += 1
        if self.strays[line] > _FEW_STRAYS + clocks // _CLOCKS_FOR_A_STRAY:
            del self.strays[line]
            self._with_clk[line] = [(CLK, "h" if line == SDI else "r")]
            self._plan()

    def drop_rows(self) -> None:
        self._lines = [line for line in self._lines if line not in ROWS]
        self._plan()

    def _plan(self) -> None:
        lines = [line for line in (SDI, SDO, LE, OE) + tuple(ROWS) if line in self._lines]
        self.waits = self._waits(lines), self._waits([line for line in lines if line != OE])

    def _on(self, *terms: "tuple[int, str]") -> object:
        return {line: _OPPOSITE[term] if line in self._negated else term for line, term in terms}

    def _waits(self, lines: "Sequence[int]") -> Waits:
        rest = [self._on((line, "e"), *self._with_clk.get(line, ())) for line in lines]
        every_edge, in_byte = [self._on((CLK, "e"))] + rest, [self._on((CLK, "r"))] + rest
        after_byte = in_byte + [self._on((LE, "r"), (CLK, "f")), self.timeout]
        byte = [self._step(after_byte)] + [self._step(in_byte)] * 7
        return Waits(every_edge, every_edge + [self.timeout], after_byte, byte * _BYTES_IN_A_RUN)

    def _step(self, conditions: "list[object]") -> "tuple[object, ...]":
        places = range(len(conditions))
        plain = tuple(place == CLOCKED for place in places)
        tied = tuple(place in (CLOCKED, SDO_MOVED) for place in places)
        return conditions, plain, tied if SDO in self._lines else None
