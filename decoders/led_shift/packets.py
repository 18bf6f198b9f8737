"""The packets for the stacked decoder.

It runs faster on many latches in a row than on one between every few hundred waits. So they are
saved up where nobody can tell: when sigrok-cli reads a file, prints nothing of this decoder, and
is sure to give the end of the data.
"""

import os

from .sigrok.plugin import Plugin
from .sigrok.program import prints_after_teardown, sigrok_cli_option

_MOST_SAVED_UP = 256


class Packets:
    def __init__(self, plugin: Plugin) -> None:
        reads_a_file = os.path.isfile(sigrok_cli_option("-i", "--input-file"))
        self._saves_up = reads_a_file and not plugin.wanted.classes and prints_after_teardown()
        self._plugin = plugin
        self._saved = []  # type: list[tuple[int, int, list[object]]]

    def send(self, start: int, end: int, kind: str, *values: object) -> None:
        self._saved.append((start, end, [kind, list(values)]))
        if not self._saves_up or len(self._saved) == _MOST_SAVED_UP:
            self.flush()

    def flush(self) -> None:
        plugin = self._plugin
        for start, end, packet in self._saved:
            plugin.put(start, end, plugin.out_python, packet)
        self._saved = []
