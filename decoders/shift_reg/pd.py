"""A plain shift register. sigrok/shift_chip.py describes its OUTPUT_PYTHON and OUTPUT_BINARY."""

from .sigrok import finding_rows
from .sigrok.chip_plugin import CHIPS_OPTION
from .sigrok.shift_chip import ShiftChipPlugin


class Decoder(ShiftChipPlugin):
    id = "shift_reg"
    chip = "shift"
    name = "74HC595"
    longname = "74HC595 or any plain shift register"
    desc = "Shift register with an output latch."
    outputs = ["shift_reg"]
    options = (CHIPS_OPTION, {"id": "width", "desc": "Outputs of each chip", "default": 8})
    annotations = (
        ("word", "Word"),
        ("output", "Lit output"),
        ("latch", "Latch"),
        ("readback", "Readback"),
        ("warning", "Warning"),
    ) + finding_rows.CLASSES
    annotation_rows = (
        ("words", "Words", (0, 2)),
        ("outputs", "Lit outputs", (1,)),
        ("readbacks", "Readbacks", (3,)),
        ("warnings", "Warnings", (4,)),
    ) + finding_rows.rows(5)
