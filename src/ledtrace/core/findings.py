"""Findings for the plugins: each LED and each cause once, as soon as it is known.

`check` sees the whole capture before it speaks. A plugin cannot wait for that, so it uses the same
table of causes on what it has seen so far. What follows from an earlier finding is left out: after
a spike on CLK, neither the miscounted burst nor the LEDs that then seem open get a finding.
"""

from collections import OrderedDict, namedtuple
from collections.abc import Iterable, Mapping, Sequence

from .cause import HARMLESS, Cause, reasons
from .causes import leds
from .causes.common import TIMING
from .causes.one_wire import MISSING_GAIN
from .causes.shift_doubts import LENGTH_UNPROVED, NO_WITNESS, SDO_LOW, SUPPLY, TOGETHER
from .events import DecodeWarning, Event, Fault, Frame, Latch
from .wording import capitalised, led, plural

# A local cause brings others about for so many latches or frames: its own, and its readback's.
_NEAR = 2
_OF_AN_OUTAGE = (TOGETHER, NO_WITNESS, SDO_LOW)

# start, end  Where it was first known.
# brief       A few words that say what is wrong.
# message     What was seen, with no full stop.
# follows     The causes that can account for it.
# fault       The event, if it is about one LED.
Finding = namedtuple("Finding", "cause start end brief message cure follows fault")


class Findings:
    """`standing` has each finding by its subject, until something later accounts for it."""

    def __init__(self) -> None:
        self.standing = OrderedDict()  # type: OrderedDict[object, Finding]
        self._latches = 0
        self._seen = {}  # type: dict[Cause, int]  # the count of latches when each was last seen
        self._found_at = {}  # type: dict[object, int]  # likewise, when each subject was found
        self._new = []  # type: list[Finding]

    def add(self, events: "Sequence[Event]") -> "list[Finding]":
        """Return the new findings among these events, in order of time."""
        warnings, faults = [], []
        for event in events:
            if isinstance(event, (Latch, Frame)):
                self._latches += 1
            elif isinstance(event, Fault):
                faults.append(event)
            elif isinstance(event, DecodeWarning) and event.cause.grade != HARMLESS:
                warnings.append(event)
        for warning in warnings:
            self._seen[warning.cause] = self._latches
        for warning in warnings:
            self._add_warning(warning)
        if faults:
            self._add_faults(faults)
        new, self._new = self._new, []
        return sorted(new, key=lambda finding: finding.start)

    def withdraw(self, cause: Cause) -> None:
        """What came later has disproved it."""
        self.standing.pop(cause, None)

    def _add_warning(self, warning: DecodeWarning) -> None:
        cause = warning.cause
        if cause is TIMING:
            self._add_breaches(warning)
        elif self._is_new(cause, cause.follows):
            self._stand(cause, _finding(cause, warning.start, warning.end, warning.numbers))

    def _add_breaches(self, warning: DecodeWarning) -> None:
        """Each limit that is broken is a finding of its own."""
        for breach in warning.numbers["breaches"]:  # type: ignore[attr-defined]
            limit = breach.limit
            if self._is_new(limit.name, limit.follows):
                found = _finding(TIMING, breach.start, breach.end, {"breaches": [breach]})
                brief = capitalised(limit.name) + " is out of spec"
                self._stand(limit.name, found._replace(brief=brief, follows=limit.follows))

    def _add_faults(self, faults: "Sequence[Fault]") -> None:
        """LEDs that fail together are one finding."""
        on_whole_chips = [fault for fault in faults if fault.lacks(SUPPLY[fault.kind])]
        others = [fault for fault in faults if not fault.lacks(SUPPLY[fault.kind])]
        together = [fault for fault in others if any(map(fault.lacks, _OF_AN_OUTAGE))]
        if on_whole_chips:
            self._add_group(_of_whole_chips(on_whole_chips), on_whole_chips[0])
        if len(together) > 1 or (together and leds.OUTAGE in self.standing):
            self._add_group(_of_an_outage(together), together[0])
            others = [fault for fault in others if not any(map(fault.lacks, _OF_AN_OUTAGE))]
        for fault in others:
            self._add_led(fault)

    def _add_group(self, finding: Finding, first: Fault) -> None:
        if self._is_new(finding.cause, _explanations(first)):
            self._stand(finding.cause, finding)

    def _add_led(self, fault: Fault) -> None:
        subject = (fault.chip, fault.output, fault.kind, fault.row)
        known = self.standing.get(subject)
        if fault.certain and not (known and known.fault.certain):
            self._found_at.pop(subject, None)  # it was at most a suspect, so this is news
        if self._is_new(subject, _explanations(fault)):
            self._stand(subject, _of_an_led(fault))

    def _is_new(self, subject: object, follows: "Iterable[Cause]") -> bool:
        """Whether it has not been said, and nothing that has been seen accounts for it."""
        if subject in self._found_at:
            return False
        if any(seen.hides_all and seen is not subject for seen in self._seen):
            return False
        return not any(self._is_near(x, self._seen[x]) for x in follows if x in self._seen)

    def _is_near(self, cause: Cause, latches: int) -> bool:
        """Whether a cause can reach between now and that count of latches."""
        return not cause.local or self._latches - latches <= _NEAR

    def _stand(self, subject: object, finding: Finding) -> None:
        if not finding.fault:
            self._take_in(finding.cause)
        self.standing[subject] = finding
        self._found_at[subject] = self._seen[finding.cause] = self._latches
        self._new.append(finding)

    def _take_in(self, cause: Cause) -> None:
        """Drop the earlier findings that a new cause accounts for."""
        for subject, finding in list(self.standing.items()):
            follows = cause in finding.follows and self._is_near(cause, self._found_at[subject])
            if follows or cause.hides_all:
                del self.standing[subject]


