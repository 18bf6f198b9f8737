"""Telling a capture's format from its content, through whatever it is packed in."""

from __future__ import annotations

import os
import posixpath
import re
import stat
import weakref
from typing import TYPE_CHECKING

from ..core.errors import LedtraceError
from . import foreign
from .archive import MAGIC as ZIP_MAGIC
from .archive import Archive
from .capture import Capture
from .saleae_files import MAGIC as SALEAE_MAGIC
from .saleae_files import channel_files, channel_number
from .source import File, GzipFile, Source, ZipMember

if TYPE_CHECKING:
    from .packed import Spool

_GZIP_MAGIC = b"\x1f\x8b\x08"
# Patterns are left for `re` to compile, as most captures need none of them.
_KINGST = rb"(?:\xef\xbb\xbf)?(?:<\?xml[^>]*>)?\s*<settings>"
_VCD_KEYWORD = r"\$(date|version|comment|timescale|scope|var|enddefinitions)\s"
_NOT_RAW = rb"(?:META .*\n)?(?:\$(?:date|version|timescale)\s|. CSV generated|Time ?\[)"
# Two rows of a table, a VCD's whole header, or no text at all.
_ENOUGH_TEXT = rb'(?:[\r\n][ ",;\t]*[-+.]?[0-9][^\r\n]*(?=[\r\n])\s*?){2}|\$enddef|\0'
_LINGER = 0.3  # seconds for which a pipe's first rows are collected, to find its sample rate
_MOST_LAYERS = 3


