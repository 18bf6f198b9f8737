"""Pictures for the page, small whatever the capture."""

import base64
import struct
import zlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Colours = NDArray[np.uint8]

COLUMNS = 1000
MOST_ROWS = 128


def _png(image: Colours) -> bytes:
    """`image` is rows by columns by RGBA."""

    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    height, width, _ = image.shape
    rows = np.insert(image.reshape(height, -1), 0, 0, axis=1)
    header = chunk(b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0))
    data = chunk(b"IDAT" + zlib.compress(rows.tobytes()))
    return b"\x89PNG\r\n\x1a\n" + header + data + chunk(b"IEND")


def over_time(states: Sequence[tuple[int, Colours]], end: int) -> str:
    """A data URI of what was showing at each moment. A state is a tick and an RGBA for each row."""
    height = max(len(colours) for _, colours in states)
    palette = np.zeros((len(states) + 1, height, 4), np.uint8)
    for index, (_, colours) in enumerate(states):
        palette[index + 1, : len(colours)] = colours
    moments = np.linspace(0, end, COLUMNS + 1)[1:]
    showing = np.searchsorted([tick for tick, _ in states], moments, "right")
    image = palette[showing].transpose(1, 0, 2)
    return "data:image/png;base64," + base64.b64encode(_png(image)).decode()
