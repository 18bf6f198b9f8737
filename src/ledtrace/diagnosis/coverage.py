"""What a capture was checked for. A pass needs this positive evidence, and covers no more."""

from ..core.causes.shift import tests_leds
from ..core.chips import Chip
from ..core.timing import Limit
from ..core.wording import plural
from .facts import Facts
from .finding import listed
from .leds import STATES


class Coverage:
    """`counts` has the LEDs in each state. Of their `total`, so many were `tested` and read back.

    `traffic` counts the latches or frames. `all_test` says that every chip that fits has an LED
    test.
    """

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.leds = facts.leds
        self.counts = self.leds.counts() if self.leds else dict.fromkeys(STATES, 0)
        self.total = sum(self.counts.values()) - self.counts["unused"]
        self.tested = self.total - self.counts["untested"]
        self.traffic = facts.counts["latch"] + facts.counts["frame"]
        self.all_test = all(tests_leds(chip) for chip in facts.candidates)

    def judges(self, limit: Limit) -> bool:
        """Whether the capture could have shown this limit to be broken."""
        timebase = self.facts.timebase
        if not (timebase and self.traffic):
            return False
        if limit.measure == "oe-low" and "oe" not in self.facts.decoding.wiring:
            return False
        return limit.max_ns is not None or limit.checkable(timebase)

    def covers(self, chip: Chip) -> bool:
        """Whether such a chip passes, if nothing is found."""
        if tests_leds(chip):
            return self.tested > 0
        return any(self.judges(limit) for limit in chip.limits)

    def is_enough(self) -> bool:
        """For a pass, whichever chip it is. None of the rules is for chips with a memory."""
        if self.facts.decoding.survey.own_memory:
            return False
        return all(self.covers(chip) for chip in self.facts.candidates)

    def leaves_leds_untested(self) -> bool:
        return not (self.all_test and 0 < self.tested == self.total)

    def headline(self) -> str:
        """For a capture in which nothing is found."""
        if not self.traffic:
            return "nothing was latched"
        if self.facts.decoding.survey.own_memory:
            return "chips with their own memory, for which there are no rules to check"
        if self.all_test and not self.tested:
            return "no LED test was read back"
        if self.all_test and self.tested == self.total:
            return f"no faulty LED among all {self.total:,}"
        if self.all_test:
            return f"no faulty LED among those tested, {self.tested:,} of {self.total:,}"
        if self.is_enough():
            return "no broken rule seen"
        if any(self.covers(chip) for chip in self.facts.candidates):
            return "nothing wrong seen, but a pass needs --chip"
        return "nothing wrong seen, but no LED test or timing limit could be judged"

    def checked(self) -> list[str]:
        counts = self.facts.counts
        parts = []
        if self.tested and self.all_test:
            parts.append(f"{self.tested:,} of {plural(self.total, 'LED')}")
        if self.traffic:
            noun = "latch" if counts["latch"] else "frame"
            parts.append("the bits of " + plural(self.traffic, noun))
        if counts["readback"]:
            parts.append("SDO against SDI")
        parts += self._limits_checked()
        return [f"{listed(parts)}."] if parts else []

    def _limits_checked(self) -> list[str]:
        chips = self.facts.candidates
        judged = min(len([x for x in chip.limits if self.judges(x)]) for chip in chips)
        if not judged:
            return []
        if len(chips) == 1:
            return [f"{judged} of {plural(len(chips[0].limits), 'timing limit')}"]
        return [plural(judged, "timing limit")]
