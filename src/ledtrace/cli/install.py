"""`ledtrace install`: the plugins for a host, or the examples."""

import os
import sys
from argparse import Namespace
from pathlib import Path

from ..core.errors import LedtraceError
from ..output.safe import printable
from ..plugins import examples, folders, places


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


def _install_examples(target: Path) -> None:
    for path, content in examples.plan(target).items():
        if examples.is_changed(path, content):
            print(printable(f"Kept {path}, which differs from ours: move it away for a new copy"))
        else:
            examples.write(path, content)
            print(printable(f"Wrote {path}"))
    print(printable(f'Try: ledtrace check "{target / examples.SAMPLES[0]}.sr"'))


def _uninstall_examples(target: Path) -> None:
    planned = examples.plan(target)
    present = [path for path in planned if os.path.lexists(path)]
    for path in present:
        if examples.is_changed(path, planned[path]):
            print(printable(f"Kept {path}, which differs from ours"))
        else:
            path.unlink()
            print(printable(f"Removed {path}"))
    if present:
        examples.remove_empty_folders(target)
    else:
        print(printable(f"Nothing that ledtrace wrote is in {target}"))


def command(args: Namespace) -> int:
    named = args.dir or places.default_folder(args.host, writing=not args.uninstall)
    target = Path(os.path.abspath(os.path.expanduser(named)))
    try:
        if args.host == "examples":
            (_uninstall_examples if args.uninstall else _install_examples)(target)
        else:
            (_uninstall if args.uninstall else _install)(args.host, target)
    except PermissionError as error:
        how = "as an administrator" if sys.platform == "win32" else "with sudo"
        cure = f"run this again {how}" if args.host == "dsview" else "choose another --dir"
        raise LedtraceError(f"no permission to change {target}: {cure}") from error
    return 0
