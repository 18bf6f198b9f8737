"""The SE13C. sigrok/shift_chip.py describes its OUTPUT_PYTHON and OUTPUT_BINARY."""

from .sigrok.shift_chip import DetectingChipPlugin


class Decoder(DetectingChipPlugin):
    id = "se13c"
    name = "SE13C"
    longname = "SE13C 16-channel LED driver"
    desc = "LED driver with open and short detection."
    outputs = ["se13c"]
