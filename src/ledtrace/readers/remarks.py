"""The lines that sigrok-cli prints into any output, for packets that its format cannot hold."""

import re

RATE = re.compile(rb"META samplerate: ([0-9]{1,15})\r?\n")
ANALOG = b"V DC"
_MARKS = re.compile(rb"FRAME-(?:BEGIN|END)(?:\r?\n)?")
_VOLTS = re.compile(rb"A[0-9]{1,2}: -?[0-9.]{1,12} (?:[mun]|\xc2\xb5)?V DC\r?\n")


def without_remarks(data: bytes, line_end: bytes = b"") -> bytes:
    """Replace each frame mark and each reading of an analog channel by `line_end`."""
    if b"M" in data and b"FRAME-" in data:  # one byte is found far faster than several
        data = _MARKS.sub(line_end, data)
    if b"V" in data and ANALOG in data:
        data = _VOLTS.sub(line_end, data)
    return data
