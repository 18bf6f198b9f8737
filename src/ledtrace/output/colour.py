"""Colours on a terminal. Only a pass is green."""

_CODES = {
    "fail": "1;31",
    "doubt": "1;33",
    "unchecked": "1;36",
    "depends": "1;36",
    "pass": "1;32",
    "fault": "31",
    "warning": "33",
}


def styled(style: str, text: str, colour: bool) -> str:
    """`style` is a verdict, a finding's grade or an event's type."""
    return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if colour and style in _CODES else text
