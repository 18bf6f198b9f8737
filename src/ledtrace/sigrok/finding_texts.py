"""The annotation texts of a finding, and of the summary of all, from long to short."""

from collections import OrderedDict
from collections.abc import Sequence

from ..core.findings import Finding
from ..core.wording import plural

_MOST_NAMED = 6  # in a summary; more would not fit on a screen


def of_one(finding: Finding) -> "list[str]":
    """The cure is what a reader lacks, so it is kept for longer than the numbers."""
    first_step = finding.cure.split(". ")[0].rstrip(".") + "."
    texts = [
        "{}. Cure: {}".format(finding.message, finding.cure),
        "{}. Cure: {}".format(finding.brief, finding.cure),
        "{}. {}".format(finding.brief, first_step),
        finding.brief,
    ]
    if finding.fault:
        mark = "" if finding.fault.certain else "?"
        texts.append("OUT{} {}{}".format(finding.fault.output, finding.fault.kind, mark))
    else:
        texts.append(finding.cause.code)
    return _longest_first(texts + ["!"])


def of_all(findings: "Sequence[Finding]") -> "list[str]":
    if not findings:
        return ["No finding so far", "None"]
    if len(findings) == 1:
        return of_one(findings[0])
    briefs = [finding.brief for finding in findings]
    texts = [_first_of(briefs, most) for most in range(1, _MOST_NAMED + 1)]
    cures = OrderedDict.fromkeys(finding.cure for finding in findings[:_MOST_NAMED])
    texts.append("{}. Cure: {}".format(texts[-1], " ".join(cures)))
    return _longest_first(texts + [_headline(findings), plural(len(findings), "finding")])


def _headline(findings: "Sequence[Finding]") -> str:
    """As `check` has it, with the LEDs counted."""
    parts = [finding.brief for finding in findings if not finding.fault]
    certain = [finding.fault.certain for finding in findings if finding.fault]
    if False in certain:
        parts.insert(0, plural(certain.count(False), "suspect LED"))
    if True in certain:
        parts.insert(0, plural(certain.count(True), "faulty LED"))
    return _first_of(parts, _MOST_NAMED)


def _first_of(parts: "Sequence[str]", most: int) -> str:
    text = "; ".join(parts[:most])
    if len(parts) > most:
        text += "; and {} more".format(len(parts) - most)
    return text


def _longest_first(texts: "Sequence[str]") -> "list[str]":
    return sorted(set(texts), key=lambda text: (-len(text), text))
