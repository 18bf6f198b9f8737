"""Wildcards that the shell left as they were, as cmd and PowerShell do."""

import os
from argparse import Namespace

from ..core.errors import LedtraceError

_SINGLE_PATHS = ("path", "a", "b")  # the arguments that take one capture each


def given_paths(args: Namespace) -> list[str]:
    single = [getattr(args, name) for name in _SINGLE_PATHS if hasattr(args, name)]
    return [*getattr(args, "paths", ()), *single]


def expand_wildcards(args: Namespace) -> None:
    if hasattr(args, "paths"):
        args.paths = [match for path in args.paths for match in _matches(path)]
    for name in _SINGLE_PATHS:
        if hasattr(args, name):
            setattr(args, name, _only_match(getattr(args, name)))


def _matches(path: str) -> list[str]:
    """A real name is never a pattern. One that matches nothing stays, to be reported as missing."""
    if os.path.lexists(path) or not ("*" in path or "?" in path):
        return [path]
    import glob

    pattern = path.replace("[", "[[]")  # on Windows, brackets are ordinary letters
    return sorted(glob.glob(pattern)) or [path]


def _only_match(path: str) -> str:
    matches = _matches(path)
    if len(matches) > 1:
        raise LedtraceError(f"{path} matches {len(matches):,} files, where one capture is wanted")
    return matches[0]
