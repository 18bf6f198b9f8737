import numpy as np

from ledtrace.diagnosis.light.sampling import OverTime


def test_the_first_of_each_period_is_kept_and_periods_double():
    kept = OverTime(3)
    for tick in (0, 1, 2):
        kept.offer(tick, lambda: "a")
    assert kept.items == [(0, "a"), (1, "a"), (2, "a")]
    for tick in (3, 5, 4, 1):
        kept.offer(tick, lambda: "b")
    assert (kept.items, kept.offered) == ([(0, "a"), (2, "a"), (5, "b")], 7)
    kept.limit_to(2)
    kept.offer(7, lambda: "c")
    assert kept.items == [(0, "a"), (5, "b")]


def test_offering_many_is_as_offering_each():
    ticks = np.random.default_rng(0).integers(1, 9, 200).cumsum()
    each, together = OverTime(10), OverTime(10)
    for index, tick in enumerate(ticks.tolist()):
        each.offer(tick, lambda index=index: index)
    together.offer_all(ticks[:50], lambda index: index)
    together.offer_all(ticks[50:], lambda index: 50 + index)
    assert (together.items, together.offered) == (each.items, 200)
