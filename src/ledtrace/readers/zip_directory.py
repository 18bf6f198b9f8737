"""The directory at the end of a ZIP file, as PKWARE's APPNOTE.TXT lays it out in section 4.3.

Importing `zipfile` takes as long as decoding a short capture. So the plain kind of directory that
analyzers write is read here, and any other is left to `zipfile`.
"""

import struct
from typing import BinaryIO, NamedTuple

# The fields that are needed; "x" is a byte that is passed over.
_END = struct.Struct("<4s8xIIH")
_END_MAGIC = b"PK\x05\x06"
_ENTRY = struct.Struct("<4s2xBxHH4xIIIHHH8xI")
_ENTRY_MAGIC = b"PK\x01\x02"
_PLAIN_VERSION = 20  # that is needed to extract: 2.0 has deflate, and ZIP64 came later
_SEE_ZIP64 = 0xFFFFFFFF  # in place of a size or an offset that stands elsewhere


class Member(NamedTuple):
    """`offset` is that of its local header; `crc` is None where the sizes are not known."""

    name: str
    offset: int
    method: int
    flags: int
    packed: int
    size: int
    crc: int | None


def listed_members(file: BinaryIO) -> list[Member] | None:
    """None if the directory is missing or damaged."""
    return _plain_members(file) or _any_members(file)


def _plain_members(file: BinaryIO) -> list[Member] | None:
    """None if there is a comment, ZIP64, an unusual name or damage."""
    end = file.seek(0, 2) - _END.size
    if end < 0:
        return None
    file.seek(end)
    magic, size, start, comment_size = _END.unpack(file.read(_END.size))
    if magic != _END_MAGIC or comment_size or start + size != end:
        return None
    file.seek(start)
    members = []
    while file.tell() < end:
        member = _plain_entry(file)
        if member is None:
            return None
        members.append(member)
    return members if file.tell() == end else None


def _plain_entry(file: BinaryIO) -> Member | None:
    entry = file.read(_ENTRY.size)
    if len(entry) < _ENTRY.size or not entry.startswith(_ENTRY_MAGIC):
        return None
    _, version, *fields = _ENTRY.unpack(entry)
    flags, method, crc, packed, size, name_size, extra, comment, offset = fields
    name = file.read(name_size).decode("latin-1")
    file.seek(extra + comment, 1)
    is_plain_name = name.isascii() and name.isprintable() and "\\" not in name
    if not is_plain_name or version > _PLAIN_VERSION or _SEE_ZIP64 in (packed, size, offset):
        return None
    return Member(name, offset, method, flags, packed, size, crc)


def _any_members(file: BinaryIO) -> list[Member] | None:
    import zipfile

    try:
        with zipfile.ZipFile(file) as archive:
            entries = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError, struct.error):
        return None
    return [
        Member(
            entry.filename,
            entry.header_offset,
            entry.compress_type,
            entry.flag_bits,
            entry.compress_size,
            entry.file_size,
            entry.CRC,
        )
        for entry in entries
    ]
