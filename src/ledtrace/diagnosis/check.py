"""Checking a capture, whose chip need not be known.

It is then decoded once, as a stand-in that has the limits of every chip that fits. The findings
say which of those chips each mistake is one on.
"""

from collections.abc import Callable, Mapping
from copy import copy
from textwrap import shorten
from typing import TYPE_CHECKING, Any

from ..core.chips import CHIPS, ONE_WIRE_CHIPS, SHIFT_CHIPS, Chip, OneWireChip, ShiftChip, find_chip
from ..core.errors import LedtraceError
from ..engine.decoding import Decoding, Job, blaming
from ..readers.capture import Capture
from ..survey.names import map_value
from .bus_findings import limit_key
from .causes import tests_leds
from .facts import Facts
from .finding import Diagnosis, Finding
from .verdict import diagnose

if TYPE_CHECKING:
    from .identity.identity import Identity

_LONGEST_REASON = 400
_OF_ONE_CHIP = ("width", "rext", "assume_commands", "gain_clocks", "gain_bit", "order")
_OF_SOME_CHIPS = {name for chip in CHIPS for name in chip.options}


class Checker:
    """Checked options, to be applied to any number of captures."""

    def __init__(self, chip: str | None, options: Mapping[str, Any]) -> None:
        self._named = chip is not None
        self._options = {k: v for k, v in options.items() if v is not None and v is not False}
        if chip is not None:
            self._job = Job.of(chip, **self._options)
            return
        for name in _OF_ONE_CHIP:
            if name in self._options:
                raise LedtraceError(f"--{name.replace('_', '-')} needs --chip")
        for each in (SHIFT_CHIPS[0], ONE_WIRE_CHIPS[0]):
            self._job = self._job_for(each, map=None, negate=None)

    def _job_for(self, chip: Chip, **changes: Any) -> Job:  # noqa: ANN401
        """A folder may hold both buses, so each chip takes the options that it has."""
        options = self._options.items()
        taken = {k: v for k, v in options if k in chip.options or k not in _OF_SOME_CHIPS}
        return Job.of(chip.id, **taken | changes)

    def open(self, path: str) -> Capture:
        return self._job.open(path)

    def begin(
        self, path: str, capture: Capture, tell: Callable[[str], object]
    ) -> Facts | Diagnosis:
        """What is to be examined; or the diagnosis already, if there is no LED bus."""
        if self._named:
            return Facts(Decoding(path, self._job, tell, capture))
        from .identity.identify import identify

        with blaming(path):
            found = identify(capture, self._options.get("map"), self._options.get("negate"))
            if not found.bus:
                for note in capture.notes:
                    tell(f"{path}: {note}")
                return _no_bus(path, found.why_not or "")
            job, candidates = self._stand_in(capture, found)
        return Facts(Decoding(path, job, tell, capture), candidates)

    def _stand_in(self, capture: Capture, found: "Identity") -> tuple[Job, list[Chip]]:
        assert found.fallback
        chip: Chip = find_chip(found.fallback[0])
        needs = found.fallback[1]
        fits: list[Chip] = [find_chip(name) for name in found.candidates]
        fits = fits or [x for x in CHIPS if x.bus == found.bus]
        if chips := self._options.get("chips"):
            if "width" in needs and found.bits in (8 * chips, 16 * chips):
                needs = {"width": found.bits // chips}
            fits = _of_length(fits, chips, found.bits, needs.get("width"))
            chip, needs = (chip, needs) if chip in fits else (fits[0], {})
        elif tests_leds(chip) and not found.chips:
            # A length that is proved in steps of 16 bits may have a rival 8 bits away.
            chip = min(filter(tests_leds, fits), key=lambda each: _bits_of(1, each))
        roles: dict[str, str | None] = dict.fromkeys(chip.optional_roles)
        roles |= {role: map_value(capture, lines) for role, lines in found.wiring.items()}
        job = self._job_for(chip, map=roles, **needs)
        job.settings.chip = stand_in = copy(job.settings.chip)
        stand_in.limits = tuple({limit_key(x): x for each in fits for x in each.limits}.values())
        stand_in.input_high = min((x.input_high for x in fits if x.input_high), default=0)
        return job, fits

    def diagnosis(self, path: str, tell: Callable[[str], object]) -> Diagnosis:
        facts = self.begin(path, self.open(path), tell)
        return facts if isinstance(facts, Diagnosis) else diagnose(facts, examine(facts))


def examine(facts: Facts, after_each: Callable[[], object] = lambda: None) -> str | None:
    """Decode the capture. Return why it was cut short, if it was; raise if nothing came of it."""
    try:
        for items in facts.decoding.runs(facts.watch):
            facts.add(items)
            after_each()
    except LedtraceError as error:
        if not facts.counts:
            raise
        return str(error)
    return None


def _bits_of(chips: int, chip: Chip, width: object = None) -> int:
    """Of a whole chain. `width` is for the chip that may have any."""
    if isinstance(chip, OneWireChip):
        return chips * chip.pixel_bits + chip.gain_bits
    assert isinstance(chip, ShiftChip)
    return chips * (width if isinstance(width, int) and "width" in chip.options else chip.width)


def _of_length(fits: list[Chip], chips: int, bits: int, width: object) -> list[Chip]:
    """A count of chips says nothing of the chain, unless the signal shows how wide they are."""
    if len({_bits_of(chips, chip, width) for chip in fits}) == 1:
        return fits
    if fits := [chip for chip in fits if _bits_of(chips, chip, width) == bits]:
        return fits
    raise LedtraceError(f"the signal does not show what {chips} chips they are: give --chip too")


def _no_bus(path: str, why_not: str) -> Diagnosis:
    why = shorten(why_not.split(" (channels: ")[0], _LONGEST_REASON)
    cure = (
        "Probe CLK, SDI and LE, or DIN, while the firmware sends. If they are in this capture, "
        "name them with --map and the chip with --chip; ledtrace info lists the channels."
    )
    found = Finding("no-bus", "unchecked", why[0].upper() + why[1:], cure, 1, 0, None)
    return Diagnosis(path, "unchecked", "no LED bus was recognised", [found], [], [], [], True)
