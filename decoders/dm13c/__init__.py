"""
The DM13C, an LED driver with 16 outputs and open and short detection. It stacks
on 'LED shift bus' (led_shift).

It shows each chip's word and lit outputs, switches of the detection mode, what
was read back on SDO, each faulty LED, and broken datasheet rules. Chip 0 is
nearest the controller. A question mark means that the signal leaves a doubt;
the annotation's long text says which. The findings name each LED and each cause
once, with its cure.

Set 'chips' if the firmware may send the wrong length, 'mode' if the capture
starts after a switch to short detection, and 'rext' to see the current. List
outputs that have no LED in 'unused': 1.14-15+all.7 is OUT14 and OUT15 of chip 1,
and every OUT7.
"""

import os

# An installed folder holds its own core. In a clone or a wheel, it is in the ledtrace package.
_TOP = os.path.dirname(os.path.dirname(os.path.realpath(__path__[0])))
if not os.path.isdir(os.path.join(__path__[0], "core")):
    __path__ += [os.path.join(_TOP, "src", "ledtrace"), os.path.dirname(_TOP)]

from .pd import Decoder as Decoder  # noqa: E402
