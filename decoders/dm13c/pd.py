"""The DM13C. sigrok/shift_chip.py describes its OUTPUT_PYTHON and OUTPUT_BINARY."""

from .sigrok.shift_chip import DetectingChipPlugin


class Decoder(DetectingChipPlugin):
    id = "dm13c"
    name = "DM13C"
    longname = "DM13C 16-channel LED driver"
    desc = "LED driver with open and short detection."
    outputs = ["dm13c"]
