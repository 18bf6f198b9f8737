"""What discovery is told, and what it answers."""

from collections.abc import Collection
from typing import NamedTuple

from ..stretch import Wiring


class Brief(NamedTuple):
    """What is known beforehand.

    known     The roles that have their lines.
    word      The fewest bits that firmware sends at a time.
    clocks    The lines to try as CLK, if not all.
    rows      Lines that are named as rows, and get no other role.
    strict    Nobody says that this is a shift bus, so the signals must prove it.
    complete  The capture has no more signal than this.
    """

    known: Wiring
    word: int
    negate: Collection[str] = ()
    clocks: Collection[int] = ()
    rows: Collection[int] = ()
    strict: bool = False
    complete: bool = True


class Discovered(NamedTuple):
    """`doing` says what each role's line does. `undecided` are optional roles with their rivals."""

    wiring: Wiring
    doing: dict[str, list[str]]
    undecided: Wiring


class Question(Exception):
    """The signals do not settle a `role`. `places` are its candidates, if it has any."""

    def __init__(self, role: str, places: Collection[int] = (), why: str = "") -> None:
        self.role = role
        self.places = sorted(places)
        self.why = why
