"""Which columns of a CSV table are channels, of what kind, and under what names."""

import re
from collections import Counter
from typing import NamedTuple

from ..capture import Channel
from .table import NUMBER, TIME_UNIT, Table, level_of, number_of

_VOLTS = re.compile(r"\s*(?:[\[(](?:Unit: )?|\bin |^|(?<=^CH\d))(m?)(?:V|Volts?|V DC)[\])]?$", re.I)
_VECTOR = re.compile(r"(.*?) ?\[([0-9]{1,4}):([0-9]{1,4})\]")
_POD = re.compile(r"D([0-9]{1,2})-D([0-9]{1,2})")
_RADIXES = {"hex": 16, "binary": 2, "octal": 8, "unsigned": 10, "signed": 10}
_WIDEST = 48
ILA_COLUMNS = ("sample in buffer", "sample in window", "trigger", "gap")


class Column(NamedTuple):
    """A channel's cells count so many `volts`, or are numbers in `radix`, or else are levels."""

    place: int
    volts: float = 0
    radix: int = 0
    bit: int = 0


class Columns:
    """Goes by the header, the text `above` it, and the first cells.

    `count` is the number of channels that sigrok-cli lists in a comment, if there is one.
    """

    def __init__(self, table: Table, above: str) -> None:
        self._table = table
        self._uses = Counter(table.titles)
        # Keysight leaves the cells empty until its record starts.
        self.width = table.width if table.width > 1 else max(len(table.units), 1)
        listed = re.search(r"Channels\s\((\d{1,4})/\d+\):(.*)", above, re.I)
        names = re.split("[,;\t|]", listed[2]) if listed else []
        self._listed = [name.strip().strip('"').strip() for name in names]
        self.count = int(listed[1]) if listed else None
        self.from_ila = table.title(0).lower() == ILA_COLUMNS[0]
        self.from_sigrok = bool(listed) or "logic" in table.units
        self._from_waveforms = "digilent waveforms" in above.lower()
        self._shifts_analog = "libsigrok 0.5" in above or "logic" in table.units

    def channels(self, time: int | None) -> tuple[list[Channel], list[Column], list[str]]:
        """The channels beside the column `time`, the column of each, and notes."""
        places = [place for place in range(self.width) if place != time and self._offers(place)]
        if self.count is not None:  # one more is the trigger
            places = places[: self.count] if len(places) - self.count in (0, 1) else []
        named = self._named(places)
        logic = [(name, column) for name, column in named if not column.volts]
        notes = []
        if self._shifts_analog and 0 < len(logic) < len(named):
            named = logic
            notes.append(
                "its analog columns are left out, since sigrok-cli shifts them against the "
                "logic ones; use the .sr file for them"
            )
        return _numbered([name for name, _ in named]), [column for _, column in named], notes

    def _offers(self, place: int) -> bool:
        """False for columns that look like channels but are none."""
        title, unit = self._table.title(place).lower(), self._table.unit(place).lower()
        if self.from_ila:
            return not (place < len(ILA_COLUMNS) and title == ILA_COLUMNS[place])
        return unit != "trigger" and not TIME_UNIT.fullmatch(unit)

    def _named(self, places: list[int]) -> list[tuple[str, Column]]:
        counts = {place: Counter(self._table.cells(place)) for place in places}
        has_logic = any(
            {level_of(cell) for cell in cells} <= {0, 1, -1}
            and any(level_of(cell) == 1 or cell == "0" for cell in cells)
            and not self._volts(place)
            for place, cells in counts.items()
        )
        named = []
        for index, place in enumerate(places):
            if (bits := self._bus(place)) is not None:
                named += bits
            elif column := self._column(place, counts[place], has_logic):
                named.append((self._name(index, column), column))
        return named

    def _volts(self, place: int) -> float:
        unit = _VOLTS.search(self._table.unit(place)) or _VOLTS.search(self._table.title(place))
        return 0 if not unit else 1e-3 if unit[1] else 1

    def _column(self, place: int, cells: Counter[str], has_logic: bool) -> Column | None:
        numbers = [cell for cell in cells.elements() if NUMBER.fullmatch(cell)]
        others = [number_of(cell) for cell in numbers if level_of(cell) is None]
        if self._volts(place):
            return Column(place, self._volts(place)) if numbers or self._table.width == 1 else None
        if self._from_waveforms and (others or any(cell[:1] in ("X", "h") for cell in cells)):
            return None  # a bus
        if 2 * len(numbers) >= cells.total():
            if len(others) > 1 and not all(map(float.is_integer, others)):
                return Column(place, 1)
            # Beside no logic channel, "0.000" is volts at rest, and 0 and 5 are ideal volts.
            ideal = len(others) > 1 and set(others) in ({3}, {5})
            if not has_logic and (ideal or not any(map(str.isdecimal, cells))):
                return Column(place, 1)
        # A column of levels with a bad cell is still a channel, so that the cell is reported.
        levels = sum(count for cell, count in cells.items() if level_of(cell) is not None)
        return Column(place) if 2 * levels >= cells.total() or self.count else None

    def _bus(self, place: int) -> list[tuple[str, Column]] | None:
        """The bits of an ILA's vector, or of an oscilloscope's digital pod."""
        title = self._table.title(place)
        if pod := _POD.fullmatch(title):
            low, high = sorted((int(pod[1]), int(pod[2])))
            names, radix = [f"D{n}" for n in range(low, high + 1)], 10
        elif self.from_ila and (vector := _VECTOR.fullmatch(title)) and vector[2] != vector[3]:
            left, right = int(vector[2]), int(vector[3])
            step = 1 if left > right else -1
            names = [f"{vector[1]}[{n}]" for n in range(right, left + step, step)]
            radix = self._radix(place, len(names))
        else:
            return None
        usable = radix and len(names) <= _WIDEST
        return [(name, Column(place, 0, radix, bit)) for bit, name in enumerate(names) if usable]

    def _radix(self, place: int, bits: int) -> int:
        """0 if it cannot be told. Vivado's older versions write no row of radixes."""
        if self._table.units:
            return _RADIXES.get(self._table.unit(place).lower(), 0)
        cells = self._table.cells(place)
        if all(len(cell) == bits and not cell.strip("01") for cell in cells):
            return 2
        return 16 if bits < 4 or re.search("[a-fA-F]", "".join(cells)) else 0

    def _name(self, index: int, column: Column) -> str:
        title = self._table.title(column.place)
        if column.volts:
            if self._table.units and re.search(r"[0-9][.,][0-9]|:", title):
                title = ""  # a setting stands above the units
            title = _VOLTS.sub("", title) if self._uses[title] == 1 else ""
        if title and title.lower() != "logic":
            return title
        if index < len(self._listed):
            return self._listed[index]
        return f"CH{index + 1}" if column.volts else f"D{index}"


def _numbered(names: list[str]) -> list[Channel]:
    """Saleae exports only the channels chosen, so "Channel 3" is index 3 wherever it stands."""
    matches = [re.fullmatch(r"(?:channel|ch|d) ?([0-9]{1,6})", name, re.I) for name in names]
    numbers = [int(match[1]) for match in matches if match]
    if len(set(numbers)) < len(names):
        numbers = list(range(len(names)))
    return [Channel(name, number) for name, number in zip(names, numbers, strict=True)]
