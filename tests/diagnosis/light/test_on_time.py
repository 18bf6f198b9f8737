from types import SimpleNamespace as Fake

import pytest
from support.light import MICROSECONDS, stretch

from ledtrace.core.events import Latch
from ledtrace.core.settings import configure
from ledtrace.diagnosis.light.on_time import Light
from ledtrace.diagnosis.light.sampling import ALWAYS, Window


def light_for(window=ALWAYS):
    decoding = Fake(
        wiring={},
        capture=Fake(timebase=MICROSECONDS),
        survey=Fake(own_memory=False),
        records=[Fake(length=Fake(bits=1))],
    )
    return Light(decoding, configure("shift"), window)


def burst(start):
    """A 1 is latched 10 ticks in, and OE is low from 20 to 60 of the 100."""
    clk, le, oe = (
        [0, start + 2, start + 3],
        [0, start + 10, start + 11],
        [1, start + 20, start + 60],
    )
    return stretch(start, start + 100, True, clk=[clk], sdi=[[1]], le=[le], oe=[oe])


@pytest.mark.parametrize(
    "window, span, lit",
    [(ALWAYS, 180, 80), (Window(30, 50), 20, 20), (Window(0, 5), 0, 0), (Window(59, 221), 52, 2)],
)
def test_time_counts_from_each_first_latch_and_within_the_window(window, span, lit):
    light = light_for(window)
    assert (light.span, light.lit, light.rows()) == (0, 0, [])
    for start in (0, 200):
        light.watch(burst(start))
        light.add([])
    light.finish()
    assert (light.span, light.lit, light.on_time(0, 2).tolist()) == (span, lit, [[lit, 0]])
    assert light.on_time(1, 2).tolist() == [[0, 0]]


def test_the_reasons_of_uncertain_latches_are_sampled():
    light, latches = light_for(), [Latch(tick, [1], 1, None) for tick in range(258)]
    for latch in latches[:256]:
        latch.certain, latch.reason = False, "why"
    light.add(latches)
    assert light.doubts.items == [(tick, "why") for tick in range(256)]
