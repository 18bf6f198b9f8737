"""ZIP members and gzip files as streams, also from an archive that has lost its end."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

from ..core.errors import LedtraceError
from .capture import MAX_METADATA, excerpt
from .zip_directory import Member, listed_members

try:  # about three times as fast as zlib, but not built for every machine
    from isal import isal_zlib as zlib
except ImportError:
    import zlib  # type: ignore[no-redef]

MAGIC = b"PK\x03\x04"
BLOCK = 1 << 20
_READ = 1 << 20
_HEADER = struct.Struct("<4sHHHHHIIIHH")
_SIZES_FOLLOW = 8
_STORED, _DEFLATED = 0, 8  # methods


class Archive:
    """`truncated` says that the directory is missing, so later members may be too."""

    def __init__(self, path: str) -> None:
        self.path = path
        with open(path, "rb") as file:
            members = listed_members(file)
            self.truncated = members is None
            if members is None:
                members = list(_walk(file))
        self.members = {member.name: member for member in members}

    def read(self, name: str) -> bytes:
        """The whole of a member that describes the capture."""
        data = bytearray()
        for block in self.stream(name):
            data += block
            if len(data) > MAX_METADATA:
                raise LedtraceError(f"its {name} is over the limit of {MAX_METADATA >> 20} MiB")
        return bytes(data)

    def check_whole(self) -> None:
        """To be called once all that could be read has been."""
        if self.truncated:
            raise LedtraceError("it is truncated: the ZIP directory at its end is missing")

    def stream(self, name: str, most: int = BLOCK) -> Iterator[bytes]:
        """Blocks of up to `most` bytes, BLOCK or more. Damage raises after those before it."""
        member = self.members[name]
        if member.flags & 1 or member.method not in (_STORED, _DEFLATED):
            raise LedtraceError(f"{excerpt(name)} is encrypted, or packed other than by deflate")
        crc = size = 0
        with open(self.path, "rb") as file:
            if not 0 <= member.offset < file.seek(0, 2) or not _local_header(file, member.offset):
                raise LedtraceError(f"it is damaged: {excerpt(name)} is not where it should be")
            blocks = _pieces(file, member.packed)
            try:
                for block in _inflate(blocks, most) if member.method else blocks:
                    crc = zlib.crc32(block, crc)
                    size += len(block)
                    yield block
            except zlib.error:  # type: ignore[misc]
                raise LedtraceError(f"it is damaged inside {excerpt(name)}") from None
        if member.crc is not None and (crc, size) != (member.crc, member.size):
            if size < member.size and self.truncated:
                raise LedtraceError(f"it is truncated inside {excerpt(name)}")
            raise LedtraceError(
                f"it is damaged: {excerpt(name)} fails its checksum, so its events may be wrong"
            )


def gunzip(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Blocks of at most BLOCK bytes. A gzip file may be several joined, and padded with zeros."""
    inflater = zlib.decompressobj(31)
    try:
        for piece in pieces:
            while not inflater.eof or (piece := piece.lstrip(b"\0")):
                if inflater.eof:
                    inflater = zlib.decompressobj(31)
                if block := inflater.decompress(piece, BLOCK):
                    yield block
                elif not inflater.eof:
                    break
                piece = inflater.unused_data if inflater.eof else inflater.unconsumed_tail
    except zlib.error:  # type: ignore[misc]
        raise LedtraceError("it is damaged: its gzip data cannot be unpacked") from None
    if not inflater.eof:
        raise LedtraceError("it is truncated: its gzip data has no end")


def _pieces(file: BinaryIO, size: int) -> Iterator[bytes]:
    while size > 0 and (piece := file.read(min(size, _READ))):
        size -= len(piece)
        yield piece


def _inflate(pieces: Iterator[bytes], most: int) -> Iterator[bytes]:
    inflater = zlib.decompressobj(-15)
    for piece in pieces:
        while not inflater.eof and (block := inflater.decompress(piece, most)):
            yield block
            piece = inflater.unconsumed_tail
        if inflater.eof:
            return


def _local_header(file: BinaryIO, offset: int) -> Member | None:
    """Read the header at `offset`, and leave the file at the member's data."""
    file.seek(offset)
    header = file.read(_HEADER.size)
    if len(header) < _HEADER.size or not header.startswith(MAGIC):
        return None
    _, _, flags, method, _, _, crc, packed, size, name_size, extra_size = _HEADER.unpack(header)
    name = file.read(name_size).decode("utf-8", "replace")
    extra = file.read(extra_size)
    if packed == 0xFFFFFFFF and extra[:2] == b"\x01\x00" and len(extra) >= 20:
        size, packed = struct.unpack_from("<QQ", extra, 4)
    if flags & _SIZES_FOLLOW:
        return Member(name, offset, method, flags, 1 << 62, 0, None)
    return Member(name, offset, method, flags, packed, size, crc)


def _walk(file: BinaryIO) -> Iterator[Member]:
    offset, end = 0, file.seek(0, 2)
    while offset < end and (member := _local_header(file, offset)):
        yield member
        offset = file.tell() + member.packed
