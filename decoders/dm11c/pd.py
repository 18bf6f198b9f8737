"""The DM11C. sigrok/shift_chip.py describes its OUTPUT_PYTHON and OUTPUT_BINARY."""

from .sigrok.shift_chip import DetectingChipPlugin


class Decoder(DetectingChipPlugin):
    id = "dm11c"
    name = "DM11C"
    longname = "DM11C 8-channel LED driver"
    desc = "LED driver with open and short detection."
    outputs = ["dm11c"]
