"""ledtrace: what LED driver chips were told, and what they answered. See docs/library.md."""

from typing import TYPE_CHECKING

from .api import Decoded, check, compare, decode, decode_many, inspect, picture
from .core import VERSION
from .core.errors import LedtraceError
from .core.events import DecodeWarning, Event, Fault, Frame, Latch, ModeSwitch, Readback

if TYPE_CHECKING:
    from .output.picture import Picture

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
    "Picture",
    "Readback",
    "check",
    "compare",
    "decode",
    "decode_many",
    "inspect",
    "picture",
]


def __getattr__(name: str) -> object:
    if name == "Picture":  # it needs numpy, which is imported only once there is work
        from .output.picture import Picture

        return Picture
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
