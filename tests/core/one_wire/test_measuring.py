"""The threshold's rules, each at both sides of its edges. At 100 MHz a tick is 10 ns."""

import pytest

from ledtrace.core.one_wire.gauge import Gauge
from ledtrace.core.one_wire.groups import Histogram, Scale
from ledtrace.core.one_wire.threshold import given, measure
from ledtrace.core.timing import FOREVER, Timebase

FINE = Timebase(100_000_000)


def measured(highs, period_ns=1250, mhz=100):
    """`highs` are lengths that came 50 times each, or a mapping from length to count."""
    timebase = Timebase(round(mhz * 10**6))
    counts = highs if isinstance(highs, dict) else dict.fromkeys(highs, 50)
    return measure(counts, period_ns * mhz / 1000, timebase)


def reading(threshold, lengths):
    """Each length as the bit that it is, or as "?" if it is unsure."""
    return "".join("?" if x in threshold.unsure else str(int(x >= threshold.one)) for x in lengths)


def test_the_worked_example():
    found = measured({7: 80, 8: 20, 21: 40, 22: 60}, mhz=24)
    assert (found.ns, round(found.zero_ns), round(found.one_ns)) == (600, 300, 900)
    assert reading(found, range(11, 19)) == "00????11"
    assert (found.one, found.open, found.usual) == (15, False, (range(7, 9), range(21, 23)))


def test_before_any_high():
    found = measured([])
    assert (found.one, found.ns, list(found.unsure), found.is_guess()) == (55, 550, [], False)


def test_a_given_threshold_is_unsure_within_a_sample():
    assert reading(given(FINE, 600), range(58, 63)) == "00?11"
    assert reading(given(FINE, 605), range(58, 63)) == "00??1"
    assert reading(given(Timebase(10**9, 0), 600), [599, 600]) == "01"


@pytest.mark.parametrize(
    "highs, period, has_both",
    [
        ([25, 45], 1250, True),  # no 1 is under 450 ns
        ([25, 43], 1250, False),
        ([24, 42], 1250, True),  # unless both bits have shrunk
        ({24: 85, 44: 15}, 1250, False),  # which few of them must show more clearly
        ({22: 85, 44: 15}, 1250, True),
        ({13: 16, 40: 84}, 1250, True),
        ({13: 15, 40: 85}, 1250, False),
        ([50, 70], 1250, True),  # nor under 1.4 times a 0
        ([50, 69], 1250, False),
        ([20, 120], 1250, True),  # nor over six times
        ([20, 121], 1250, False),
        ({65: 100, 120: 5}, 1250, True),  # longer zeros may be ones, some of them stretched
        ({66: 100, 120: 5}, 1250, False),
        ({80: 100, 160: 5}, 1600, True),  # unless they fill no more than half a bit
        ({81: 100, 160: 5}, 1600, False),
        ({70: 84, 110: 16}, 1250, True),  # or the longer are too many to be each byte's last
        ({70: 85, 110: 15}, 1250, False),
        ([70, 124], 1250, True),  # and shorter than a bit
        ([70, 125], 1250, False),
        ({30: 1000, 90: 3}, 1250, True),  # three highs make a group
        ({30: 1000, 90: 2}, 1250, False),
    ],
)
def test_which_groups_are_zeros_and_ones(highs, period, has_both):
    assert measured(highs, period).has_both_bits() == has_both


@pytest.mark.parametrize(
    "highs, zero_ns, one_ns",
    [
        ([30, 40, 90], 350, 900),  # stretched zeros
        ([30, 70, 110], 300, 900),  # stretched ones
        ([25, 50, 60], 375, 600),  # the gap that holds 550 ns
        ([25, 50, 59], 250, 545),  # but its sides must differ by a fifth
        ([25, 45, 54], 350, 540),  # or else the gap that is nearest
        ([56, 80, 120], 560, 1000),
        ({30: 500, 50: 4, 90: 496}, 300, 900),  # under one high in 200 is noise
        ({30: 495, 50: 5, 90: 500}, 302, 900),
    ],
)
def test_which_gap_parts_them(highs, zero_ns, one_ns):
    found = measured(highs)
    assert (found.zero_ns, found.one_ns) == pytest.approx((zero_ns, one_ns))


