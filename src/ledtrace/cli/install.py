"""`ledtrace install`: self-contained plugin folders, each with its own copy of the core."""

import os
import shutil
import sys
import tempfile
from argparse import Namespace
from pathlib import Path

from ..core import VERSION
from ..core.errors import LedtraceError
from ..output.safe import printable
from ..plugins import DECODERS, PACKAGE, ROOT

# Lists the files written into a folder, one to a line: only those are ever replaced or removed.
RECORD = "ledtrace-files.txt"

Files = dict[str, Path]


def sigrok_folder() -> Path:
    """libsigrokdecode looks under GLib's user data folder, which on macOS is as on Linux."""
    base = os.environ.get("XDG_DATA_HOME")
    if not base and sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or str(Path.home() / "AppData" / "Local")
    return Path(base or Path.home() / ".local" / "share") / "libsigrokdecode" / "decoders"


def _files(source: Path, prefix: str = "") -> Files:
    return {
        prefix + path.relative_to(source).as_posix(): path
        for path in sorted(source.rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    }


def _folders(host: str, target: Path) -> dict[Path, Files]:
    licence = {"LICENSE": ROOT / "LICENSE"}
    if host == "saleae":
        core = _files(PACKAGE / "core", "ledtrace_hla/core/")
        return {target: _files(ROOT / "saleae_hla") | core | licence}
    shared = _files(PACKAGE / "core", "core/") | _files(PACKAGE / "sigrok", "sigrok/") | licence
    return {target / name: _files(ROOT / "decoders" / name) | shared for name in DECODERS}


def _recorded(folder: Path) -> list[Path]:
    """The files that an earlier install wrote there."""
    if not (folder / RECORD).is_file():
        return []
    lines = (folder / RECORD).read_text("utf-8", "replace").splitlines()[1:]
    paths = [folder / line for line in lines if line and "\0" not in line] + [folder / RECORD]
    return [path for path in paths if path.resolve().is_relative_to(folder.resolve())]


def _check(folder: Path, files: Files) -> None:
    ours = _recorded(folder)
    if ours:
        foreign = [folder / name for name in files if folder / name not in ours]
    else:
        foreign = [folder] if not folder.is_dir() or any(folder.iterdir()) else []
    for path in filter(os.path.lexists, foreign):
        raise LedtraceError(
            f"{path} exists and ledtrace did not write it, so nothing was changed: move it away, "
            "or choose another --dir"
        )


def _remove(folder: Path) -> None:
    paths = _recorded(folder)
    for path in paths:
        if path.is_file():
            path.unlink()
    for parent in sorted({folder, *(path.parent for path in paths)}, reverse=True):
        shutil.rmtree(parent / "__pycache__", ignore_errors=True)
        if parent.is_dir() and not parent.is_symlink() and not any(parent.iterdir()):
            if not parent.samefile(os.curdir):
                parent.rmdir()


def _write(folder: Path, files: Files) -> None:
    """Copy everything first, so that a full disk leaves the old version in place."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".ledtrace-") as staging:
        record = [f"Written by ledtrace {VERSION}, which replaces or removes only:", *files]
        (Path(staging) / "record").write_text("\n".join(record) + "\n", "utf-8")
        for index, source in enumerate(files.values()):
            shutil.copyfile(source, Path(staging) / str(index))
        _remove(folder)
        for staged, name in [("record", RECORD), *enumerate(files)]:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(Path(staging) / str(staged), folder / name)


def command(args: Namespace) -> int:
    default = sigrok_folder() if args.host == "sigrok" else Path("ledtrace-saleae")
    target = Path(os.path.abspath(os.path.expanduser(args.dir or default)))
    folders = _folders(args.host, target)
    if args.uninstall:
        ours = [folder for folder in folders if _recorded(folder)]
        for folder in ours:
            _remove(folder)
            kept = " (but for files that it did not write)" if folder.exists() else ""
            print(printable(f"Removed {folder}{kept}"))
        if not ours:
            print(printable(f"Nothing that ledtrace wrote is in {target}"))
        return 0
    for folder, files in folders.items():
        _check(folder, files)
    for folder, files in folders.items():
        verb = "Replaced" if _recorded(folder) else "Wrote"
        _write(folder, files)
        print(printable(f"{verb} {folder}"))
    if args.host == "saleae":
        print("In Logic 2: Extensions, Load Existing Extension, and choose its extension.json.")
    elif args.dir:
        print(
            printable(f"Set SIGROKDECODE_DIR={target} for PulseView and sigrok-cli to find them.")
        )
    else:
        print("Restart PulseView to see them; `sigrok-cli -L` lists them.")
    return 0
