"""What the user says of the wiring, with --map and --negate."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..core.chips import ONE_WIRE_CHIPS, SHIFT_CHIPS, Chip
from .names import RoleMap, Wanted, parse_map, parse_negate
from .result import Survey
from .stretch import Wiring

ANY_SHIFT, ANY_ONE_WIRE = SHIFT_CHIPS[0], ONE_WIRE_CHIPS[0]  # all of a bus have the same roles


def roles_of(chip: Chip) -> tuple[str, ...]:
    return chip.roles + chip.optional_roles


class Request(NamedTuple):
    """`roles` has None for a role that is to be left out.

    With `every_strip`, several strips that have no names are all meant, and not one of them.
    """

    roles: RoleMap
    negate: frozenset[str]
    every_strip: bool = False

    @classmethod
    def of(
        cls,
        chip: Chip | None,
        roles: Mapping[str, Wanted] | str | None = None,
        negate: Iterable[str] | str | None = None,
    ) -> "Request":
        """Check the roles against a chip; with none, against the bus that they are of."""
        if chip:
            known = roles_of(chip)
            given = parse_map(roles or {}, chip.id, known, chip.roles)
            return cls(given, parse_negate(negate or (), chip.id, known))
        known = roles_of(ANY_SHIFT) + roles_of(ANY_ONE_WIRE)
        given = parse_map(roles or {}, "a bus", known, ())
        is_one_wire = bool(set(given) & set(roles_of(ANY_ONE_WIRE)))
        like = ANY_ONE_WIRE if is_one_wire else ANY_SHIFT
        given = parse_map(given, f"the {like.bus} bus", roles_of(like), like.roles)
        return cls(given, parse_negate(negate or (), "a bus", known))

    @property
    def mapped(self) -> frozenset[str]:
        return frozenset(role for role, wanted in self.roles.items() if wanted is not None)

    @property
    def left_out(self) -> frozenset[str]:
        return frozenset(self.roles) - self.mapped

    def survey(self, bus: str, wiring: Wiring) -> Survey:
        """That of a bus of which only the wiring is known yet."""
        return Survey(bus, wiring, self.negate, self.mapped, self.left_out, self.reasons(wiring))

    def reasons(self, wiring: Wiring) -> dict[int, str]:
        """Why each line has its role, if not from the signals."""
        reasons: dict[int, str] = {}
        for role, lines in wiring.items():
            how = "by --map" if role in self.mapped else "by its name"
            reasons |= dict.fromkeys(lines, f"{role}, {how}")
        return reasons

    def suits(self, chip: Chip) -> bool:
        """Whether the map is for this chip's bus."""
        return set(self.roles) <= set(roles_of(chip))
