"""Files and programs that tests use, and skip without."""

import functools
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CAPTURES = ROOT / "captures"


def outside(pattern):
    """The one file of that name under LEDTRACE_OUTSIDE: other people's captures."""
    if not os.environ.get("LEDTRACE_OUTSIDE"):
        pytest.skip("LEDTRACE_OUTSIDE is not set")
    (path,) = Path(os.environ["LEDTRACE_OUTSIDE"]).resolve().rglob(pattern)
    return path


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    return found or pytest.skip(f"{names[0]} is not installed")


@functools.cache
def oldest_python(at_least):
    """The oldest Python 3 on this machine whose minor version is `at_least` or more."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    paths = [*pyenv.glob("versions/3.*/bin/python3"), sys.executable]
    paths += filter(None, (shutil.which(f"python3.{minor}") for minor in range(4, 12)))
    found = []
    for path in paths:
        text = subprocess.run([path, "-V"], capture_output=True, text=True).stdout
        if (version := re.match(r"Python 3\.(\d+)", text)) and int(version[1]) >= at_least:
            found.append((int(version[1]), str(path)))
    return min(found)[1]


def ledtrace(*words, **how):
    """Run the command line as a user does."""
    command = [sys.executable, "-m", "ledtrace", *map(str, words)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, **how)
