"""
The one-wire, return-to-zero bus of addressable LEDs. It shows bits and resets.

Stack SM16813PH (sm16813) on it to see pixels and gain words. That decoder also
covers its relatives, such as the WS2811, WS2812B and SK6812.

A bit is told by its high time alone, as lows may stretch. With 'threshold_ns'
at 0, the line between a 0 and a 1 is measured from the highs themselves. Sample
at 5 MHz or more. With 'reset_us' at 0, the stacked chip's own reset time
applies.
"""

import os

# An installed folder holds its own core. In a clone or a wheel, it is in the ledtrace package.
_TOP = os.path.dirname(os.path.dirname(os.path.realpath(__path__[0])))
if not os.path.isdir(os.path.join(__path__[0], "core")):
    __path__ += [os.path.join(_TOP, "src", "ledtrace"), os.path.dirname(_TOP)]

from .pd import Decoder as Decoder  # noqa: E402