class Opener:
    """Opens one capture. `path` is as the user gave it."""

    def __init__(self, path: str, rate: int | None, level: float | None, raw: int | None) -> None:
        self._path = path
        self._rate = rate
        self._level = level
        self._raw = raw
        self._layers = 0
        self._spools: list[Spool] = []

    def open(self) -> Capture:
        try:
            capture = self._open_path()
        except BaseException:
            _remove(self._spools)
            raise
        if self._spools:
            weakref.finalize(capture, _remove, self._spools)
        capture.path = self._path
        return capture

    def _open_path(self) -> Capture:
        path = self._path
        mode = stat.S_IFIFO if path == "-" else os.stat(path).st_mode
        if stat.S_ISREG(mode):
            return self._open(File(path))
        if stat.S_ISDIR(mode):
            if not channel_files(path):
                raise LedtraceError(f"this folder holds no capture; {foreign.KNOWN}")
            return self._open_export(path)
        if stat.S_ISFIFO(mode) or path == "/dev/stdin":
            return self._open_pipe()
        raise LedtraceError("it is neither a file nor a pipe; save the capture to a file first")

    def _open_pipe(self) -> Capture:
        from .pipe import Pipe, standard_input
        from .raw import opening_is_whole

        if self._path in ("-", "/dev/stdin"):
            pipe = Pipe(self._path, standard_input())
        else:
            pipe = Pipe(self._path, os.open(self._path, os.O_RDONLY | getattr(os, "O_BINARY", 0)))
        if self._raw:
            pipe.gather(opening_is_whole)
        else:
            pipe.gather(_shows_its_format, _LINGER)
        if pipe.ended and not pipe.head():
            raise LedtraceError("nothing came through the pipe")
        return self._open(pipe)

    def _open(self, source: Source) -> Capture:
        head = source.head()
        if not head:
            raise LedtraceError("the file is empty")
        if head.startswith((_GZIP_MAGIC, ZIP_MAGIC, SALEAE_MAGIC)) or re.match(_KINGST, head):
            return self._open_whole(self._as_file(source), head)
        if self._raw:
            from .raw import RawCapture

            self._refuse_raw(re.match(_NOT_RAW, head))
            return RawCapture(source, self._rate, self._raw)
        return self._open_text(source, head)

    def _open_inner(self, source: Source) -> Capture:
        self._layers += 1
        if self._layers > _MOST_LAYERS:
            raise LedtraceError(f"it is packed more than {_MOST_LAYERS} times over")
        return self._open(source)

    def _refuse_raw(self, has_format: object = True) -> None:
        if self._raw and has_format:
            raise LedtraceError("it is a capture with a header, not raw samples; leave out --raw")

    def _spool(self) -> Spool:
        from .packed import Spool

        self._spools.append(Spool())
        return self._spools[-1]

    def _as_file(self, source: Source) -> str:
        return source.path if type(source) is File else self._spool().save(source, "capture")

    def _open_whole(self, path: str, head: bytes) -> Capture:
        """The formats that need a file of their own."""
        if head.startswith(_GZIP_MAGIC):
            return self._open_inner(GzipFile(path))
        if head.startswith(ZIP_MAGIC):
            return self._open_archive(Archive(path))
        self._refuse_raw()
        if head.startswith(SALEAE_MAGIC):
            return self._open_export(path)
        from .kvdat import KvdatCapture

        if self._path.lower().endswith(".kvset") and (refusal := foreign.by_name(self._path)):
            raise refusal
        return KvdatCapture(path, self._rate)

    def _open_archive(self, archive: Archive) -> Capture:
        self._refuse_raw({"metadata", "meta.json", "header"} & archive.members.keys())
        if "metadata" in archive.members:
            from .sr import SrCapture

            return SrCapture(archive, self._rate, self._level)
        if refusal := foreign.by_members(archive.members) or foreign.by_name(self._path):
            raise refusal
        if "meta.json" in archive.members:
            from .sal import SalCapture

            return SalCapture(archive, self._rate)
        if "header" in archive.members:
            from .dsl import DslCapture

            return DslCapture(archive, self._rate)
        return self._open_packed(archive)

    def _open_packed(self, archive: Archive) -> Capture:
        from .packed import capture_members, only_member

        names = capture_members(archive)
        if archive.truncated and not names:
            raise LedtraceError(
                "it is truncated or damaged, and the part that describes it is lost"
            )
        names = names or only_member(archive)
        if not names:
            raise LedtraceError(f"this ZIP file is not a capture and holds none; {foreign.KNOWN}")
        if channel_number(posixpath.basename(names[0])) is None:
            return self._open_inner(ZipMember(archive, names[0]))
        spool = self._spool()
        for name in names:
            spool.save(ZipMember(archive, name), posixpath.basename(name))
        return self._open_export(spool.folder)

    def _open_export(self, path: str) -> Capture:
        from .saleae_binary import BinaryExport

        return BinaryExport(path, self._rate)

    def _open_text(self, source: Source, head: bytes) -> Capture:
        from .textfile import TextFile

        if refusal := foreign.by_content(head):
            raise refusal
        text = TextFile(source)
        is_text = "\0" not in text.head[:1024]
        if is_text and re.search(_VCD_KEYWORD, text.head[:4096]):
            from .vcd.reader import VcdCapture

            return VcdCapture(text, self._rate)
        if is_text:
            from .csv.decimal_commas import with_whole_times
            from .csv.layout import find_layout
            from .csv.reader import CsvCapture

            text = with_whole_times(text)
            if layout := find_layout(text):
                return CsvCapture(text, layout, self._rate, self._level)
        hint = "" if is_text and not _is_binary(head) else ". For raw samples, give --raw"
        raise foreign.by_name(self._path) or LedtraceError(
            f"this is not a capture with logic levels in it; {foreign.KNOWN}{hint}"
        )


def _shows_its_format(head: bytes) -> bool:
    return bool(re.search(_ENOUGH_TEXT, head)) or _is_binary(head)


def _is_binary(head: bytes) -> bool:
    return bool(re.search(rb"[\0-\x08\x0e-\x19]|[^\r\n -~]{200}", head[:4096]))


def _remove(spools: list[Spool]) -> None:
    for spool in spools:
        spool.remove()
