"""Between Logic 2's input analyzers and ledtrace's core. It runs on Python 3.8."""

import os

# An installed extension holds its own core. In a clone, it is in the ledtrace package.
_TOP = os.path.dirname(os.path.dirname(os.path.realpath(__path__[0])))
if not os.path.isdir(os.path.join(__path__[0], "core")):
    __path__.append(os.path.join(_TOP, "src", "ledtrace"))
