"""The decoding rules, shared by every front end.

This package runs inside PulseView, so it keeps to Python 3.4 and its standard library, imports
nothing outside itself and does no I/O. Bits travel as strings of "0" and "1", first sent first,
with "?" for one that was not seen. Times are whole ticks of a `timing.Timebase`.
"""

VERSION = "0.2.0"
