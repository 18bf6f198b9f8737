"""A capture's facts in words, for the text summary, `check` and the report alike."""

from collections.abc import Iterable

from ..core.events import Event
from ..core.settings import OneWireSettings
from ..core.timing import Timebase
from ..core.wording import frequency, hex_words, plural
from ..diagnosis.commands import Command
from ..diagnosis.facts import Facts
from ..diagnosis.finding import Finding

_TRAFFIC = {"latch": "latch", "readback": "readback", "mode": "mode switch", "frame": "frame"}


def when(moment: Event | Finding) -> str:
    return _at(moment.time, moment.start)


def _at(seconds: float | None, tick: int) -> str:
    return f"sample {tick}" if seconds is None else f"{seconds * 1000:.6f} ms"


def how_long(timebase: Timebase | None, ticks: float) -> str:
    return timebase.text(ticks) if timebase else f"{ticks:.0f} samples"


def traffic(facts: Facts) -> str:
    counts, lanes = facts.counts, len(facts.decoding.lanes())
    parts = [plural(counts[kind], noun) for kind, noun in _TRAFFIC.items() if counts[kind]]
    if facts.chips:
        chain = "chain of " + _chain(facts)
        parts.append(chain if lanes == 1 else f"{lanes} lanes, the longest a {chain}")
    parts += [f"about {facts.current_ma:g} mA an output"] if facts.current_ma else []
    return ", ".join(parts) or "no traffic"


def _chain(facts: Facts) -> str:
    """Where several chips fit, the count of chips depends on which."""
    settings = facts.decoding.settings
    if len(facts.candidates) == 1:
        return plural(facts.chips, "chip")
    if isinstance(settings, OneWireSettings):
        return f"{plural(facts.chips, 'chip')} of {settings.pixel_bits} bits"
    bits = facts.chips * settings.width
    ways = [f"{plural(bits // x, 'chip')} of {x}" for x in facts.widths if bits % x == 0]
    return f"{' or '.join(ways)} outputs" if ways else plural(bits, "bit")


def scan_lines(facts: Facts) -> list[str]:
    """The scan ratio and refresh rate, where there are address lines."""
    if "row" not in facts.decoding.wiring:
        return []
    scan, timebase = facts.scan_watch.scan(), facts.decoding.capture.timebase
    if not scan:
        return ["The rows were not seen to repeat, so the refresh rate is unknown."]
    rate = f"at {frequency(timebase.rate / scan.ticks)}" if timebase else None
    return [f"1/{scan.rows} scan, refreshed {rate or 'every ' + how_long(None, scan.ticks)}."]


def command_lines(facts: Facts) -> list[str]:
    """A heading, and a line for each count of clocks under LE; or nothing, if LE held none."""
    if not (facts.commands and any(facts.commands.by_clocks)):
        return []
    commands = sorted(facts.commands.by_clocks.items(), key=lambda item: -item[1].count)
    lanes = facts.decoding.lanes()
    lines = ["By clocks under LE" + (f" (the words are {lanes[0]}'s):" if lanes[1:] else ":")]
    for clocks, command in commands:
        first = _at(facts.seconds(command.start), command.start)
        line = f"{plural(clocks, 'clock')}: {plural(command.count, 'time')}, first at {first}"
        is_data = command is commands[0][1] and command.more
        lines.append(line if is_data else f"{line}: {_writes(facts, command)}")
    if facts.commands.others:
        lines.append(f"other counts: {plural(facts.commands.others, 'time')}")
    return lines


def _writes(facts: Facts, command: Command) -> str:
    width, texts = getattr(facts.decoding.settings, "width", 0), []
    for words in command.writes:
        rest = " in every chip" if len(words) == 1 else " ..."
        texts.append((hex_words(words, width) or "no data") + rest * (0 < len(words) < facts.chips))
    return "; ".join(texts + ["and others"] * command.more)


def grouped(findings: Iterable[Finding]) -> list[list[Finding]]:
    """Findings that share their cure, such as all open LEDs, so that it is said once."""
    groups: dict[tuple[str, str], list[Finding]] = {}
    for found in findings:
        groups.setdefault((found.code, found.cure), []).append(found)
    return list(groups.values())


def finding_line(found: Finding) -> str:
    times = f"{plural(found.count, 'time')}, first at {when(found)}"
    if found.code in ("fault", "suspect"):
        return f"{found.message}: seen {times}" + "; not certain" * (found.code == "suspect")
    if found.code == "no-bus":
        return found.message
    return f"{found.message} ({found.code}: {times})"
