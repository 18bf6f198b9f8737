"""Decoding on all cores. Each worker spools its text to a file, so memory stays flat."""

import multiprocessing
import os
import signal
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import partial

from ..core.errors import LedtraceError
from ..engine.batch import in_order
from .task import Outcome, Sinks, Work, run_one

_MOST_WORKERS = 61  # Windows allows no more


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker(folder: str) -> None:
    """The parent ends its workers, and then removes `folder` with whatever they left in it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    tempfile.tempdir = folder


def _spool(task: Work, item: tuple[str, str]) -> Outcome:
    path, spool = item
    messages: list[str] = []
    with open(spool, "w", encoding="utf-8", newline="") as file:
        sinks = Sinks(file.write, file.flush, messages.append, lambda _: None)
        outcome = run_one(task, path, sinks)
    outcome.messages = messages
    return outcome


def decode_in_parallel(
    task: Work, paths: list[str], jobs: int | None, write: Callable[[str], object]
) -> Iterator[Outcome]:
    """Write each capture's text in the order of `paths`, and then yield its outcome."""
    workers = min(jobs or _cores(), len(paths), _MOST_WORKERS)
    with tempfile.TemporaryDirectory(prefix="ledtrace-") as folder:
        spools = [os.path.join(folder, str(index)) for index in range(len(paths))]
        pool = ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(folder,))
        try:
            outcomes = in_order(pool, partial(_spool, task), zip(paths, spools, strict=True))
            for outcome, spool in zip(outcomes, spools, strict=True):
                with open(spool, encoding="utf-8", newline="") as file:
                    while lines := file.readlines(1 << 20):
                        write("".join(lines))
                os.remove(spool)
                yield outcome
        except BrokenExecutor:
            raise LedtraceError("a worker process was killed; try --jobs 1") from None
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise
        finally:
            pool.shutdown(cancel_futures=True)
