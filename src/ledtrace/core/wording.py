"""Numbers and findings in words, the same in every front end."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from .events import DecodeWarning, Latch

DETECTION = {True: "LED test result", False: "echo, no LED test", None: "from before the capture"}


def _scaled(value: float, units: "Sequence[str]") -> str:
    for unit in units[:-1]:
        if abs(value) < 1000:
            return "{:.4g} {}".format(value, unit)
        value /= 1000
    return "{:.4g} {}".format(value, units[-1])


@lru_cache(1024)
def duration(ns: float) -> str:
    if 0 < ns < 1:
        return "{:.2g} ns".format(ns)
    if ns < 2000:  # datasheets give bit timing in nanoseconds
        return "{:g} ns".format(round(ns, 1 if ns < 100 else 0))
    return _scaled(ns / 1000, ("µs", "ms", "s"))


def frequency(hertz: float) -> str:
    return _scaled(hertz, ("Hz", "kHz", "MHz", "GHz"))


def plural(count: int, noun: str) -> str:
    ending = "" if count == 1 else "es" if noun.endswith(("ch", "sh")) else "s"
    return "{:,} {}{}".format(count, noun, ending)


def hex_word(word: "int | None", width: int) -> str:
    digits = (width + 3) // 4
    return "0x" + ("?" * digits if word is None else format(word, "X").zfill(digits))


def hex_words(words: "Iterable[int | None]", width: int) -> str:
    return " ".join([hex_word(word, width) for word in words])


@lru_cache(4096)
def outputs(word: "int | None") -> str:
    """The set bits of a word, as in "OUT0-3, 7"."""
    if not word:
        return "unknown" if word is None else "none"
    runs = []
    first = 0
    for run in bin(word)[:1:-1].split("0"):
        if run:
            last = first + len(run) - 1
            runs.append(str(first) if last == first else "{}-{}".format(first, last))
        first += len(run) + 1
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
    return "{:.2f}%".format(percent) + (" ({:.2f} mA)".format(current_ma) if current_ma else "")


def doubt(reason: "str | None") -> str:
    return " (not certain: {})".format(reason) if reason else ""


def fault(chip: int, output: int, kind: str, reason: "str | None", row: "int | None" = None) -> str:
    return led(chip, output, kind, row) + doubt(reason)


def mode_switch(mode: str, method: int) -> str:
    how = "LE rose with CLK high" if method == 1 else "a clock while LE was high"
    return "now {} detection (method {}: {})".format(mode, method, how)


def latch_facts(latch: Latch) -> str:
    facts = [plural(latch.clocks, "clock")]
    facts += ["{} under LE".format(latch.le_clocks)] if latch.le_clocks else []
    facts += [] if latch.row is None else ["row {}".format(latch.row)]
    facts += ["OE " + latch.oe] if latch.oe else []
    facts += ["assumed command: " + latch.assumed_command] if latch.assumed_command else []
    return ", ".join(facts)


def warning_code(warning: DecodeWarning) -> str:
    return warning.code + (" x{}".format(warning.count) if warning.count > 1 else "")
