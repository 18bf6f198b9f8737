"""The INI text that describes a sigrok or DSView session."""

import re

from ..core.timing import Timebase
from .rates import parse_rate

_ESCAPES = {"s": " ", "t": "\t", "n": "\n", "r": "\r", "\\": "\\"}


def section(text: bytes, name: str) -> dict[str, str]:
    """The keys of one section, read as GLib reads a key file."""
    keys = {}
    current = ""
    for line in map(str.strip, text.decode("utf-8-sig", "replace").split("\n")):
        key, equals, value = line.partition("=")
        if line.startswith("["):
            current = line
        elif equals and current == f"[{name}]":
            keys[key.strip()] = re.sub(r"\\([stnr\\])", lambda m: _ESCAPES[m[1]], value.strip())
    return keys


def timebase(keys: dict[str, str], samplerate: int | None) -> Timebase | None:
    """A session that has no rate leaves it out, or gives it as zero."""
    stated = keys.get("samplerate", "0")
    if samplerate or not re.match(r"0(\s|$)|$", stated):
        return Timebase(samplerate or parse_rate(stated))
    return None
