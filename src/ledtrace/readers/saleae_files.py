"""What tells the files of Logic 2's binary export. `saleae_binary` reads them."""

import os
import re

MAGIC = b"<SALEAE>"


def channel_number(name: str) -> int | None:
    """Of the file of this name, if it is a channel's."""
    found = re.fullmatch(r"digital_([0-9]{1,6})\.bin", name, re.IGNORECASE)
    return int(found[1]) if found else None


def channel_files(folder: str) -> dict[int, str]:
    numbered = [(channel_number(name), os.path.join(folder, name)) for name in os.listdir(folder)]
    return dict(sorted((number, path) for number, path in numbered if number is not None))
