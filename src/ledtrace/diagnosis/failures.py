"""The failed LED tests of a capture, gathered in a bounded amount of memory."""

from collections import defaultdict
from typing import NamedTuple

from ..core.cause import Doubt
from ..core.causes.shift_doubts import NO_WITNESS, SUPPLY
from ..core.events import Fault

# A board with more failed LEDs than this is scrap, and each one costs memory.
MOST_DETAILED = 4096


class Test(NamedTuple):
    """The test for one `kind` of fault, of one lane's LEDs in one row.

    `row` is None without address lines.
    """

    lane_index: int
    row: int | None
    kind: str


class Failed:
    """Masks of the LEDs that failed a test, in which bit n is place n of the chain.

    They did so for `certain`, or as a `suspect`, or `with_chip`: as did all others of their chip.
    """

    def __init__(self) -> None:
        self.certain = 0
        self.suspect = 0
        self.with_chip = 0

    @property
    def alone(self) -> int:
        return self.certain | self.suspect


class Sightings:
    """The times that an LED, or a lane's whole chips, failed one kind of test.

    `start` is the first one's tick, and `doubts` are the fewest that any of them had.
    """

    def __init__(self, first: Fault) -> None:
        self.start = first.start
        self.count = 0
        self.doubts: tuple[Doubt, ...] = _lasting_doubts(first)

    def add(self, fault: Fault, times: int) -> None:
        self.start = min(self.start, fault.start)
        self.count += times
        self.doubts = min(self.doubts, _lasting_doubts(fault), key=len)


def _lasting_doubts(fault: Fault) -> tuple[Doubt, ...]:
    """Whether working LEDs were read around it is judged again, by the whole capture."""
    return tuple(doubt for doubt in fault.doubts if doubt is not NO_WITNESS)


class Failures:
    """`of_leds` tells of the first LEDs that failed, by test and place; `further` of all others.

    `of_chips` tells of the chips that failed as a whole, by lane and kind.
    """

    def __init__(self, width: int) -> None:
        self.masks: dict[Test, Failed] = defaultdict(Failed)
        self.of_leds: dict[tuple[Test, int], Sightings] = {}
        self.further: Sightings | None = None
        self.of_chips: dict[tuple[int, str], Sightings] = {}
        self._width = width

    def add(self, fault: Fault, times: int) -> None:
        test = Test(fault.lane_index or 0, fault.row, fault.kind)
        place = fault.chip * self._width + fault.output
        failed = self.masks[test]
        if fault.lacks(SUPPLY[fault.kind]):
            failed.with_chip |= 1 << place
            self.of_chips.setdefault((test.lane_index, test.kind), Sightings(fault)).add(
                fault, times
            )
            return
        if _lasting_doubts(fault):
            failed.suspect |= 1 << place
        else:
            failed.certain |= 1 << place
        if (test, place) in self.of_leds or len(self.of_leds) < MOST_DETAILED:
            self.of_leds.setdefault((test, place), Sightings(fault)).add(fault, times)
        else:
            self.further = self.further or Sightings(fault)
            self.further.add(fault, times)