def _finding(cause: Cause, start: int, end: int, numbers: "Mapping[str, object]") -> Finding:
    brief = capitalised(few_words(cause))
    message = "{} ({})".format(capitalised(cause.seen(numbers)), cause.code)
    return Finding(cause, start, end, brief, message, cause.cure, cause.follows, None)


def _of_an_led(fault: Fault) -> Finding:
    name = led(fault.chip, fault.output, fault.kind, fault.row)
    if fault.certain:
        cause = leds.FAULT[fault.kind]
        brief, message, cure = name, name, cause.cure
    else:
        cause = leds.SUSPECT
        brief, message = name + "?", "Suspect: " + name
        cure = "{}: {}.".format(cause.cure, reasons(fault.doubts))
    return Finding(cause, fault.start, fault.end, brief, message, cure, _explanations(fault), fault)


def _of_whole_chips(faults: "Sequence[Fault]") -> Finding:
    first = faults[0]
    places = sorted({fault.chip for fault in faults})
    chips = "chip " if len(places) == 1 else "chips "
    chips += ", ".join(map(str, places))
    suspected = "the supply"
    if first.lacks(LENGTH_UNPROVED):
        suspected += " or a wrong chain length"
    numbers = {"chips": chips, "suspected": suspected}
    found = _finding(leds.WHOLE_CHIP[first.kind], first.start, faults[-1].end, numbers)
    return found._replace(brief="Check the LED supply: all of {} {}".format(chips, first.kind))


def _of_an_outage(faults: "Sequence[Fault]") -> Finding:
    numbers = {
        "leds": plural(len(faults), "LED"),
        "reads": faults[0].kind,
        "since": "here",
        "until": "",
        "suspected": "the supply, the power or SDO",
    }
    return _finding(leds.OUTAGE, faults[0].start, faults[-1].end, numbers)


def few_words(cause: Cause) -> str:
    """A plugin starts out set to the SM16813PH, so there a missing gain word is mostly that."""
    if cause is MISSING_GAIN:
        return cause.title + " (a WS2812B? Set chip)"
    return cause.title


def _explanations(fault: Fault) -> "list[Cause]":
    return [cause for doubt in fault.doubts for cause in doubt.follows]
