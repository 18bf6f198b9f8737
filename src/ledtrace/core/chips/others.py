"""Chips that have no row in the table, and the row that reads their bus.

ledtrace only names the row, and does not pick it, since that row's limits are another chip's.
"""

import re
from collections.abc import Sequence

_PANEL_DRIVER = "use --chip mbi5026, which stands for the plain drivers of most panels"

# Each pattern is searched for in the name, in lower case and with no punctuation.
_OTHERS = (
    (r"595|596|4094", "use --chip shift, which reads any plain shift register"),
    (r"dm13a|max72(19|21)", "use --chip shift --width 16, which reads any plain shift register"),
    (r"dm11a|tlc591[67]|stp08", "use --chip shift, which reads its 8-bit words"),
    (
        r"fm612[67]|icn2038s|dp3246",
        "use --chip mbi5026, which gives its words and the clocks under LE that are its commands; "
        "--chip sm16237 --assume-commands also names them",
    ),
    (
        r"icnd?20[56][35]|fm63\d\d|mbi5[12]5\d|dp326\d|sm1638\d",
        "use --chip mbi5026, which gives the words and commands of a chip with its own memory",
    ),
    (r"hub(75|12|08)|mbi50\d\d|mbi512\d|icnd?203\d|fm6124|dp5020", _PANEL_DRIVER),
    (r"sm16[012][0-6]\d|jxi5020|tc5020|stp16|tlc592[5-7]|sct202\d|dm13[45]", _PANEL_DRIVER),
    (r"^sm16813", "use --chip sm16813ph"),
    (r"sk6812.*w|ws2814", "use --chip sk6812rgbw, with --order if its colours differ"),
    (r"sk6812", "use --chip ws2812b for RGB pixels, or --chip sk6812rgbw for RGBW"),
    (r"ws281[2358]|neopixel|sk68\d\d|tx1812", "use --chip ws2812b, whose frames are the same"),
    (
        r"ws2811|ucs1903|tm180[349]|apa10[46]|pl9823|gs8208",
        "use --chip ws2811, whose frames are the same",
    ),
    (
        r"apa102|sk9822|ws2801|lpd8806|dotstar|hd107",
        "its bus has a clock and no latch, which ledtrace does not read",
    ),
)


def advice_for(name: str, known: "Sequence[str]") -> str:
    """What to do about a name, in lower case, that is none of the `known` ones."""
    from difflib import get_close_matches  # slow to import, and seldom needed

    plain = re.sub(r"[\W_]", "", name)
    for chip in known:
        if plain.startswith(chip):  # such as a part number with its package
            return "use --chip " + chip
    for pattern, advice in _OTHERS:
        if re.search(pattern, plain):
            return advice
    choices = "choose one of " + ", ".join(known)
    alike = get_close_matches(plain, known, n=1)
    if alike:
        return "did you mean {}? Otherwise {}".format(alike[0], choices)
    return choices
