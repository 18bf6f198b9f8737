"""CSV: one row for each event, with the same columns for every chip."""

import csv
import io
from collections.abc import Sequence
from functools import cached_property

from ..core.events import Event, Latch, Readback
from ..core.settings import ShiftSettings
from ..core.wording import hex_words
from ..engine.run import Run, expand
from .safe import cell, in_ascii
from .writer import Writer

COLUMNS = (
    "type,file,start,end,time,words,clocks,le_clocks,oe,mode,method,detection,chip,output,kind,"
    "certain,reason,pixels,bits,gain_r,gain_g,gain_b,gain_reserved,current_ma_r,current_ma_g,"
    "current_ma_b,complete,first_chip,code,message,count,assumed_command,gain_percent,current_ma,"
    "lane,row,harmless,gain_w,gain_y,gain_standby"
)
_SENTENCES = ("reason", "message")


class CsvWriter(Writer):
    preamble = COLUMNS + "\n"

    def body(self, items: Sequence[Event | Run]) -> str:
        text = io.StringIO()
        writer = csv.DictWriter(
            text, COLUMNS.split(","), extrasaction="ignore", lineterminator="\n"
        )
        writer.writerows(map(self._row, expand(items)))
        return text.getvalue()

    @cached_property
    def _channel_names(self) -> list[str]:
        return [channel.name for channel in self.decoding.capture.channels]

    def _row(self, event: Event) -> dict[str, object]:
        row: dict[str, object] = {}
        for name, value in event.as_dict().items():
            if isinstance(value, dict):
                row |= {f"{name}_{key}": part for key, part in value.items()}
            elif isinstance(value, list):
                row[name] = " ".join("?" if part is None else str(part) for part in value)
            else:
                row[name] = str(value).lower() if isinstance(value, bool) else value
        row["file"], row["lane"] = cell(event.file), cell(event.lane or "")
        for column in _SENTENCES:
            if sentence := row.get(column):
                row[column] = cell(in_ascii(str(sentence), self._channel_names))
        settings = self.decoding.settings
        if isinstance(event, Latch | Readback) and isinstance(settings, ShiftSettings):
            row["words"] = hex_words(event.words, settings.width)
        return row
