"""Names from users' files stay text, wherever they are shown."""

import re
from collections.abc import Iterable

_SIGNS = {"µ": "u", "±": "+/-", "×": "x", "Ω": "ohm", "–": "-", "−": "-"}


def printable(text: str) -> str:
    """Spell out control characters, direction marks and bytes that are not text."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def in_ascii(sentence: str, names: Iterable[str]) -> str:
    """Spell our own signs in ASCII, which any code page reads. The user's `names` stay whole."""
    if sentence.isascii():
        return sentence
    quoted = sorted((name for name in names if name in sentence), key=len, reverse=True)
    kept = [rf"(?<!\w){re.escape(name)}(?!\w)" for name in quoted if not name.isascii()]
    name_or_sign = "|".join([*kept, f"(?P<sign>[{''.join(_SIGNS)}])"])
    return re.sub(name_or_sign, lambda hit: _SIGNS.get(hit["sign"], hit[0]), sentence)


def cell(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    text = printable(text)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
