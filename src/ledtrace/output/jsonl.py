"""JSON Lines: one object for each event."""

import json

from ..core.events import Event, Fault, Frame, Latch, Readback
from .writer import Writer

_encode = json.JSONEncoder(check_circular=False).encode
_CONSTANTS = {None: "null", True: "true", False: "false", "low": '"low"', "high": '"high"'}
_PLAIN_LATCH = len(vars(Latch(0, [], 0, None))) + 2  # with `file` and `time`, and no extras


class JsonlWriter(Writer):
    def body(self, events: list[Event]) -> str:
        """The bulk of events are spelt out by hand, at a third of the encoder's time."""
        file, constant = _encode(self.decoding.path), _CONSTANTS
        lines = []
        for e in events:
            if e.time is None:
                lines.append(_encode(e.as_dict()) + "\n")
            elif type(e) is Latch and len(e.__dict__) == _PLAIN_LATCH and None not in e.words:
                lines.append(
                    f'{{"type": "latch", "file": {file}, "start": {e.start}, "end": {e.end}, '
                    f'"time": {e.time!r}, "words": {e.words}, "clocks": {e.clocks}, '
                    f'"le_clocks": {e.le_clocks}, "oe": {constant[e.oe]}, '
                    f'"certain": {constant[e.certain]}}}\n'
                )
            elif type(e) is Readback and None not in e.words:
                lines.append(
                    f'{{"type": "readback", "file": {file}, "start": {e.start}, "end": {e.end}, '
                    f'"time": {e.time!r}, "words": {e.words}, '
                    f'"detection": {constant[e.detection]}}}\n'
                )
            elif type(e) is Fault and e.certain:
                lines.append(
                    f'{{"type": "fault", "file": {file}, "start": {e.start}, "end": {e.end}, '
                    f'"time": {e.time!r}, "chip": {e.chip}, "output": {e.output}, '
                    f'"kind": "{e.kind}", "certain": true}}\n'
                )
            elif type(e) is Frame and e.pixels and e.gain is None and e.first_chip == 0:
                pixels = '", "'.join(e.pixels)
                lines.append(
                    f'{{"type": "frame", "file": {file}, "start": {e.start}, "end": {e.end}, '
                    f'"time": {e.time!r}, "pixels": ["{pixels}"], "bits": {e.bits}, "gain": null, '
                    f'"current_ma": null, "complete": {constant[e.complete]}, "first_chip": 0}}\n'
                )
            else:
                lines.append(_encode(e.as_dict()) + "\n")
        return "".join(lines)
