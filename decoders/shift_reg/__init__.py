"""
The 74HC595, or any plain shift register that latches at LE's rise. It stacks on
'LED shift bus' (led_shift): CLK is SRCLK, SDI is SER, LE is RCLK, and SDO is
the last chip's QH'.

It shows each chip's word and the outputs that are 1, and the echo on SDO. Chip
0 is nearest the controller. A question mark means that the signal leaves a
doubt; the annotation's long text says which.

Set 'width' to the outputs of one chip, and 'chips' if the firmware may send the
wrong length.
"""

import os

# An installed folder holds its own core. In a clone or a wheel, it is in the ledtrace package.
_TOP = os.path.dirname(os.path.dirname(os.path.realpath(__path__[0])))
if not os.path.isdir(os.path.join(__path__[0], "core")):
    __path__ += [os.path.join(_TOP, "src", "ledtrace"), os.path.dirname(_TOP)]

from .pd import Decoder as Decoder  # noqa: E402
