import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.decoding import stretch_of
from support.panel import RATE, Panel, random_levels
from support.places import outside

from ledtrace.diagnosis.light.watch import PanelWatch
from ledtrace.engine.decoding import Decoding
from ledtrace.engine.job import Job

ADDRESS = ("ROW0", "ROW1", "ROW2")


def scan_of(signal, step=1 << 30):
    watch = PanelWatch(None)
    for piece in stretch_of(signal).split(np.arange(step, signal.length, step)):
        watch.watch(piece)
    return watch.scan()


@given(
    order=st.integers(2, 8).flatmap(lambda rows: st.permutations(range(rows))),
    planes=st.integers(1, 4),
    by_plane=st.booleans(),
    cut=st.floats(0, 1),
    noise=st.sampled_from([0, 40]),
    step=st.integers(300, 5000),
)
def test_the_scan_is_what_was_driven(order, planes, by_plane, cut, noise, step):
    panel = Panel(address=ADDRESS)
    panel.refresh(random_levels(1, 8, 4, planes), planes, by_plane, order, times=4)
    ticks = (panel.now - 5000) / 4 * RATE / 1e9
    signal = panel.noise(noise).signal()
    scan = scan_of(signal.cut(int(cut * ticks), signal.length), step)
    assert (scan.rows, scan.ticks) == (len(order), pytest.approx(ticks, abs=1))
    begin = order.index(scan.order[0])
    assert list(scan.order) == (order[begin:] + order[:begin]) * (planes if by_plane else 1)


@pytest.mark.parametrize("by_plane, share", [(False, 0.9), (True, 0.45), (True, 0.9)])
@pytest.mark.parametrize("noise", [0, 60])
def test_less_than_a_refresh_gives_none(by_plane, share, noise):
    panel = Panel(address=ADDRESS).refresh(random_levels(1, 8, 4, 4), 4, by_plane)
    signal = panel.noise(noise).signal()
    assert scan_of(signal if noise else signal.cut(0, int(share * signal.length))) is None


def test_rows_passed_through_are_no_visits_where_oe_is_not_probed():
    panel = Panel(address=ADDRESS).refresh(random_levels(1, 8, 4, 1), times=3)
    signal = panel.signal()
    assert scan_of(signal.only(["CLK", "SDI", "LE", *ADDRESS])).order == tuple(range(8))


def test_an_interrupt_is_no_bit_plane():
    panel = Panel(address=ADDRESS)
    for turn in range(14):
        panel.show(turn % 4, [[1, 0]], 6000 if turn == 6 else 2000)
    assert scan_of(panel.signal()).order == (0, 1, 2, 3)


@pytest.mark.parametrize("name, rows, hertz", [("hub75.sr", 16, 226), ("hub75_32x16.sr", 8, 235)])
def test_outside_panels(name, rows, hertz):
    decoding, watch = (
        Decoding(str(outside(name)), Job.of("shift", width=16), print),
        PanelWatch(None),
    )
    list(decoding.runs(watch.watch))
    scan = watch.scan()
    assert (scan.rows, round(decoding.capture.timebase.rate / scan.ticks)) == (rows, hertz)


def test_one_pass_of_one_bit_plane_is_no_refresh():
    signal = Panel(address=ADDRESS).refresh(random_levels(1, 4, 8, 4), 4, True, times=2).signal()
    size = signal.length // 6
    for start in range(0, signal.length - size, 17):
        assert scan_of(signal.cut(start, start + size)) is None
