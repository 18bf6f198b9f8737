"""ledtrace: what LED driver chips were told, and what they answered. See docs/library.md."""

from .api import Decoded, check, decode, decode_many, inspect
from .core import VERSION
from .core.errors import LedtraceError
from .core.events import DecodeWarning, Event, Fault, Frame, Latch, ModeSwitch, Readback

__version__ = VERSION

__all__ = [
    "DecodeWarning",
    "Decoded",
    "Event",
    "Fault",
    "Frame",
    "Latch",
    "LedtraceError",
    "ModeSwitch",
    "Readback",
    "check",
    "decode",
    "decode_many",
    "inspect",
]
