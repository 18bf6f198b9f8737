"""Writing and removing self-contained plugin folders, each with its own copy of the core."""

import json
import os
import shutil
from pathlib import Path

from ..core import VERSION
from ..core.errors import LedtraceError
from . import DECODERS, PACKAGE, ROOT

# Lists the files written into a folder, one to a line: only those are ever replaced or removed.
RECORD = "ledtrace-files.txt"

Files = dict[str, bytes]  # by name within a folder


def _files(source: Path, prefix: str = "") -> Files:
    return {
        prefix + path.relative_to(source).as_posix(): path.read_bytes()
        for path in sorted(source.rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    }


def _manifest() -> bytes:
    """Logic 2 offers an update when the version in extension.json has risen."""
    fields = json.loads((ROOT / "saleae_hla" / "extension.json").read_bytes())
    versioned = {"name": fields["name"], "version": VERSION}
    versioned |= {key: value for key, value in fields.items() if key not in versioned}
    return (json.dumps(versioned, indent=2) + "\n").encode()


def plan(host: str, target: Path) -> dict[Path, Files]:
    """Each folder that a host needs under `target`, and the files in it."""
    licence = {"LICENSE": (ROOT / "LICENSE").read_bytes()}
    if host == "saleae":
        core = _files(PACKAGE / "core", "ledtrace_hla/core/")
        manifest = {"extension.json": _manifest()}
        return {target: _files(ROOT / "saleae_hla") | manifest | core | licence}
    shared = _files(PACKAGE / "core", "core/") | _files(PACKAGE / "sigrok", "sigrok/") | licence
    return {target / name: _files(ROOT / "decoders" / name) | shared for name in DECODERS}


def recorded(folder: Path) -> list[Path]:
    """The files that an earlier install wrote there."""
    if not (folder / RECORD).is_file():
        return []
    lines = (folder / RECORD).read_text("utf-8", "replace").splitlines()[1:]
    paths = [folder / line for line in lines if line and "\0" not in line] + [folder / RECORD]
    return [path for path in paths if path.resolve().is_relative_to(folder.resolve())]


def check(folder: Path, files: Files) -> None:
    """Refuse to overwrite what is someone else's."""
    ours = recorded(folder)
    if ours:
        foreign = [folder / name for name in files if folder / name not in ours]
    else:
        foreign = [folder] if not folder.is_dir() or any(folder.iterdir()) else []
    for path in filter(os.path.lexists, foreign):
        raise LedtraceError(
            f"{path} exists and ledtrace did not write it, so nothing was changed: move it away, "
            "or choose another --dir"
        )


def remove(folder: Path) -> None:
    paths = recorded(folder)
    for path in paths:
        if path.is_file():
            path.unlink()
    for parent in sorted({folder, *(path.parent for path in paths)}, reverse=True):
        shutil.rmtree(parent / "__pycache__", ignore_errors=True)
        if parent.is_dir() and not parent.is_symlink() and not any(parent.iterdir()):
            if not parent.samefile(os.curdir):
                parent.rmdir()


def write(folder: Path, files: Files) -> None:
    """Write everything aside first, so that a full disk leaves the old version in place."""
    lines = [f"Written by ledtrace {VERSION}, which replaces or removes only:", *files]
    # The record moves in first, so that an install that is cut short can be replaced.
    files = {RECORD: ("\n".join(lines) + "\n").encode()} | files
    # Not tempfile's: on Windows it hangs where access is denied, and shuts other users out.
    staging = folder.parent / f".ledtrace-{os.urandom(6).hex()}"
    staging.mkdir(parents=True)
    try:
        for index, content in enumerate(files.values()):
            (staging / str(index)).write_bytes(content)
        remove(folder)
        for index, name in enumerate(files):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(staging / str(index), folder / name)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
