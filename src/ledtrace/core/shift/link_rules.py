"""What both forms of the link measure: `link` an edge at a time, and the engine's over chunks."""

from collections.abc import Sequence

from ..chips.shift_measures import Measure
from ..timing import Limit, Timebase, windows
from .floating import shortest_window
from .sampling import longest_telling_period
from .spi_mode import LATE_SDI_NS
from .spikes import longest_spike

# Each of these runs to an edge from the latest edge of another kind.
MEASURES = {
    Measure.CLK_PERIOD: ("clk-rise", "clk-rise"),
    Measure.CLK_HIGH: ("clk-rise", "clk-fall"),
    Measure.CLK_LOW: ("clk-fall", "clk-rise"),
    Measure.SDI_SETUP: ("sdi", "clk-rise"),
    Measure.SDI_HOLD: ("clk-rise", "sdi"),
    Measure.OE_LOW: ("oe-fall", "oe-rise"),
    Measure.DETECTION: ("le-rise", "oe-rise"),
}
# Each of these runs from LE's rise to the first edge of a kind, in the same sample or after it.
NEAR_LE = {Measure.FALL_TIE: "clk-fall", Measure.OE_TIE: "oe-fall", Measure.ROW_TIE: "row"}

_SKEW_NS = 5  # between an analyzer's channels
_MOST_SKEW_NS = 10  # some have a whole sample, which at 100 MS/s matters to a fast clock's SDO
# The longest that a chip takes to move SDO: after a rising clock, and after LE starts an LED test.
_SDO_DELAY_NS = 25
_TEST_DELAY_NS = 100
# On any clock, SDO may seem to move a sample ahead of it, or by what a buffer before a probe adds.
_SDO_EARLY_NS = 20


def shortest_spans(limits: "Sequence[Limit]", timebase: "Timebase | None") -> "dict[str, int]":
    """For each measure worth taking, the shortest span that the link need not report."""
    allowed = windows(limits, timebase)
    least = {measure: allowed[measure][0] for measure in MEASURES if measure in allowed}
    telling = longest_telling_period(timebase)
    least[Measure.CLK_PERIOD] = max(least.get(Measure.CLK_PERIOD, 0), telling + 1)
    least[Measure.CLK_SPIKE] = longest_spike(timebase) + 1
    least[Measure.LE_NOISE] = shortest_window(timebase)
    if timebase:
        least[Measure.SDI_LATE] = timebase.ticks(LATE_SDI_NS) + 1
        least.update(_around_sdo(timebase))
    for limit in limits:
        if limit.measure == Measure.DETECTION:
            least.update(_around_a_test(limit.min_ns, timebase))
    return least


def _around_sdo(timebase: Timebase) -> "dict[str, int]":
    return {
        Measure.SDO_EARLY: max(timebase.slack, timebase.ticks(_SDO_EARLY_NS)) + 1,
        Measure.SDO_SETTLED: timebase.ticks(_SDO_DELAY_NS + _MOST_SKEW_NS) + timebase.slack,
        Measure.TEST_SETTLED: timebase.ticks(_TEST_DELAY_NS + _SKEW_NS) + timebase.slack,
    }


def _around_a_test(test_ns: float, timebase: "Timebase | None") -> "dict[str, int]":
    """The spans that bear only on a chip with an LED test."""
    same_sample = 1
    if timebase is None:
        return dict.fromkeys([Measure.DETECTION] + list(NEAR_LE), same_sample)
    return {
        # An LED has passed only if its test certainly had time enough.
        Measure.DETECTION: timebase.ticks(test_ns) + timebase.slack,
        Measure.FALL_TIE: same_sample + int(_SKEW_NS / timebase.ns(1)),
        Measure.ROW_TIE: same_sample + timebase.least(test_ns),
        Measure.OE_TIE: same_sample,
    }


def is_just_before(ahead: int, high: int, window: int) -> bool:
    """Whether an edge so far `ahead` of a clock is its answer, seen early through a probe that lags
    or an edge that is slow. `high` is how long CLK last was. It takes numpy's arrays too."""
    return (ahead < window) | (2 * ahead < high)
