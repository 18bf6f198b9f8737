"""Differences in how a shift bus is driven: its latches, chain, rows and clock."""

from collections import Counter

from ...core.rows import driver_name
from ...core.wording import frequency, plural
from ..light.scan import Scan
from .result import Comparison, Range
from .side import Side
from .traffic import Clock

# Two units' oscillators, or one bit-banged loop with other data, differ by less than this share.
_RATE_LEEWAY = 0.05
# A refresh also waits for whatever else the firmware does.
_REFRESH_LEEWAY = 0.15
# The two ways to phase a clock are half a period apart. Bit-banged loops differ by less than this.
_PHASE_LEEWAY = 0.3
_AT_THE_RISE = 0.125  # of a period, to either side
_RARE = 0.1  # a count that is so seldom sent is a slip, and not the sender's way


def compare_latches(a: Side, b: Side, result: Comparison) -> None:
    if usual := _usual_counts(a.traffic.under_le, b.traffic.under_le):
        in_a, in_b = usual
        message = f"A latches its data with {plural(in_a, 'clock')} under LE, and B with {in_b}"
        result.add("le-clocks", in_a != in_b, in_a, in_b, message)


def compare_chain(a: Side, b: Side, result: Comparison) -> None:
    """SDO's delay tells of the board, and the bursts of the firmware."""
    length_a, length_b = a.facts.shift_records[0].length, b.facts.shift_records[0].length
    if length_a.proved and length_b.proved:
        in_a, in_b = length_a.sdo_delay, length_b.sdo_delay
        message = f"By SDO's delay, A's chain holds {plural(in_a, 'bit')} and B's {in_b:,}"
        result.add("chain", in_a != in_b, in_a, in_b, message)
        if in_a != in_b:
            return
    if usual := _usual_counts(a.traffic.bursts, b.traffic.bursts):
        in_a, in_b = usual
        message = f"A sends {plural(in_a, 'bit')} for each latch, and B {in_b:,}"
        result.add("chain", in_a != in_b, in_a, in_b, message)
    else:
        result.not_compared.append("The bursts' length: it varies, or there are too few.")


def _usual_counts(a: Counter[int], b: Counter[int]) -> tuple[int, int] | None:
    """Each one's commonest; None if they differ only in how often they send the same few."""
    if not (a and b):
        return None
    ((usual_a, _),), ((usual_b, _),) = a.most_common(1), b.most_common(1)
    is_shared = b[usual_a] > _RARE * b.total() or a[usual_b] > _RARE * a.total()
    is_steady = 2 * a[usual_a] > a.total() or 2 * b[usual_b] > b.total()
    if usual_a != usual_b and (is_shared or not is_steady):
        return None
    return usual_a, usual_b


def compare_rows(a: Side, b: Side, result: Comparison) -> None:
    driver_a, driver_b = a.decoding.survey.row_driver, b.decoding.survey.row_driver
    scan_a, scan_b = a.facts.panel.scan(), b.facts.panel.scan()
    if not (driver_a or driver_b):
        return
    if not (driver_a and driver_b and scan_a and scan_b):
        lacking = " and ".join(side.name for side, scan in ((a, scan_a), (b, scan_b)) if not scan)
        result.not_compared.append(f"The rows: no whole scan of them was seen in {lacking}.")
        return
    in_a, in_b = driver_name(driver_a), driver_name(driver_b)
    result.add("rows", in_a != in_b, in_a, in_b, f"A chooses its rows by {in_a}, and B by {in_b}")
    message = f"A scans {plural(scan_a.rows, 'row')}, and B {scan_b.rows}"
    result.add("rows", scan_a.rows != scan_b.rows, scan_a.rows, scan_b.rows, message)
    if scan_a.rows == scan_b.rows:
        order_a, order_b = _order(scan_a), _order(scan_b)
        message = f"A scans its rows in the order {order_a}, and B in the order {order_b}"
        result.add("rows", order_a != order_b, order_a, order_b, message)
    if len(scan_a.order) == len(scan_b.order) and a.timebase and b.timebase:
        hertz_a, hertz_b = a.timebase.rate / scan_a.ticks, b.timebase.rate / scan_b.ticks
        differs = Range(hertz_a, hertz_a).is_apart_from(Range(hertz_b, hertz_b), _REFRESH_LEEWAY)
        message = f"A refreshes at {frequency(hertz_a)}, and B at {frequency(hertz_b)}"
        result.add("refresh", differs, round(hertz_a, 2), round(hertz_b, 2), message)


def _order(scan: Scan) -> str:
    """From the lowest row on, wherever the capture begins."""
    lowest = scan.order.index(min(scan.order))
    rows = dict.fromkeys(scan.order[lowest:] + scan.order[:lowest])
    return " ".join(str(row) for row in rows)


def compare_clocks(a: Side, b: Side, result: Comparison) -> None:
    if not (a.clock and b.clock):
        result.not_compared.append("The clock: it hardly runs in one of them.")
        return
    if a.timebase and b.timebase:
        range_a = Range(*map(a.timebase.ns, a.clock.period_range))
        range_b = Range(*map(b.timebase.ns, b.clock.period_range))
        in_a, in_b = a.timebase.rate / a.clock.period, b.timebase.rate / b.clock.period
        message = f"The clock runs at {frequency(in_a)} in A, and at {frequency(in_b)} in B"
        differs = range_a.is_apart_from(range_b, _RATE_LEEWAY)
        result.add("clock-rate", differs, round(in_a), round(in_b), message)
    else:
        result.not_compared.append("The clock's rate: give --samplerate.")
    coarsest = max(a.sample / a.clock.period, b.sample / b.clock.period)
    _compare_phases(a.clock, b.clock, max(_PHASE_LEEWAY, coarsest), result)


def _compare_phases(a: Clock, b: Clock, leeway: float, result: Comparison) -> None:
    if a.phase is not None and b.phase is not None:
        in_a, in_b = _phase_text(a.phase), _phase_text(b.phase)
        message = (
            f"The data changes {in_a} in A, and {in_b} in B. That is the SPI mode, or a panel "
            "library's clock phase"
        )
        differs = _apart(a.phase, b.phase) > leeway
        result.add("clock-phase", differs, round(a.phase, 2), round(b.phase, 2), message)
    if a.idle is not None and b.idle is not None:
        in_a, in_b = ("low", "high")[a.idle], ("low", "high")[b.idle]
        message = f"The clock idles {in_a} in A, and {in_b} in B"
        result.add("clock-phase", in_a != in_b, in_a, in_b, message)


def _apart(phase: float, other: float) -> float:
    """The shorter way round."""
    distance = abs(phase - other)
    return min(distance, 1 - distance)


def _phase_text(phase: float) -> str:
    if _apart(phase, 0) <= _AT_THE_RISE:
        return "as CLK rises"
    return f"{phase:.0%} of a period after CLK rises"
