"""A PNG reader for 8-bit RGB, RGBA and palettes, sharing no code with the writer under test."""

import struct
import zlib

import numpy as np


def _predicted(kind, left, above, corner):
    if kind < 4:
        return (0, left, above, (left + above) // 2)[kind]
    return min(left, above, corner, key=lambda value: abs(left + above - corner - value))


def read_png(data):
    assert data[:8] == b"\x89PNG\r\n\x1a\n"
    chunks, at = {}, 8
    while at < len(data):
        (size,) = struct.unpack_from(">I", data, at)
        body = data[at + 4 : at + 8 + size]
        assert struct.unpack_from(">I", data, at + 8 + size) == (zlib.crc32(body),)
        chunks[body[:4]] = chunks.get(body[:4], b"") + body[4:]
        at += 12 + size
    width, height, depth, colour = struct.unpack_from(">IIBB", chunks[b"IHDR"])
    assert depth == 8 and b"IEND" in chunks
    size = {2: 3, 3: 1, 6: 4}[colour]
    lines = np.frombuffer(zlib.decompress(chunks[b"IDAT"]), np.uint8).reshape(height, -1)
    image = np.pad(lines[:, 1:].astype(int), ((1, 0), (size, 0)))
    for y in np.flatnonzero(lines[:, 0]) + 1:
        for x in range(size, image.shape[1]):
            near = image[y, x - size], image[y - 1, x], image[y - 1, x - size]
            image[y, x] = (image[y, x] + _predicted(lines[y - 1, 0], *near)) % 256
    if colour == 3:
        return np.frombuffer(chunks[b"PLTE"], np.uint8).reshape(-1, 3)[image[1:, 1:]].astype(int)
    return image[1:, size:].reshape(height, width, size)
