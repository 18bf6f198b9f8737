"""The shift chips' annotation texts, from long to short.

PulseView shows the longest that fits, so whatever matters is in the short ones too. A display
repeats itself, so most texts are cached, and no caller may change what it gets.
"""

from functools import lru_cache

from ..core import wording
from ..core.events import Latch

_KEPT = 4096
_WORDS_KEPT = 128  # these are so quick to make that a larger cache costs more than it saves


@lru_cache(_WORDS_KEPT)
def word(chip: int, value: "int | None", width: int, reason: "str | None") -> "list[str]":
    digits = wording.hex_word(value, width)
    text = "Chip {}: {}".format(chip, digits)
    texts = [text, digits, digits[len("0x") :]]
    if reason:
        return [text + wording.doubt(reason)] + [each + "?" for each in texts]
    return texts


@lru_cache(_KEPT)
def outputs(
    chip: int, value: "int | None", certain: bool, current_ma: "float | None", lit: bool
) -> "list[str]":
    """Unless `lit`, OE has never been low."""
    mark = "" if certain else "?"
    names = wording.outputs(value) + mark
    text = "Chip {} on: {}".format(chip, names)
    if current_ma and value:
        text += ", about {:g} mA each".format(current_ma)
    if not lit:
        text += " (dark: OE has not been low yet)"
        return [text, "Dark, OE high: " + names, "Dark: " + names, "Dark"]
    count = "?" if value is None else "{} on{}".format(bin(value).count("1"), mark)
    return [text, names, min(names, count, key=len)]


def gain(chip: int, percent: "float | None", current_ma: "float | None") -> "list[str]":
    text = wording.chip_gain(percent, current_ma)
    return ["Chip {} gain: {}".format(chip, text), text, wording.chip_gain(percent, None)]


def readback(chip: int, value: int, width: int, detection: "bool | None") -> "list[str]":
    digits = wording.hex_word(value, width)
    text = "Chip {} read: {}".format(chip, digits)
    explained = "{} ({})".format(text, wording.DETECTION[detection])
    return [explained, text, digits, digits[len("0x") :]]


@lru_cache(_KEPT)
def fault(
    chip: int, output: int, kind: str, reason: "str | None", row: "int | None"
) -> "list[str]":
    mark = "?" if reason else ""
    short = "OUT{} {}{}".format(output, kind, mark)
    texts = [wording.fault(chip, output, kind, reason, row)]
    if reason:
        texts.append(wording.led(chip, output, kind, row) + mark)
    if row is not None:
        texts.append("Row {} {}".format(row, short))
    return texts + [short, kind + mark, kind[0].upper() + mark]


def latch(event: Latch) -> "list[str]":
    text = "Latch: " + wording.latch_facts(event)
    if event.assumed_command:
        return [text, event.assumed_command + " (assumed)", "{}?".format(event.le_clocks)]
    if event.le_clocks:
        return [text, "{} under LE".format(event.le_clocks), "L{}".format(event.le_clocks)]
    return [text, "Latch", "L"]


def mode(name: str, method: int) -> "list[str]":
    short = "Mode: {}, method {}".format(name, method)
    return ["Mode: " + wording.mode_switch(name, method), short, name, name[0].upper()]
