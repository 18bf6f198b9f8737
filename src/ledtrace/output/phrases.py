"""A capture's facts in words, for the text summary, `check` and the report alike."""

from collections.abc import Iterable

from ..core.cause import UNCHECKED
from ..core.causes.leds import FAULT, SUSPECT
from ..core.events import Event
from ..core.settings import OneWireSettings
from ..core.timing import Timebase
from ..core.wording import frequency, plural
from ..diagnosis import one_wire, panel_findings
from ..diagnosis.facts import Facts
from ..diagnosis.finding import Finding

_TRAFFIC = {"latch": "latch", "readback": "readback", "mode": "mode switch", "frame": "frame"}


def when(moment: Event | Finding) -> str:
    if moment.time is None:
        return f"sample {moment.start}"
    return f"{moment.time * 1000:.6f} ms"


def time_in_page(timebase: Timebase | None, ticks: float) -> str:
    """For the report's axes and cells, where a count of samples has no commas."""
    return timebase.text(ticks) if timebase else f"{ticks:.0f} samples"


def at_rate(timebase: Timebase | None) -> str:
    """A simulator's times are exact, so it has no sample rate to tell."""
    return f" at {frequency(timebase.rate)}" if timebase and timebase.slack else ""


def traffic(facts: Facts) -> str:
    counts, lanes = facts.counts, len(facts.lanes)
    parts = [plural(counts[kind], noun) for kind, noun in _TRAFFIC.items() if counts[kind]]
    if facts.chips:
        chain = ("chain of at least " if facts.shows_no_length else "chain of ") + _chain(facts)
        parts.append(chain if lanes == 1 else f"{lanes} lanes, the longest a {chain}")
    if facts.current_ma:
        parts.append(f"about {facts.current_ma:g} mA an output")
    return ", ".join(parts) or "no traffic"


def _chain(facts: Facts) -> str:
    """Where several chips fit, the count of chips depends on which."""
    settings = facts.decoding.settings
    if len(facts.candidates) == 1:
        return plural(facts.chips, "chip")
    if isinstance(settings, OneWireSettings):
        return one_wire.chain_words(facts)
    bits = facts.chips * settings.width
    ways = [f"{plural(bits // x, 'chip')} of {x}" for x in facts.widths if bits % x == 0]
    return f"{' or '.join(ways)} outputs" if ways else plural(bits, "bit")


def scan_lines(facts: Facts) -> list[str]:
    """The row driver, scan ratio and refresh rate, where there are rows."""
    return panel_findings.scan_lines(facts)


def grouped(findings: Iterable[Finding]) -> list[list[Finding]]:
    """Findings that share their cure, such as all open LEDs, so that it is said once."""
    groups: dict[tuple[str, str], list[Finding]] = {}
    for finding in findings:
        groups.setdefault((finding.code, finding.cure), []).append(finding)
    return list(groups.values())


def finding_line(finding: Finding) -> str:
    times = f"{plural(finding.count, 'time')}, first at {when(finding)}"
    if finding.cause in FAULT.values():
        return f"{finding.message}: seen {times}"
    if finding.cause is SUSPECT:
        return f"{finding.message}: seen {times}; not certain"
    has_no_time = finding.time is None and finding.start == 0
    if has_no_time or finding.grade == UNCHECKED:  # it is about the whole capture
        return f"{finding.message} ({finding.code})"
    return f"{finding.message} ({finding.code}: {times})"
