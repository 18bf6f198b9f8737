"""The unit of a CSV file's times, from the words in its header.

A wrong unit gives wrong timing verdicts, so a label that is not understood in full is refused.
"""

import re
import unicodedata

from ...core.errors import LedtraceError
from ..capture import excerpt

SAMPLES = 0.0  # stands for a unit, where the column counts samples

_PREFIXES = {
    1.0: ("",),
    1e-3: ("m", "milli"),
    1e-6: ("u", "µ", "μ", "micro"),  # the micro sign, and the Greek letter
    1e-9: ("n", "nano"),
    1e-12: ("p", "pico"),
    1e-15: ("f", "femto"),
}
_SECONDS = {
    prefix + word: seconds
    for seconds, prefixes in _PREFIXES.items()
    for prefix in prefixes
    for word in ("s", "sec", "secs", "second", "seconds")
}
_SECONDS |= {"millis": 1e-3, "micros": 1e-6, "nanos": 1e-9}
ANY_SECONDS = "|".join(_SECONDS)  # for regular expressions

_COUNTS = "sample samples sequence counter index tick ticks cycle cycles".split()
_FILLERS = (
    "t x axis time timestamp stamp unit units in of the value values number no offset elapsed rel "
    "relative abs absolute from since start trigger"
).split()

_BRACKETED = re.compile(r"[\[(]([^\[\]()]*)[\])]")
_SEPARATORS = re.compile(r"[-\s_:/=#,.\[\]()]+")
_PARTED_PREFIX = re.compile(r"\b(milli|micro|nano|pico|femto)[- ](?=sec)")


def unit_of(labels: list[str]) -> float | None:
    """Seconds, SAMPLES, or None if no label names a unit. The first that names one counts."""
    for label in labels:
        if words := _telling_words(label):
            seconds = {_SECONDS[word] for word in words if word in _SECONDS}
            if len(seconds) > 1 or not all(word in _SECONDS or word in _COUNTS for word in words):
                raise LedtraceError(
                    f"the unit of its time column, {excerpt(label)}, is not understood: name the "
                    "column 'Time [s]', or with ms, us, ns, ps or samples"
                )
            return seconds.pop() if seconds else SAMPLES
    return None


def _telling_words(label: str) -> list[str]:
    """Beside a unit in brackets, the rest is a name, and may be in any language."""
    text = _PARTED_PREFIX.sub(r"\1", unicodedata.normalize("NFKC", label).lower())
    return _words(" ".join(_BRACKETED.findall(text))) or _words(text)


def _words(text: str) -> list[str]:
    return [word for word in _SEPARATORS.split(text) if word and word not in _FILLERS]
