"""Capture readers. A file's format is told by its content, never by its name."""

import os
import stat

from ..core.errors import LedtraceError
from .archive import MAGIC as ZIP_MAGIC
from .archive import Archive
from .capture import Capture
from .rates import parse_rate
from .saleae_binary import MAGIC as SALEAE_MAGIC
from .saleae_binary import BinaryExport, channel_files
from .sr import SrCapture

_KNOWN = "ledtrace reads .sr, .sal, Logic 2 binary exports, CSV and VCD"


def open_capture(path: str, samplerate: str | float | None = None) -> Capture:
    """`samplerate` stands in for a rate that the file lacks, or overrides the one it has."""
    capture = _open(path, None if samplerate is None else parse_rate(samplerate))
    if not capture.channels:
        raise LedtraceError("it has no logic channels")
    return capture


def _open(path: str, rate: int | None) -> Capture:
    mode = os.stat(path).st_mode
    if stat.S_ISDIR(mode):
        if not channel_files(path):
            raise LedtraceError(f"this folder holds no capture; {_KNOWN}")
        return BinaryExport(path, rate)
    if not stat.S_ISREG(mode):
        raise LedtraceError("it is not a regular file; save the capture to one first")
    with open(path, "rb") as file:
        head = file.read(8)
    if not head:
        raise LedtraceError("the file is empty")
    if head == SALEAE_MAGIC:
        return BinaryExport(path, rate)
    if head.startswith(ZIP_MAGIC):
        return _open_archive(Archive(path), rate)
    return _open_text(path, rate)


def _open_archive(archive: Archive, rate: int | None) -> Capture:
    if "metadata" in archive.members:
        return SrCapture(archive, rate)
    if "meta.json" in archive.members:
        from .sal import SalCapture

        return SalCapture(archive, rate)
    if archive.truncated:
        raise LedtraceError("it is truncated or damaged, and the part that describes it is lost")
    if "[Content_Types].xml" in archive.members or "content.xml" in archive.members:
        raise LedtraceError("this is an office document; use the CSV that the analyzer exported")
    raise LedtraceError(f"this ZIP file is not a capture; {_KNOWN}")


def _open_text(path: str, rate: int | None) -> Capture:
    from . import csv, csv_layout, textfile, vcd

    text = textfile.TextFile(path)
    if "\0" not in text.head[:1024]:
        if vcd.KEYWORD.search(text.head[:4096]):
            return vcd.VcdCapture(text, rate)
        if layout := csv_layout.find_layout(text):
            return csv.CsvCapture(text, layout, rate)
    raise LedtraceError(f"this is not a capture with logic levels in it; {_KNOWN}")
