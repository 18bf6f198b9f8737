"""The shift chips' annotation texts, from long to short.

A display repeats itself, so they are cached. No caller may change what it gets.
"""

from functools import lru_cache

from ..core import wording
from ..core.events import Latch

_KEPT = 4096
_LATCHES = {}  # type: dict[object, list[str]]


@lru_cache(_KEPT)
def word(chip: int, value: "int | None", width: int, reason: "str | None") -> "list[str]":
    digits, mark = wording.hex_word(value, width), "?" if reason else ""
    text = "Chip {}: {}".format(chip, digits)
    doubted = [text + wording.doubt(reason)] if reason else []
    return doubted + [text + mark, digits + mark, digits[2:] + mark]


@lru_cache(_KEPT)
def outputs(
    chip: int, value: "int | None", certain: bool, current_ma: "float | None", lit: bool
) -> "list[str]":
    """Unless `lit`, OE has never been low."""
    names = wording.outputs(value) + ("" if certain else "?")
    text = "Chip {} on: {}".format(chip, names)
    text += ", about {:g} mA each".format(current_ma) if current_ma and value else ""
    text += "" if lit else " (dark: OE has not been low yet)"
    count = "?" if value is None else "{} on".format(bin(value).count("1"))
    return [text, names, count if len(count) < len(names) else names]


def gain(chip: int, percent: "float | None", current_ma: "float | None") -> "list[str]":
    text = wording.chip_gain(percent, current_ma)
    return ["Chip {} gain: {}".format(chip, text), text, text.split()[0]]


@lru_cache(_KEPT)
def readback(chip: int, value: int, width: int, detection: "bool | None") -> "list[str]":
    digits = wording.hex_word(value, width)
    text = "Chip {} read: {}".format(chip, digits)
    return ["{} ({})".format(text, wording.DETECTION[detection]), text, digits, digits[2:]]


@lru_cache(_KEPT)
def fault(
    chip: int, output: int, kind: str, reason: "str | None", row: "int | None"
) -> "list[str]":
    mark = "?" if reason else ""
    texts = [wording.fault(chip, output, kind, reason, row)]
    texts += [wording.led(chip, output, kind, row) + mark] if reason else []
    short = "OUT{} {}{}".format(output, kind, mark)
    texts += [] if row is None else ["Row {} {}".format(row, short)]
    return texts + [short, kind + mark, kind[0].upper() + mark]


def latch(event: Latch) -> "list[str]":
    key = (event.clocks, event.le_clocks, event.row, event.oe, event.assumed_command)
    if key not in _LATCHES:
        if len(_LATCHES) >= _KEPT:
            _LATCHES.clear()
        _LATCHES[key] = texts = ["Latch: " + wording.latch_facts(event), "Latch", "L"]
        if event.assumed_command:
            texts[1:] = [event.assumed_command + " (assumed)", "{}?".format(event.le_clocks)]
    return _LATCHES[key]


def mode(name: str, method: int) -> "list[str]":
    short = "Mode: {}, method {}".format(name, method)
    return ["Mode: " + wording.mode_switch(name, method), short, name, name[0].upper()]
