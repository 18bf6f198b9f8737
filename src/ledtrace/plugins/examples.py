"""The LED test's sketch and some samples. They are meant to be edited, so an edit always stays."""

import os
from contextlib import suppress
from pathlib import Path

from . import ROOT

SKETCH = "led_test/led_test.ino"  # Arduino wants a sketch in a folder of its own name
SAMPLES = ("dm13c_faults", "dm13c_sign", "sm16813ph_gain")  # pyproject.toml lists them too


def plan(target: Path) -> dict[Path, bytes]:
    """Each file that belongs under `target`, and its content."""
    sources = {name: ROOT / "examples" / name for name in ("README.md", SKETCH)}
    for sample in SAMPLES:
        for name in (f"{sample}.sr", f"{sample}.pvs"):
            sources[name] = ROOT / "captures" / name
    return {target / name: source.read_bytes() for name, source in sources.items()}


def is_changed(path: Path, content: bytes) -> bool:
    """Whether something other than `content` has this name."""
    if not os.path.lexists(path):
        return False
    return not path.is_file() or path.read_bytes() != content


def write(path: Path, content: bytes) -> None:
    """Half a file would later pass for an edit, so none is left."""
    if path.exists():
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        path.write_bytes(content)
    except BaseException:
        path.unlink(missing_ok=True)
        raise


def remove_empty_folders(target: Path) -> None:
    for folder in ((target / SKETCH).parent, target):
        with suppress(OSError):  # it holds something of the user's
            if not folder.samefile(os.curdir):
                folder.rmdir()
