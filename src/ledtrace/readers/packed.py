"""Captures inside a ZIP file, and temporary copies for formats that cannot be read as a stream."""

import os
import posixpath
import shutil
import tempfile
import weakref

from ..core.errors import LedtraceError
from .archive import Archive
from .capture import FORMATS, excerpt
from .saleae_files import channel_number
from .source import Reading, Source

MAX_UNPACKED = 4 << 30


def capture_members(archive: Archive) -> list[str]:
    """The member that is the capture, or those of one binary export; none if no name tells."""
    names = [name for name in archive.members if not _is_hidden(name)]
    exported = [x for x in names if channel_number(posixpath.basename(x)) is not None]
    if len({posixpath.dirname(name) for name in exported}) == 1:
        others = [name for name in names if name.lower().endswith(FORMATS[:-1])]
        if not others:
            return exported
    captures: dict[str, str] = {}
    for suffix in FORMATS:
        for name in names:
            stem, ending = posixpath.splitext(name.lower().removesuffix(".gz"))
            if ending == suffix:
                captures.setdefault(stem, name)
    if sorted(map(posixpath.basename, captures)) == ["analog", "digital"]:  # from Logic 2
        del captures[min(captures, key=posixpath.basename)]
    found = sorted([*captures.values(), *{posixpath.dirname(name) + "/" for name in exported}])
    if len(found) > 1:
        raise LedtraceError(
            f"this ZIP file holds {len(found):,} captures, such as {excerpt(found[0])} and "
            f"{excerpt(found[1])}; unpack it, and give the folder or one of them"
        )
    return found


def only_member(archive: Archive) -> list[str]:
    names = [name for name in archive.members if not _is_hidden(name)]
    return names if len(names) == 1 else []


def _is_hidden(name: str) -> bool:
    """Folders, and what macOS adds for each file."""
    return posixpath.basename(name)[:1] in ("", ".") or name.startswith("__MACOSX/")


class Spool:
    """A temporary folder that lasts as long as this object."""

    def __init__(self) -> None:
        self.folder = tempfile.mkdtemp(prefix="ledtrace-")
        self._size = 0
        self.remove = weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)

    def save(self, source: Source, name: str) -> str:
        path = os.path.join(self.folder, name)
        with open(path, "wb") as file:
            for block in source.blocks(Reading.ALL):
                self._size += len(block)
                if self._size > MAX_UNPACKED:
                    raise LedtraceError(
                        f"it needs a temporary copy of over {MAX_UNPACKED >> 30} GiB; save or "
                        "unpack it to a file first"
                    )
                file.write(block)
        return path