def test_a_stray_within_15_percent_of_midway_is_unsure():
    found = measured([20, 100])
    assert (found.one, found.unsure, found.usual) == (
        60,
        range(49, 72),
        (range(20, 22), range(99, 101)),
    )


@pytest.mark.parametrize(
    "highs, mhz, period, lengths, read, is_open",
    [
        ([5, 7], 12, 1250, (5, 6, 7), "001", False),  # 417 and 625 ns
        ({4: 9, 5: 91, 7: 50, 8: 50}, 12, 1250, (5, 6, 7), "001", False),
        ({4: 11, 5: 89, 7: 50, 8: 50}, 12, 1250, (5, 6, 7), "0?1", False),
        ([2, 4], 8, 1250, (2, 3, 4), "0?1", True),  # ones of 500 ns may show as 375
        ([2, 4], 5, 1250, (2, 3, 4), "0?1", True),
        ([6, 7, 10], 16, 1250, (7, 8, 9, 10), "0?11", False),  # ones of just 10 samples jitter
        ({6: 50, 7: 50, 10: 80, 11: 20}, 16, 1250, (7, 8, 9, 10), "0??1", False),
        ({3: 6, 4: 1000, 8: 95}, 12, 1330, (5, 6, 7), "0?1", False),
        ([1, 2, 3, 4], 5, 1250, (2, 3), "01", False),
        ([3, 6], 10, 1250, (3, 4, 5, 6), "0011", False),
    ],
)
def test_the_widths_in_a_narrow_gap(highs, mhz, period, lengths, read, is_open):
    found = measured(highs, period, mhz)
    assert (reading(found, lengths), found.open) == (read, is_open)


@pytest.mark.parametrize(
    "mhz, period, one", [(5, 1250, 3), (5, 1600, 3), (5, 1700, 4), (5.45, 1250, 3), (5.5, 1250, 4)]
)
def test_a_shared_width_is_a_1_from_550_ns_if_it_fills_half_a_bit(mhz, period, one):
    assert measured([2, 4], period, mhz).one == one


def test_a_second_width_of_a_group_is_usual_unless_it_closes_the_gap():
    assert measured([3, 7], mhz=10).usual == (range(3, 5), range(6, 8))
    assert measured([3, 6], mhz=10).usual == (range(3, 4), range(6, 7))


@pytest.mark.parametrize(
    "high, period, is_zero, is_guess",
    [
        (45, 1250, True, False),
        (46, 1250, True, True),
        (54, 1250, True, True),
        (55, 1250, False, True),
        (57, 1250, False, True),
        (58, 1250, False, False),
        (215, 4000, False, False),
        (216, 4000, False, True),
        (60, 1990, False, False),  # at 400 kbit/s, zeros are longer
        (60, 2000, True, False),
        (65, 2500, True, False),
        (66, 2500, False, True),
        (124, 2500, False, True),
        (125, 2500, False, False),
        (215, 9000, False, True),
        (216, 9000, True, True),
    ],
)
def test_one_width_alone(high, period, is_zero, is_guess):
    found = measured([high], period)
    assert (found.zero_ns, found.one_ns) == ((high * 10, None) if is_zero else (None, high * 10))
    assert (high < found.one, found.is_guess(), found.open) == (is_zero, is_guess, True)
    assert found.usual == (range(high, high + 1),)


