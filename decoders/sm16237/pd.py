"""The SM16237. sigrok/shift_chip.py describes its OUTPUT_PYTHON and OUTPUT_BINARY."""

from .sigrok import finding_rows
from .sigrok.chip_plugin import CHIPS_OPTION
from .sigrok.shift_chip import REXT_OPTION, ShiftChipPlugin


class Decoder(ShiftChipPlugin):
    id = "sm16237"
    name = "SM16237"
    longname = "SM16237, MBI5026 and other HUB75 panel drivers"
    desc = "HUB75 LED driver with a transparent latch and gain."
    outputs = ["sm16237"]
    options = (
        CHIPS_OPTION,
        {
            "id": "assume_commands",
            "desc": "Assume 3/11/12-clock commands",
            "default": "no",
            "values": ("no", "yes"),
        },
        {
            "id": "gain_clocks",
            "desc": "Clocks under LE that write gain (-1: unknown)",
            "default": -1,
        },
        {"id": "gain_bit", "desc": "Bit that holds G0 (-1: unknown)", "default": -1},
        REXT_OPTION,
    )
    annotations = (
        ("word", "Word"),
        ("output", "Lit output"),
        ("latch", "Latch"),
        ("gain", "Gain"),
        ("readback", "Readback"),
        ("warning", "Warning"),
    ) + finding_rows.CLASSES
    annotation_rows = (
        ("words", "Words", (0,)),
        ("outputs", "Lit outputs, gains", (1, 3)),
        ("latches", "Latches", (2,)),
        ("readbacks", "Readbacks", (4,)),
        ("warnings", "Warnings", (5,)),
    ) + finding_rows.rows(6)

    def chip_options(self) -> "dict[str, object]":
        options = super().chip_options()
        options["assume_commands"] = self.is_yes("assume_commands")
        for name in ("gain_clocks", "gain_bit"):
            options[name] = None if self.option(name) == -1 else self.option(name)
        return options
