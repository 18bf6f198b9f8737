"""Numbers and findings in words, the same in every front end."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from .events import DecodeWarning, Latch

DETECTION = {True: "LED test result", False: "echo, no LED test", None: "from before the capture"}


_WHOLE_NS_FROM = 100  # a tenth of a nanosecond matters only in shorter spans
_MICROSECONDS_FROM_NS = 2000  # datasheets give the timing of bits in nanoseconds
_BITS_A_DIGIT = 4


def _scaled(value: float, units: "Sequence[str]") -> str:
    """Each of the units is a thousand of the one before."""
    for unit in units[:-1]:
        if abs(value) < 1000:
            return "{:.4g} {}".format(value, unit)
        value /= 1000
    return "{:.4g} {}".format(value, units[-1])


@lru_cache(1024)
def duration(ns: float) -> str:
    if 0 < ns < 1:
        return "{:.2g} ns".format(ns)
    if ns < _WHOLE_NS_FROM:
        return "{:g} ns".format(round(ns, 1))
    if ns < _MICROSECONDS_FROM_NS:
        return "{} ns".format(round(ns))
    return _scaled(ns / 1000, ("µs", "ms", "s"))


def frequency(hertz: float) -> str:
    return _scaled(hertz, ("Hz", "kHz", "MHz", "GHz"))


def plural(count: int, noun: str) -> str:
    if count == 1:
        return "1 " + noun
    ending = "es" if noun.endswith(("ch", "sh")) else "s"
    return "{:,} {}{}".format(count, noun, ending)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def hex_word(word: "int | None", width: int) -> str:
    """A word that is not known is all question marks."""
    digits = math.ceil(width / _BITS_A_DIGIT)
    if word is None:
        return "0x" + "?" * digits
    return "0x" + format(word, "X").zfill(digits)


def hex_words(words: "Iterable[int | None]", width: int) -> str:
    return " ".join([hex_word(word, width) for word in words])


@lru_cache(4096)
def outputs(word: "int | None") -> str:
    """The set bits of a word, as in "OUT0-3, 7"."""
    if word is None:
        return "unknown"
    if word == 0:
        return "none"
    from_out0 = format(word, "b")[::-1]
    runs = []
    first = 0
    for ones in from_out0.split("0"):
        if len(ones) == 1:
            runs.append(str(first))
        elif ones:
            runs.append("{}-{}".format(first, first + len(ones) - 1))
        first += len(ones) + 1
    return "OUT" + ", ".join(runs)


def led(chip: int, output: int, kind: str, row: "int | None" = None) -> str:
    place = "" if row is None else " in row {}".format(row)
    return "Chip {} OUT{} {}{}".format(chip, output, kind, place)


def gain_levels(gain: "Mapping[str, int]", current_ma: "Mapping[str, float] | None") -> str:
    """A one-wire gain word. Only the SM16813PH's datasheet gives levels and currents."""
    names = [name for name in "rgbwy" if name in gain]
    if current_ma is None:
        standby = ", in standby" if gain.get("standby") else ""
        return ", ".join("{} {}".format(name.upper(), gain[name]) for name in names) + standby
    return ", ".join(
        "{} level {} ({:.2f} mA)".format(name.upper(), gain[name] + 1, current_ma[name])
        for name in names
    )


def chip_gain(percent: "float | None", current_ma: "float | None") -> str:
    """One SM16237's gain."""
    if percent is None:
        return "unknown"
    if current_ma:
        return "{:.2f}% ({:.2f} mA)".format(percent, current_ma)
    return "{:.2f}%".format(percent)


def doubt(reason: "str | None") -> str:
    return " (not certain: {})".format(reason) if reason else ""


def fault(chip: int, output: int, kind: str, reason: "str | None", row: "int | None" = None) -> str:
    return led(chip, output, kind, row) + doubt(reason)


def mode_switch(mode: str, method: int) -> str:
    how = "LE rose with CLK high" if method == 1 else "a clock while LE was high"
    return "now {} detection (method {}: {})".format(mode, method, how)


def latch_facts(latch: Latch) -> str:
    facts = [plural(latch.clocks, "clock")]
    if latch.le_clocks:
        facts.append("{} under LE".format(latch.le_clocks))
    if latch.row is not None:
        facts.append("row {}".format(latch.row))
    if latch.oe:
        facts.append("OE " + latch.oe)
    if latch.assumed_command:
        facts.append("assumed command: " + latch.assumed_command)
    return ", ".join(facts)


def warning_code(warning: DecodeWarning) -> str:
    if warning.count > 1:
        return "{} x{}".format(warning.code, warning.count)
    return warning.code
