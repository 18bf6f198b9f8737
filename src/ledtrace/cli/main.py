"""The entry point: every way a command can end, and its exit status."""

import atexit
import gc
import io
import os
import signal
import sys
from argparse import Namespace
from importlib import import_module
from typing import NoReturn

from ..core.errors import LedtraceError
from .arguments import parse
from .console import tell
from .wildcards import expand_wildcards, given_paths

_ERROR = 2  # 1 would mean a faulty board
# The statuses that shells give a process ended by a signal: 128 and its number.
_SIGNALLED = 128
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: list[str] | None = None) -> int:
    """Each command is the module of its name here, which has a function `command`."""
    args = Namespace()
    try:
        args = parse(argv)
        expand_wildcards(args)
        status: int = import_module(f"{__package__}.{args.command}").command(args)
        sys.stdout.flush()
        return status
    except LedtraceError as error:
        tell(str(error))
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except OSError as error:
        tell(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
    except Exception as error:
        from ..engine.batch import describe_bug

        paths = ", ".join(given_paths(args))
        tell(f"{paths}: {describe_bug(error)}" if paths else describe_bug(error))
    return _ERROR


def run() -> NoReturn:
    ending = _Ending()
    atexit.register(ending.leave)  # the first to be registered is the last to run
    # Nothing here does linear algebra, and starting its threads takes longer than a short run.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)  # events hold no cycles, so there is little to collect
    sys.setswitchinterval(1e-4)  # the thread that reads ahead needs Python often, and briefly
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    for name in ("SIGTERM", "SIGHUP"):  # Windows has no SIGHUP, and nohup has it ignored
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), _terminate)
    ending.status = main()
    try:
        sys.stdout.flush()
    except OSError:  # keep Python from trying again, and complaining, as it exits
        _discard_output()
    sys.exit(ending.status)


class _Ending:
    """Once all else is cleaned up, spares Python the milliseconds of freeing each object."""

    status: int | None = None  # until the command has ended by itself

    def leave(self) -> None:
        if self.status is not None:
            sys.stdout.flush()  # a profiler prints after the command
            os._exit(self.status)


def _terminate(number: int, _: object) -> NoReturn:
    """Leave by an exception, so that temporary files are removed on the way out."""
    signal.signal(number, signal.SIG_IGN)  # `timeout` sends it twice
    _discard_output()  # a reader that has stalled must not hold up the exit
    sys.exit(_SIGNALLED + number)


def _discard_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
