"""Which program the decoders run in, and whether it can be told of the end of the data.

libsigrokdecode 0.5.3 never says that the data has ended. It only fails wait() with SystemError, as
it frees its stacks one after another. What a put() does after that depends on the program:

    sigrok-cli, one stack       It is printed, as nothing has been freed yet.
    sigrok-cli, more stacks     It walks freed memory, and the program crashes.
    sigrok-cli with jsontrace   It comes after the document's closing bracket.
    PulseView                   It lands in the next segment of the capture.

Only in the first case is that error taken for the end.
"""

import gc
import os
import sys
from functools import lru_cache

import sigrokdecode as srd


def _read_command_line() -> "list[str]":
    """An embedded Python has no sys.argv, so ask the system."""
    if sys.platform == "win32":
        import ctypes

        ask = ctypes.windll.kernel32.GetCommandLineW
        ask.restype = ctypes.c_wchar_p
        return [sys.executable] + ask().split()
    if os.path.exists("/proc/self/cmdline"):
        with open("/proc/self/cmdline", "rb") as file:
            return os.fsdecode(file.read()).split("\0")
    with os.popen("ps -ww -o comm= -p {0}; ps -ww -o args= -p {0}".format(os.getpid())) as printed:
        return [printed.readline().strip()] + printed.read().split()


@lru_cache(1)
def _command_line() -> "list[str]":
    """The program, and then its arguments."""
    try:
        return _read_command_line()
    except (ImportError, OSError, ValueError):  # some builds leave ctypes out
        return [sys.executable or ""]


def is_sigrok_cli() -> bool:
    return os.path.basename(_command_line()[0]).lower().startswith("sigrok-cli")


def sigrok_cli_option(short: str, long: str) -> str:
    """Its value, or "" if it was not given or this is another program."""
    words = _command_line() if is_sigrok_cli() else []
    for word, following in zip(words, words[1:] + [""]):
        if word in (short, long):
            return following
        if word.startswith(long + "="):
            return word[len(long + "=") :]
    return ""


def all_decoders() -> "list[srd.Decoder]":
    """Those of every stack in this program."""
    return [each for each in gc.get_objects() if issubclass(type(each), srd.Decoder)]


def prints_after_teardown() -> bool:
    """Ask before the data ends, while all the stacks are still there to be counted."""
    if not is_sigrok_cli() or "--protocol-decoder-jsontrace" in _command_line():
        return False
    return len([decoder for decoder in all_decoders() if "logic" in decoder.inputs]) == 1
