"""
The bus of shift-register LED drivers: CLK, SDI and LE, and if they are probed,
OE and SDO. It shows the bits, each LE pulse with its clock counts, and the
times at which OE is low.

Stack DM13C, DM11C, SE13C, SM16237 or 74HC595 on it to see words, lit outputs
and faulty LEDs. For faults, connect OE, and the SDO of the last chip in the
chain. On a scanned sign or HUB75 panel, connect the row lines (A to E) to ROW0
and up, and faults name their row. List any inverted lines in 'negate'.

SDI is read at CLK's rising edge and SDO one sample before it. Sample at four
times the clock rate or more.
"""

import os

# An installed folder holds its own core. In a clone or a wheel, it is in the ledtrace package.
_TOP = os.path.dirname(os.path.dirname(os.path.realpath(__path__[0])))
if not os.path.isdir(os.path.join(__path__[0], "core")):
    __path__ += [os.path.join(_TOP, "src", "ledtrace"), os.path.dirname(_TOP)]

from .pd import Decoder as Decoder  # noqa: E402