@pytest.mark.parametrize(
    "highs, period, one, unsure",
    [
        ([25], 1250, 45, range(45, 58)),
        ([30], 1250, 48, range(45, 58)),
        ([40], 1250, 55, range(45, 58)),
        ([45], 1250, 55, range(46, 58)),
        ([60], 2500, 84, range(61, 84)),
        ([300], 9000, 420, range(45, FOREVER)),
        (range(52, 58), 1250, 58, range(45, 59)),
        (range(25, 66), 1250, 66, range(45, 67)),
        (range(24, 67), 1250, 55, range(45, 68)),
        (range(36, 55), 1250, 55, range(55, 58)),
        (range(35, 56), 1250, 56, range(45, 58)),
        ([90], 1250, 55, range(45, 58)),
        ([100], 2500, 55, range(45, FOREVER)),
        (range(53, 66), 1250, 53, range(45, 53)),
        (range(52, 66), 1250, 52, range(45, 58)),
        (range(57, 62), 1250, 55, range(45, 56)),
        (range(60, 91), 1250, 55, range(45, 61)),
        (range(44, 91), 1250, 55, range(43, 58)),
    ],
)
def test_strays_beside_one_group(highs, period, one, unsure):
    found = measured(highs, period)
    assert (found.one, found.unsure) == (one, unsure)


@pytest.mark.parametrize(
    "highs, mhz, lengths, read",
    [
        ([6], 12, (6, 7, 8), "0?1"),  # 417 ns, in step with the samples
        ([5], 12, (5, 6, 7), "001"),
        ({5: 70, 6: 30}, 12, (5, 6, 7), "001"),
        ({5: 30, 6: 70}, 12, (5, 6, 7, 8), "0??1"),
        ([4], 12, (5, 6, 7), "0?1"),
        ([4], 8, (4, 5, 6), "??1"),  # that may as well be a 1 of 620 ns
        ([7], 12, (4, 5, 6, 7), "00?1"),
        ([10], 16, (7, 8, 9, 10), "0?11"),
    ],
)
def test_one_group_of_a_working_sender(highs, mhz, lengths, read):
    assert reading(measured(highs, mhz=mhz), lengths) == read


@pytest.mark.parametrize("mhz, width", [(100, 43), (24, 11), (12, 6), (10, 5), (9.9, 4), (8, 3)])
def test_the_longest_width_that_only_a_working_zero_has(mhz, width):
    assert Scale(Timebase(round(mhz * 10**6)), 0).last_working_zero() == width


def test_samples_finer_than_10_ns_are_rounded_to_steps():
    found = measured({295: 50, 304: 50, 895: 50, 904: 50}, mhz=1000)
    assert (found.one, found.usual) == (595, (range(295, 315), range(885, 905)))


@pytest.mark.parametrize(
    "counts, groups",
    [
        ({15: 9, 17: 9}, [[15], [17]]),
        ({29: 9, 31: 9}, [[29], [31]]),
        ({30: 9, 32: 9}, [[30, 32]]),  # jitter is a sixteenth of the width
        ({200: 9, 205: 9, 211: 9}, [[200, 205], [211]]),  # and five steps at most
        ({15: 2, 16: 1, 40: 2}, [[16]]),
        ({6: 9, 7: 1 + 2, 8: 9}, [[6, 7, 8]]),
        ({5: 9, 6: 18, 7: 9}, [[5], [7]]),
        ({5: 9, 6: 19, 7: 9}, [[6]]),
        ({3: 9, 4: 19, 5: 9}, [[4]]),
        ({2: 9, 3: 54, 4: 9}, [[2], [4]]),
        ({2: 9, 3: 55, 4: 9}, [[3]]),
        ({1: 9, 2: 9}, [[1, 2]]),
        ({2: 9, 3: 9, 4: 9, 5: 9}, [[2, 3], [4, 5]]),
        ({2: 9, 3: 20, 4: 9, 5: 30, 6: 9}, [[2, 3], [5, 6]]),
        ({2: 9, 3: 20, 4: 10, 5: 30, 6: 9}, [[2, 3, 4, 5, 6]]),
        ({2: 30, 3: 20, 4: 20, 5: 4, 6: 9}, [[2, 3, 4], [6]]),
    ],
)
def test_groups(counts, groups):
    assert [group.widths for group in Histogram(counts, 1).groups(3)] == groups


