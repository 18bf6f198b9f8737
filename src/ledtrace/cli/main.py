"""The entry point: every way a command can end, and its exit status."""

import gc
import io
import os
import sys
from importlib import import_module
from typing import NoReturn

from ..core.errors import LedtraceError
from .arguments import parse
from .console import tell

# The statuses that shells give a process ended by these signals.
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: list[str] | None = None) -> int:
    try:
        args = parse(argv)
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
    return 2


def run() -> NoReturn:
    # Nothing here does linear algebra, and starting its threads takes longer than a short run.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)  # events hold no cycles, so there is little to collect
    sys.setswitchinterval(1e-4)  # the thread that reads ahead needs Python often, and briefly
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    status = main()
    try:
        sys.stdout.flush()
    except OSError:  # keep Python from trying again, and complaining, as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    gc.freeze()
    sys.exit(status)
