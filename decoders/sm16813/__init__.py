"""
The SM16813PH, a one-wire RGB LED driver whose frames end in a gain word. It
stacks on 'LED one-wire bus' (led_rz). The 'chip' option selects its relatives:
WS2811, WS2812B, SK6812RGBW, SM16703P, SM16714P, SM16803PB, SM16804EB, SM16823E,
SM16824E and SM16825E.

It shows each pixel and its colour bytes, the gain word with levels and
currents, each frame, and broken datasheet rules. Chip 0 is nearest the
controller. A question mark after a chip's number means that no reset was seen
before its frame, so the count may not start at chip 0. One after a colour means
that the colour is not certain, and the longest text says why.

Set 'order' for another colour order, such as GRBW, and 'chips' to have the
length of each frame checked.
"""

import os

# An installed folder holds its own core. In a clone or a wheel, it is in the ledtrace package.
_TOP = os.path.dirname(os.path.dirname(os.path.realpath(__path__[0])))
if not os.path.isdir(os.path.join(__path__[0], "core")):
    __path__ += [os.path.join(_TOP, "src", "ledtrace"), os.path.dirname(_TOP)]

from .pd import Decoder as Decoder  # noqa: E402