def seen(gauge, high, bytes_=1, period=125):
    for _ in range(bytes_):
        gauge.see(range(0, 8 * period, period), [high] * 8)
    return gauge


def test_a_gauge_waits_for_256_ones_before_it_believes_them():
    assert seen(Gauge(FINE, None), 90, 31).wants_more([90])
    assert not seen(Gauge(FINE, None), 90, 32).wants_more([90])
    assert not seen(Gauge(FINE, 600), 90).wants_more([90])
    zeros = seen(Gauge(FINE, None), 30)
    assert [zeros.wants_more([high]) for high in (30, 30, 50, 50)] == [False, False, True, True]


def test_a_gauge_measures_again_at_a_new_width_and_when_the_highs_have_doubled():
    gauge = seen(seen(Gauge(FINE, None), 30, 64), 90)
    assert (gauge.threshold.zero_ns, gauge.threshold.one_ns) == (300, 900)
    assert seen(gauge, 31, 64).threshold.zero_ns == 300
    assert seen(gauge, 31).threshold.zero_ns > 305
    assert seen(Gauge(FINE, None), 60, period=250).threshold.zero_ns == 600


@pytest.mark.parametrize(
    "given_ns, bit", [(300, 1), (301, None), (899, None), (900, 0), (None, None)]
)
def test_a_given_threshold_must_lie_between_the_groups(given_ns, bit):
    objection = seen(seen(Gauge(FINE, given_ns), 30), 90).objection()
    assert objection is None if bit is None else f"reads both as {bit}" in objection


def test_a_steady_sender_is_measured_again_each_4096_highs():
    gauge = seen(Gauge(FINE, None), 30, 1024)
    before = gauge.threshold
    assert seen(gauge, 30, 511).threshold is before
    assert seen(gauge, 30).threshold is not before


@pytest.mark.parametrize("widths, is_measured", [(32, True), (33, False)])
def test_noise_is_measured_only_once_a_new_high_has_come_for_each_four_widths(widths, is_measured):
    gauge = seen(Gauge(FINE, None), 30, 64)
    gauge.add(dict.fromkeys(range(200, 200 + 30 * (widths - 1), 30), 1), 0)
    before = gauge.threshold
    assert (seen(gauge, 90).threshold is not before) == is_measured


def test_a_gauge_goes_by_the_median_period_and_keeps_it():
    gauge = Gauge(FINE, None)
    gauge.see([0, 125, 250, 500, 750], [60] * 5)
    assert gauge.threshold.one_ns == 600
    gauge.see([0, 125, 250, 375, 625, 875, 1125, 1375], [60] * 8)
    gauge.add({60: 1}, 0)
    assert gauge.threshold.zero_ns == 600


@pytest.mark.parametrize("period, ns", [(1250, 500), (1700, 700)])
def test_the_threshold_at_a_shared_width_lies_half_a_sample_from_it(period, ns):
    assert measured([2, 4], period, mhz=5).ns == ns


@pytest.mark.parametrize(
    "highs, mhz, ns",
    [
        ([25], 100, 445),
        (range(52, 58), 100, 575),
        (range(53, 66), 100, 525),
        ([5, 7], 12, 542),
        ([3, 6], 10, 450),
        ([1, 2, 3, 4], 5, 500),
    ],
)
def test_the_threshold_lies_between_two_widths(highs, mhz, ns):
    assert measured(highs, mhz=mhz).ns == ns


def test_jitter_on_both_sides_of_short_zeros_is_no_shrunk_sender():
    assert not measured({2: 20, 3: 60, 4: 20}, mhz=12).has_both_bits()
    assert measured([2, 5], mhz=12).has_both_bits()


def test_jitter_can_take_a_step_from_ones_whose_second_width_is_rare():
    assert reading(measured({6: 50, 7: 50, 10: 95, 11: 5}, mhz=16), (8, 9, 10)) == "?11"
