"""Findings about the bus: each cause once, with the warnings and suspects that follow from it."""

import re
from collections import Counter
from collections.abc import Iterable

from ..core.chips import Chip, OneWireChip
from ..core.timing import Limit, how_long
from ..core.wording import duration, plural
from ..engine.shift_pipeline import ShiftPipeline
from .causes import CAUSES, DOUBT, HARMLESS, entry, explains
from .facts import Facts
from .finding import DEPENDS, Finding, any_of, listed
from .warned import Cases, Key

# A warning says what was seen, and then what to do about it.
_END_OF_WHAT_WAS_SEEN = re.compile(
    r"\. [A-Z]|[:;] (?:sample|check) (?![^(]*\))|; in the order sent"
)


class _Group:
    """The cases of one cause, by the limit that they broke if any, and what follows from them."""

    def __init__(self) -> None:
        self.parts: dict[Limit | None, Cases] = {}
        self.consequences: Counter[str] = Counter()
        self.suspects: list[Finding] = []


class BusFindings:
    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._groups: dict[str, _Group] = {}
        self._roots: dict[str, str] = {}  # the group in which each topic's cases went
        order = list(CAUSES)
        found = [(key._replace(topic=self._refined(key.topic)), x) for key, x in facts.warned]
        for key, cases in sorted(found, key=lambda item: order.index(entry(item[0].topic))):
            self._add(key, cases)

    def _refined(self, topic: str) -> str:
        """Only the whole capture shows that a line is upside down, or that no clock was lost."""
        facts, pipeline = self._facts, self._facts.decoding.pipeline
        if topic == "idle-high" and not facts.frame_sizes:
            return "idle-high inverted"
        if topic == "readback-mismatch" and isinstance(pipeline, ShiftPipeline):
            if any(chain.record.length.sdo_inverted for chain in pipeline.chains):
                return "readback-mismatch inverted"
        if topic == "sample-rate" and isinstance(pipeline, ShiftPipeline):
            if not any(explains(topic, code) for code in facts.warned.by_code):
                return "sample-rate harmless"
        return topic

    def _add(self, key: Key, cases: Cases) -> None:
        own = entry(key.topic)
        for cause, root in self._roots.items():
            near = all(x in key.near or not CAUSES[x].local for x in (cause, root))
            if near and explains(cause, key.topic) and self._grade(root) != DEPENDS:
                self._groups[root].consequences[cases.first.code] += cases.cases
                self._roots.setdefault(own, root)
                return
        parts = self._groups.setdefault(own, _Group()).parts
        parts[key.limit] = cases.plus(parts.get(key.limit))
        self._roots[own] = own

    def explain(self, suspect: Finding, reason: str) -> bool:
        """Take in a suspect, if a cause here is why it is one."""
        for cause, root in self._roots.items():
            if any(doubt in reason for doubt in CAUSES[cause].doubts):
                if self._grade(root) != DEPENDS:
                    self._groups[root].suspects.append(suspect)
                    return True
        return False

    def _wrong_on(self, topic: str) -> list[Chip]:
        """The candidates on which a cause is a mistake."""
        facts, parts = self._facts, self._groups[topic].parts
        chips = [chip for chip in facts.candidates if CAUSES[topic].on(chip)]
        if facts.named:
            return facts.candidates
        if topic == "timing":
            return [chip for chip in chips if self._broken(chip, parts)]
        if topic == "level":
            return [x for x in chips if x.input_high >= facts.decoding.settings.chip.input_high]
        if topic == "long-low" and (timebase := facts.decoding.capture.timebase):
            low_us = timebase.ns(parts[None].first.end - parts[None].first.start) / 1000
            return [chip for chip in chips if low_us < getattr(chip, "reset_us", 0)] or chips
        if topic == "bit-count":
            return [chip for chip in chips if not _fits(chip, facts.frame_sizes)] or chips
        return chips

    def _broken(self, chip: Chip, parts: dict[Limit | None, Cases]) -> list[Cases]:
        own = set(map(limit_key, chip.limits))
        return [cases for limit, cases in parts.items() if limit and limit_key(limit) in own]

    def _grade(self, topic: str) -> str:
        if len(self._wrong_on(topic)) == len(self._facts.candidates):
            return CAUSES[topic].grade
        return DOUBT if CAUSES[topic].suspicious else DEPENDS

    def findings(self) -> list[Finding]:
        return [self._finding(topic) for topic in self._groups if self._wrong_on(topic)]

    def _finding(self, topic: str) -> Finding:
        facts, group, chips = self._facts, self._groups[topic], self._wrong_on(topic)
        parts, cure = list(group.parts.values()), CAUSES[topic].cure
        if topic == "timing":  # of several chips, the one that comes nearest to taking it
            each = (self._broken(chip, group.parts) for chip in chips)
            parts = min(each, key=lambda broken: sum(cases.cases for cases in broken))
            message, cure = _timing(parts)
        else:
            message = self._message(topic, parts[0])
        if lanes := sorted({lane for cases in parts for lane in cases.lanes if lane}):
            message = f"on lane{'s' * (len(lanes) > 1)} {listed(lanes)}, {message}"
        if len(chips) < len(facts.candidates):
            message = f"on the {any_of(chips)} only: {message}"
        message = message[0].upper() + message[1:]
        if CAUSES[topic].grade != HARMLESS and (follows := _consequences(group)):
            message += f". It may account for {follows}"
        first = min((cases.first for cases in parts), key=lambda warning: warning.start)
        count, grade = sum(cases.cases for cases in parts), self._grade(topic)
        return Finding(first.code, grade, message, cure, count, first.start, first.time, topic)

    def _message(self, topic: str, cases: Cases) -> str:
        timebase = self._facts.decoding.capture.timebase
        seen = CAUSES[topic].message or _END_OF_WHAT_WAS_SEEN.split(cases.first.message)[0]
        if topic == "ghosting" and cases.longest > cases.first.end - cases.first.start:
            return f"{seen}, and later for up to {how_long(timebase, cases.longest)}"
        return seen


def limit_key(limit: Limit) -> tuple[object, ...]:
    """Chips share a limit if these are the same."""
    return limit.name, limit.min_ns, limit.max_ns


def _fits(chip: Chip, frame_sizes: set[int]) -> bool:
    return isinstance(chip, OneWireChip) and all(
        size % chip.pixel_bits == chip.gain_bits for size in frame_sizes
    )


def _timing(parts: Iterable[Cases]) -> tuple[str, str]:
    broken = [(cases.limit, cases.worst_ns) for cases in parts if cases.limit]
    lines = [
        f"{limit.name}: worst {duration(worst)}, the datasheet wants {limit.wanted()}"
        for limit, worst in broken
    ]
    causes = "; ".join(dict.fromkeys(limit.cause for limit, _ in broken))
    return "; ".join(lines), f"{CAUSES['timing'].cure} Likely cause: {causes}."


def _consequences(group: _Group) -> str:
    parts = [plural(count, f"{code} warning") for code, count in group.consequences.items()]
    leds = [found.message.split(" (")[0] for found in group.suspects if found.code == "suspect"]
    parts += [f"the doubt about {listed(leds, most=3)}"] if leds else []
    parts += ["whole chips that seem to fail"] if len(leds) < len(group.suspects) else []
    return listed(parts)
