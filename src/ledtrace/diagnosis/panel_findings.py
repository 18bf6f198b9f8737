"""What a diagnosis says of a board's rows: their driver, their scan, and what is amiss."""

from ..core.causes.panel import ROW_OVERSTAYS, SLOW_REFRESH, STUCK_ROW_LINE
from ..core.rows import BINARY, SELECT, describe_driver
from ..core.wording import frequency, plural
from .facts import Facts
from .finding import Finding, listed
from .light.row_lines import RowLines

# Flicker is plain to see below about 50 Hz. A board that follows the mains stays clear of this.
_SLOWEST_REFRESH_HZ = 45
# Rows that each stay for longer than this are meant to be seen one by one, as in a test pattern.
_LONGEST_TURN_SECONDS = 0.2

OWN_MEMORY = (
    "These chips have their own PWM memory, as the ICN2053 and FM6373 do: they store a frame, and "
    "show it apart from the data. Their words and commands are given, and their rows, burst "
    "lengths and light are not judged."
)


def findings(facts: Facts) -> list[Finding]:
    if not _has_rows(facts):
        return []
    return _stuck_lines(facts) + _overstays(facts) + _slow_refresh(facts)


def advice(facts: Facts) -> list[str]:
    """A last row line that is still may be dead, or only unused."""
    driver, scan = facts.decoding.rows.driver, facts.panel.scan()
    if not (driver and scan):
        return []
    lines = RowLines(facts.decoding)
    unused = [lines.names[line] for line in lines.unused()]
    if not unused or lines.stuck():
        return []
    still, them = listed(unused), "them" if len(unused) > 1 else "it"
    board = f"A board of {scan.rows} rows"
    if driver.kind != SELECT:
        board = f"A 1/{scan.rows}-scan board, such as a panel of {2 * scan.rows} rows,"
    return [
        f"{still} never moved. {board} does not use {still}. If yours has more rows, some are "
        f"never lit: check the wire, and that the firmware drives {them}."
    ]


def unchecked(facts: Facts) -> list[str]:
    if facts.decoding.survey.own_memory:
        return [OWN_MEMORY]
    driver = facts.decoding.rows.driver
    if driver and driver.register and driver.register.data is None:
        return [
            "No row is known: the rows' shift register was not seen to take in its 1. Its data "
            "line must be among the row lines, as in --map row=A+C."
        ]
    return []


def scan_lines(facts: Facts) -> list[str]:
    """The scan ratio and refresh rate, and the row driver."""
    driver = facts.decoding.rows.driver
    if not (driver and _has_rows(facts)):
        return []
    lines = RowLines(facts.decoding)
    sentences = [_scan_sentence(facts, is_whole=not lines.stuck())]
    if driver.proved or driver.kind != BINARY:
        sentences.append(f"The rows are chosen by {describe_driver(driver, lines.names)}.")
    return sentences


def _has_rows(facts: Facts) -> bool:
    return "row" in facts.decoding.wiring and not facts.decoding.survey.own_memory


def _scan_sentence(facts: Facts, is_whole: bool) -> str:
    scan, timebase = facts.panel.scan(), facts.timebase
    if not scan:
        return "The rows were not seen to repeat, so the refresh rate is unknown."
    rate = f"every {scan.ticks:.0f} samples"
    if timebase:
        rate = f"at {frequency(timebase.rate / scan.ticks)}"
    if not is_whole:
        return f"With a row line stuck, {scan.rows} rows are seen, refreshed {rate}."
    return f"1/{scan.rows} scan, refreshed {rate}."


def _stuck_lines(facts: Facts) -> list[Finding]:
    lines = RowLines(facts.decoding)
    moving = [lines.names[line] for line in lines.scanning]
    others = listed(moving) + (" are" if len(moving) > 1 else " is") if moving else ""
    found = []
    for line in lines.stuck():
        name, level = lines.names[line], "high" if lines.levels[line] else "low"
        found.append(
            facts.finding(STUCK_ROW_LINE, 0, subject=line, line=name, level=level, others=others)
        )
    return found


def _overstays(facts: Facts) -> list[Finding]:
    """Without OE, a pause may be a dark one. Select lines show that by themselves."""
    driver, timebase = facts.decoding.rows.driver, facts.timebase
    sees_darkness = "oe" in facts.decoding.wiring or (driver and driver.kind == SELECT)
    count, firsts = facts.panel.overstays.found()
    if not (count and sees_darkness and timebase and facts.panel.scan()):
        return []
    cases = [
        f"row {x.row} for {timebase.text(x.lit - x.usual)} too long at {timebase.text(x.start)}"
        for x in firsts
    ]
    if count > len(firsts):
        cases.append(f"and {plural(count - len(firsts), 'more time')}")
    return [facts.finding(ROW_OVERSTAYS, firsts[0].start, count, rows=", ".join(cases))]


def _slow_refresh(facts: Facts) -> list[Finding]:
    """An LED test that switches modes goes through the rows at leisure, and is no display."""
    scan, timebase = facts.panel.scan(), facts.timebase
    if not (scan and timebase) or facts.counts["mode"]:
        return []
    hertz = timebase.rate / scan.ticks
    turn_seconds = 1 / hertz / len(scan.order)
    if hertz >= _SLOWEST_REFRESH_HZ or turn_seconds > _LONGEST_TURN_SECONDS:
        return []
    return [facts.finding(SLOW_REFRESH, scan.start, rows=scan.rows, rate=frequency(hertz))]
