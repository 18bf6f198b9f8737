"""One cause, one finding: what follows from a cause is taken into that cause's finding.

The table of causes says what `follows` from what. Say that CLK rings once, so that the burst has
a clock too many and its readback does not match. The `glitch` stands. The `bit-count` and the
`readback-mismatch` near it are taken in, and its finding ends "It may account for" them. A
`bit-count` ten latches later, or on another lane, stands by itself.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache

from ..core.cause import HARMLESS, Cause
from ..core.causes import leds
from ..core.causes.common import DATA_GAP, LEVEL, TIMING
from ..core.wording import plural
from .cases import Cases, Topic, lanes_of
from .finding import DEPENDS, Finding, listed

# These are told by more than the lines' levels, so they hold however wrongly those were read.
_NEVER_HIDDEN = (LEVEL, DATA_GAP)
_MOST_LEDS_NAMED = 3


@cache
def rank(cause: Cause) -> float:
    """Sorts each cause after all that can bring it about."""
    if cause.hides_all:
        return -1
    if cause is TIMING:  # each limit follows from causes of its own
        return float("inf")
    return 1 + max((rank(earlier) for earlier in cause.follows), default=0)


class Explanations:
    """Offer it causes in the order of their `rank`."""

    def __init__(self, lanes: int) -> None:
        self._lanes = lanes
        # For each lane, the causes seen, and the standing cause whose finding has each.
        self._roots: list[dict[Cause, Cause]] = [{} for _ in range(lanes)]
        self._warnings: dict[Cause, Counter[str]] = defaultdict(Counter)
        self._findings: dict[Cause, list[Finding]] = defaultdict(list)

    def stands(self, finding: Finding, lane_indexes: Iterable[int | None]) -> None:
        """Nothing explains it, so it may explain others on these lanes."""
        if finding.grade == DEPENDS:
            return
        for lane_index in lane_indexes:
            for lane in lanes_of(lane_index, self._lanes):
                self._roots[lane][finding.cause] = finding.cause

    def takes_warnings(self, topic: Topic, cases: Cases) -> bool:
        root = self._take(topic.cause, topic.follows, topic.lane_index, topic.near)
        if root:
            self._warnings[root][cases.first.code] += cases.cases
        return root is not None

    def takes_finding(self, finding: Finding) -> bool:
        """A doubt about an LED holds for as long as the chip layer says, so nearness is moot."""
        follows = [*finding.cause.follows]
        for doubt in finding.doubts:
            follows += doubt.follows
        root = self._take(finding.cause, follows, finding.lane_index, None)
        if root:
            self._findings[root].append(finding)
        return root is not None

    def with_consequences(self, finding: Finding) -> Finding:
        """Of several findings of one cause, the first gets them. What hides all lists nothing."""
        warnings = self._warnings.pop(finding.cause, Counter())
        parts = [plural(count, f"{code} warning") for code, count in warnings.items()]
        parts += _named(self._findings.pop(finding.cause, []))
        if not parts or finding.grade == HARMLESS or finding.cause.hides_all:
            return finding
        return finding._replace(message=f"{finding.message}. It may account for {listed(parts)}")

    def _take(
        self,
        cause: Cause,
        follows: Iterable[Cause],
        lane_index: int | None,
        near: frozenset[Cause] | None,
    ) -> Cause | None:
        """The standing cause that explains this one on each of its lanes, if there is one."""
        lanes = lanes_of(lane_index, self._lanes)
        roots = [self._root_on(lane, cause, set(follows), near) for lane in lanes]
        found = [root for root in roots if root]
        if len(found) < len(lanes):
            return None
        for lane, root in zip(lanes, found, strict=True):
            self._roots[lane].setdefault(cause, root)
        return found[0]

    def _root_on(
        self, lane: int, cause: Cause, follows: set[Cause], near: frozenset[Cause] | None
    ) -> Cause | None:
        for seen, root in self._roots[lane].items():
            if seen.hides_all and seen is not cause and cause not in _NEVER_HIDDEN:
                return root
            local = {each for each in (seen, root) if each.local}
            if seen in follows and (near is None or local <= near):
                return root
        return None


def _named(findings: list[Finding]) -> list[str]:
    """The findings that were taken in, in a few words."""
    names = []
    others = []
    for finding in findings:
        if finding.led:
            names.append(finding.led.name)
        elif finding.cause in leds.WHOLE_CHIP.values():
            others.append("whole chips that seem to fail")
        else:
            others.append(f"the finding {finding.code}")
    doubted = [f"the doubt about {listed(names, most=_MOST_LEDS_NAMED)}"] if names else []
    return doubted + list(dict.fromkeys(others))
