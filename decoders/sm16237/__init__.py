"""
The SM16237, an LED driver with 16 outputs and a transparent latch. It stacks on
'LED shift bus' (led_shift). It also serves for the MBI5026 and the other plain
drivers of HUB75 panels.

It shows each chip's word and lit outputs at LE's fall, the clocks under LE, the
echo on SDO, and broken datasheet rules. Chip 0 is nearest the controller.

The datasheet does not say how registers are written or open detection is read,
so no LED faults are shown. 'assume_commands' reads 3, 11 and 12 clocks under LE
as the similar ICN2038S does. To see the gain, set 'gain_clocks' and 'gain_bit'
to where your firmware puts it, and 'rext' for the current.
"""

import os

# An installed folder holds its own core. In a clone or a wheel, it is in the ledtrace package.
_TOP = os.path.dirname(os.path.dirname(os.path.realpath(__path__[0])))
if not os.path.isdir(os.path.join(__path__[0], "core")):
    __path__ += [os.path.join(_TOP, "src", "ledtrace"), os.path.dirname(_TOP)]

from .pd import Decoder as Decoder  # noqa: E402
