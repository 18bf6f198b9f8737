"""All of a capture's findings that no other explains, in the order in which to cure them."""

from collections.abc import Iterator

from ..core.cause import FAIL
from ..core.causes import leds as led_causes
from ..core.causes import shift
from ..core.causes.disturbance import CLK_STOPS, DISTURBANCE
from ..core.shift.length import least_sent
from . import areas, rivals
from .bus_findings import bus_finding, warnings_by_cause
from .explaining import Explanations, rank
from .facts import Facts
from .finding import Finding
from .led_findings import led_findings, outage_findings
from .leds import LedMap

# The signal, its edges, its bits, the light and SDO. Any other code comes before these.
_CURE_IN_ORDER = (
    *("no-data", "level", "glitch", "sample-rate", "spi-mode", "early-latch", "data-gap"),
    *("mode-every-latch", "extra-clocks", "idle-high", "long-low", "timing"),
    *("ambiguous-bit", "ambiguous-edge", "bit-count", "chain-length", "missing-gain"),
    *("oe-never-low", "current-range", "ghosting", "sdo-stuck", "readback-mismatch", "cut-off"),
)
# The bursts of an early latch differ in length, but it is told by signs that noise gives only by
# chance. It is real if one burst in so many shows them.
_EARLY_ONE_IN = 2
_BYTE = 8
# These take in broken rules, which may be so many that no burst is usual.
_OF_NOISE = (shift.LE_FLOATS, shift.GLITCH, led_causes.MISSED_CLOCKS, DISTURBANCE)


def standing_findings(facts: Facts, leds: LedMap | None) -> list[Finding]:
    """Of LEDs, then of the bus, and suspects last."""
    stated = areas.findings(facts)
    if facts.line_noise.clk_stopped is not None:
        stated.append(facts.finding(CLK_STOPS, facts.line_noise.clk_stopped))
    of_leds = []
    if leds and facts.results:
        stated += outage_findings(facts, leds)
        of_leds = led_findings(facts, facts.results.failures, leds)
    findings = _unexplained(facts, stated, of_leds)
    is_at_stake = any(x.cause.grade == FAIL or x.cause in _OF_NOISE for x in findings)
    if is_at_stake and not _model_fits(facts):
        findings = _unexplained(facts, [_not_this_bus(facts), *stated], of_leds)
    elif rival := rivals.rival_reading(facts, findings):
        findings = _unexplained(facts, [rival, *stated], of_leds)
    return findings


def _model_fits(facts: Facts) -> bool:
    """On one wire, `one_wire.findings` has seen to that."""
    if not facts.shift_records:
        return True
    if facts.warned.count(shift.EARLY_LATCH) * _EARLY_ONE_IN >= facts.bursts.total:
        return True
    record = facts.shift_records[0]
    if not facts.named:
        return not facts.bursts.are_irregular(_BYTE, record.length.proved)
    byte = least_sent(record.width)
    return not facts.bursts.are_irregular(byte, record.length.proved, record.width)


def _not_this_bus(facts: Facts) -> Finding:
    bursts = facts.bursts
    lengths = [shape.clocks for shape in bursts.by_shape]
    least, most = min(lengths), max(lengths)
    cause = led_causes.NO_STEADY_BURST
    return facts.finding(cause, bursts.first_start, bursts.total, least=least, most=most)


def _unexplained(facts: Facts, stated: list[Finding], of_leds: list[Finding]) -> list[Finding]:
    """`stated` are the findings that come of the whole capture, and not of warnings."""
    explanations = Explanations(len(facts.lanes))
    of_bus = sorted(_each_cure_once(_of_bus(facts, stated, explanations)), key=_order_of_cure)
    of_leds = [finding for finding in of_leds if not explanations.takes_finding(finding)]
    suspects = [finding for finding in of_leds if finding.cause is led_causes.SUSPECT]
    others = [finding for finding in of_leds if finding.cause is not led_causes.SUSPECT]
    return [explanations.with_consequences(finding) for finding in others + of_bus + suspects]


def _of_bus(facts: Facts, stated: list[Finding], explanations: Explanations) -> Iterator[Finding]:
    warned = warnings_by_cause(facts)
    causes = dict.fromkeys([*(finding.cause for finding in stated), *warned])
    for cause in sorted(causes, key=rank):
        for finding in stated:
            if finding.cause is cause and not explanations.takes_finding(finding):
                explanations.stands(finding, [finding.lane_index])
                yield finding
        warnings = [x for x in warned.get(cause, []) if not explanations.takes_warnings(*x)]
        if warnings and (found := bus_finding(facts, cause, warnings)):
            explanations.stands(found, [topic.lane_index for topic, _ in warnings])
            yield found


def _each_cure_once(findings: Iterator[Finding]) -> list[Finding]:
    """Rows that differ only in their words, as a cut start and a cut end do, are one finding."""
    found: dict[object, Finding] = {}
    for finding in findings:
        key = (finding.code, finding.grade, finding.cure, finding.subject)
        if other := found.get(key):
            first = min(other, finding, key=lambda each: each.start)
            finding = first._replace(count=other.count + finding.count)
        found[key] = finding
    return list(found.values())


def _order_of_cure(finding: Finding) -> int:
    return _CURE_IN_ORDER.index(finding.code) if finding.code in _CURE_IN_ORDER else -1
