"""PNG files from arrays."""

import base64
import struct
import zlib

import numpy as np

from ..diagnosis.light.strips import Colours

_COLOUR_TYPES = {3: 2, 4: 6}


def png(image: Colours) -> bytes:
    """`image` is lines by columns by RGB or RGBA."""

    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    height, width, channels = image.shape
    lines = np.zeros((height, 1 + width * channels), np.uint8)
    lines[:, 1:] = image.reshape(height, -1)
    header = struct.pack(">IIBBBBB", width, height, 8, _COLOUR_TYPES[channels], 0, 0, 0)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(lines.data), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks))


def data_uri(image: Colours) -> str:
    return "data:image/png;base64," + base64.b64encode(png(image)).decode()
