"""`ledtrace install`: the plugins for a host."""

import os
import sys
from argparse import Namespace
from pathlib import Path

from ..core.errors import LedtraceError
from ..output.safe import printable
from ..plugins import folders, places


def _install(host: str, target: Path) -> None:
    planned = folders.plan(host, target)
    for folder, files in planned.items():
        folders.check(folder, files)
    for folder, files in planned.items():
        verb = "Replaced" if folders.recorded(folder) else "Wrote"
        folders.write(folder, files)
        print(printable(f"{verb} {folder}"))
    for line in places.advice(host, target, folder / folders.RECORD):
        print(printable(line))


def _uninstall(host: str, target: Path) -> None:
    ours = list(filter(folders.recorded, folders.plan(host, target)))
    for folder in ours:
        folders.remove(folder)
        kept = " (but for files that it did not write)" if folder.exists() else ""
        print(printable(f"Removed {folder}{kept}"))
    if not ours:
        print(printable(f"Nothing that ledtrace wrote is in {target}"))


def command(args: Namespace) -> int:
    named = args.dir or places.default_folder(args.host, writing=not args.uninstall)
    target = Path(os.path.abspath(os.path.expanduser(named)))
    try:
        (_uninstall if args.uninstall else _install)(args.host, target)
    except PermissionError as error:
        how = "as an administrator" if sys.platform == "win32" else "with sudo"
        cure = f"run this again {how}" if args.host == "dsview" else "choose another --dir"
        raise LedtraceError(f"no permission to change {target}: {cure}") from error
    return 0
