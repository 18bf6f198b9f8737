"""The values of options, given as Python values or as the command line spells them."""

import re
from collections import namedtuple
from collections.abc import Iterable, Mapping

from .errors import LedtraceError

_PREFIXES = {"": 1, "r": 1, "k": 1000}
# As a resistor is written: 2200, 2.2k, 2k2 or 470R, perhaps with its unit.
# Patterns are left for `re` to compile, as most runs need none of them.
_RESISTOR = r"([\d.]+) ?([rk]?)(\d*) ?(?:ohms?|ω)?$"
_RANGE = r"(?:out)?(\d{1,9})(?:-(?:out)?(\d{1,9}))?$"
_BLOCK = r"(\d{1,9}):(\d{1,9})(r?)$"

# No panel lays a row over more lines, or has longer blocks; these only keep a typo from hanging.
_MOST_FOLDED_LINES = 16
_LONGEST_BLOCK = 65536


def _from_text(value: object, kind: type) -> object:
    """Text that is no such number is left as it is, to be refused."""
    try:
        return kind(value) if isinstance(value, str) else value
    except ValueError:
        return value


def _out_of_range(name: str, kind: str, least: float, most: float, value: object) -> LedtraceError:
    message = "{} must be a {} from {:,} to {:,}, not {!r}"
    return LedtraceError(message.format(name, kind, least, most, value))


def whole_number(name: str, value: object, least: int, most: int) -> "int | None":
    if value is None:
        return None
    found = _from_text(value, int)
    if isinstance(found, int) and not isinstance(found, bool) and least <= found <= most:
        return found
    raise _out_of_range(name, "whole number", least, most, value)


def number(name: str, value: object, least: float, most: float) -> "float | None":
    if value is None:
        return None
    found = _from_text(value, float)
    if isinstance(found, (int, float)) and not isinstance(found, bool) and least <= found <= most:
        return found
    raise _out_of_range(name, "number", least, most, value)


def ohms(name: str, value: object, least: float, most: float) -> "float | None":
    written = re.match(_RESISTOR, value.strip().lower()) if isinstance(value, str) else None
    if written:
        digits, prefix, decimals = written.groups()
        if prefix and decimals:
            digits += "." + decimals
        found = _from_text(digits, float)
        if isinstance(found, float) and (prefix or not decimals):
            value = found * _PREFIXES[prefix]
    return number(name, value, least, most)


def choice(name: str, value: object, choices: "tuple[str, ...]") -> str:
    if value in choices:
        return str(value)
    listed = "{} or {}".format(", ".join(choices[:-1]), choices[-1])
    raise LedtraceError("{} must be {}, not {!r}".format(name, listed, value))


def _items(value: object) -> "list[str]":
    """The parts of "a,b", or of ["a", "b"], in lower case and with no spaces."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        value = ",".join([str(item) for item in value])
    return "".join(str(value).lower().split()).split(",")


class Unused:
    """The outputs that have no LED, from text such as "1:14-15,all:7". False if there are none.

    `chips` is the chain's length, if the user gave it.
    """

    def __init__(self, value: object, width: int, chips: "int | None" = None) -> None:
        self._width = width
        self._parts = []  # type: list[tuple[range | None, int]]  # chips or None for all; a word
        if isinstance(value, Mapping):
            value = ["{}:{}".format(chip, ",".join(_items(value[chip]))) for chip in value]
        if value:
            self._parse(value, chips)

    def _parse(self, value: object, chips: "int | None") -> None:
        chip_text = ""
        for item in _items(value):
            if ":" in item:  # else the list goes on, as in 1:3,5
                chip_text, item = item.split(":", 1)
            outputs = _numbers(item)
            on_chips = None if chip_text == "all" else _numbers(chip_text)
            if not outputs or not (on_chips or chip_text == "all"):
                message = "unused takes CHIP:OUTPUTS, as in 1:14-15,all:7, not {!r}"
                raise LedtraceError(message.format(value))
            if outputs[-1] >= self._width:
                message = "unused names OUT{}, but this chip's last output is OUT{}"
                raise LedtraceError(message.format(outputs[-1], self._width - 1))
            if chips and on_chips and on_chips[-1] >= chips:
                message = "unused names chip {}, but chips count from 0, so the last is chip {}"
                raise LedtraceError(message.format(on_chips[-1], chips - 1))
            self._parts.append((on_chips, sum(1 << output for output in outputs)))

    def __bool__(self) -> bool:
        return bool(self._parts)

    def word(self, chip: int) -> int:
        """Bit n is set if that chip's OUTn has no LED."""
        found = 0
        for on_chips, outputs in self._parts:
            if on_chips is None or chip in on_chips:
                found |= outputs
        return found

    def mask(self, chips: int) -> int:
        """The same for a whole chain, in which bit 0 is chip 0's OUT0."""
        return sum(self.word(chip) << (chip * self._width) for chip in range(chips))

    def last_chip(self) -> "int | None":
        """The farthest chip that is named by its number."""
        return max((on_chips[-1] for on_chips, _ in self._parts if on_chips), default=None)


def _numbers(text: str) -> range:
    """Those that "7" or "14-15" names; none if it is neither."""
    found = re.match(_RANGE, text)
    if not found:
        return range(0)
    ends = [int(end) for end in found.groups() if end]
    return range(min(ends), max(ends) + 1)


# So many `leds` in a row of the bits sent lie on one `line`, and run `backwards` or not.
Block = namedtuple("Block", "line leds backwards")


def fold(value: object) -> "tuple[Block, ...]":
    """The blocks of a folded panel in the order sent, from text such as "0:8r,1:8"."""
    if not value:
        return ()
    blocks = []
    for item in _items(value):
        found = re.match(_BLOCK, item)
        if not found:
            message = "fold takes LINE:COUNT, as in 1:64,0:64 or 0:8r,1:8, not {!r}"
            raise LedtraceError(message.format(value))
        line, leds, backwards = found.groups()
        whole_number("a line of fold", int(line), 0, _MOST_FOLDED_LINES - 1)
        whole_number("a count of fold", int(leds), 1, _LONGEST_BLOCK)
        blocks.append(Block(int(line), int(leds), bool(backwards)))
    lines = range(max(block.line for block in blocks) + 1)
    lengths = {sum(block.leds for block in blocks if block.line == line) for line in lines}
    if len(lengths) > 1:
        message = "fold must give each line from 0 on as many LEDs as the others, unlike {!r}"
        raise LedtraceError(message.format(value))
    return tuple(blocks)
