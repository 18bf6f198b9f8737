"""Writing and removing self-contained plugin folders, each with its own copy of the core."""

import os
import shutil
import tempfile
from pathlib import Path

from ..core import VERSION
from ..core.errors import LedtraceError
from . import DECODERS, PACKAGE, ROOT

# Lists the files written into a folder, one to a line: only those are ever replaced or removed.
RECORD = "ledtrace-files.txt"

Files = dict[str, Path]


def _files(source: Path, prefix: str = "") -> Files:
    return {
        prefix + path.relative_to(source).as_posix(): path
        for path in sorted(source.rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    }


def plan(host: str, target: Path) -> dict[Path, Files]:
    """Each folder that a host needs under `target`, and the source of each file in it."""
    licence = {"LICENSE": ROOT / "LICENSE"}
    if host == "saleae":
        core = _files(PACKAGE / "core", "ledtrace_hla/core/")
        return {target: _files(ROOT / "saleae_hla") | core | licence}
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
    """Copy everything first, so that a full disk leaves the old version in place."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".ledtrace-") as staging:
        record = [f"Written by ledtrace {VERSION}, which replaces or removes only:", *files]
        (Path(staging) / "record").write_text("\n".join(record) + "\n", "utf-8")
        for index, source in enumerate(files.values()):
            shutil.copyfile(source, Path(staging) / str(index))
        remove(folder)
        for staged, name in [("record", RECORD), *enumerate(files)]:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(Path(staging) / str(staged), folder / name)
