"""One cause is one finding: it takes in what follows from it, on its own lane and near it."""

import pytest
from support import formats
from support.diagnosing import codes, diagnosed, sampled
from support.signals import OneWire, ShiftBus, Signal

from ledtrace.core.causes import shift
from ledtrace.core.events import DecodeWarning
from ledtrace.diagnosis import warned as module
from ledtrace.diagnosis.blanking import Blanking
from ledtrace.diagnosis.warned import Warned

VARIED = (0xA5C3_1E69, 0x3B71_C4D2, 0x0FF0_55AA)


def warning(cause, start=0, lane=None, count=1):
    made = DecodeWarning(start, start + 1, cause.code, "", count)
    made.cause, made.lane_index = cause, lane
    return made


def near_of(warned, cause):
    return {
        (topic.near, cases.cases)
        for topic, cases in warned.by_topic().items()
        if topic.cause is cause
    }


@pytest.mark.parametrize("settles", [True, False])
@pytest.mark.parametrize("apart, near", [(-3, False), (-2, True), (2, True), (3, False)])
def test_near_is_within_two_latches_either_way(apart, near, settles):
    warned = Warned(1, Blanking())
    for step in range(20):
        if step == 10:
            warned.add(warning(shift.GLITCH), [step])
        if step == 10 + apart:
            warned.add(warning(shift.BIT_COUNT), [step])
        if settles:
            warned.settle([step])
    assert near_of(warned, shift.BIT_COUNT) == {(frozenset([shift.GLITCH] if near else []), 1)}


def test_warnings_are_counted_by_lane():
    warned = Warned(3, Blanking())
    for start, lane, count in ((30, 0, 1), (20, 1, 2), (40, None, 4)):
        warned.add(warning(shift.GLITCH, start, lane, count), [0, 0, 0])
    assert [warned.count(shift.GLITCH, lane) for lane in (0, 1, 2, None)] == [5, 6, 4, 7]
    assert [warned.first(shift.GLITCH, lane).start for lane in (0, 1, 2)] == [30, 20, 40]
    assert (warned.count(shift.BIT_COUNT), warned.first(shift.BIT_COUNT)) == (0, None)
    assert warned.by_code["glitch"][1:3] == (7, 3)


def test_only_so_many_warnings_wait(monkeypatch):
    monkeypatch.setattr(module, "_MOST_WAITING", 3)
    warned = Warned(1, Blanking())
    for _ in range(5):
        warned.add(warning(shift.BIT_COUNT), [0])
    warned.settle([0])
    warned.add(warning(shift.GLITCH), [0])
    assert near_of(warned, shift.BIT_COUNT) == {(frozenset(), 2), (frozenset([shift.GLITCH]), 3)}


def ring(bus):
    bus.send(0xA5, 16).wait(1000).set("CLK", 1).wait(42).set("CLK", 0).send(0xC3, 16).latch()


def test_a_long_steady_mistake_is_told_from_the_spikes_in_it(tmp_path):
    bus = ShiftBus(32, half=500, detects=False)
    for _ in range(20):
        ring(bus)
        for clocks in (32, 32, 32, 29, 32, 32, 32):
            bus.send(VARIED[0], clocks).latch()
    diagnosis = diagnosed(sampled(bus, tmp_path), "shift", width=16, chips=2, map="sdo=none")
    assert [(x.code, x.count) for x in diagnosis.findings] == [("bit-count", 20), ("glitch", 20)]
    assert diagnosis.findings[1].message.endswith(". It may account for 20 bit-count warnings")


def two_strips(tmp_path, spiky_ones_ns):
    """A has spikes, and B's ones are too short."""
    lines = {}
    for name, ones_ns in (("A", spiky_ones_ns), ("B", 500)):
        line = OneWire(t0h=250, t1h=ones_ns)
        for _ in range(3):
            line.send(0xFF00AA, 24)
            line.pulse(50, 900) if name == "A" else line.wait(950)
            line.frame([0x55F00F])
        signal = line.sampled(100_000_000)
        lines[name] = signal.lines["DIN"]
    path = formats.sr(Signal(signal.rate, lines, signal.length), tmp_path / "x")
    return diagnosed(path, "ws2812b", map="din=A+B")


def test_a_spike_on_one_lane_excuses_nothing_on_another(tmp_path):
    diagnosis = two_strips(tmp_path, 900)
    assert (diagnosis.verdict, codes(diagnosis)) == ("fail", ["timing", "glitch"])
    assert [found.message[:10] for found in diagnosis.findings] == ["On lane B,", "On lane A,"]


def test_nor_what_both_lanes_share(tmp_path):
    assert two_strips(tmp_path, 500).verdict == "fail"


def test_a_cause_takes_in_the_suspects_that_it_made(tmp_path):
    bus = ShiftBus(32, half=1000, opens=1 << 20)
    for value in (0x00C3_1E69, 0x5A0C_E196, 0x0F00_55AA):
        bus.show(value)
    bus.show(0xFFFF_FFFF).wait(1000).set("CLK", 1).wait(42).set("CLK", 0).show(0).show(0)
    (found,) = diagnosed(sampled(bus, tmp_path), "dm13c").findings
    assert found.code == "glitch" and "the doubt about Chip 1 OUT" in found.message


def test_a_cut_start_and_a_cut_end_are_one_finding(tmp_path):
    bus = ShiftBus(32)
    for value in VARIED * 2:
        bus.show(value)
    signal = bus.sampled(24_000_000)
    path = formats.sr(signal.cut(300, signal.length - 300), tmp_path / "x")
    (found,) = diagnosed(path, "dm13c").findings
    assert (found.code, found.count, found.time < 1e-6) == ("cut-off", 2, True)


def test_an_inverted_sdo_is_one_finding(tmp_path):
    bus = ShiftBus(32)
    for value in VARIED * 2:
        bus.show(value)
    signal = bus.sampled(24_000_000)
    signal.lines["SDO"] = (1, signal.lines["SDO"][1])
    (found,) = diagnosed(formats.sr(signal, tmp_path / "x"), "dm13c").findings
    assert found.cause is shift.SDO_INVERTED


def test_ghosting_gives_its_longest_case(tmp_path):
    bus = ShiftBus(16, detects=False)
    bus.first["A"], bus.levels["A"], bus.changes["A"] = 0, 0, []
    for row, late_ns in enumerate([1000, 1000, 1000, 5000, 1000]):
        bus.send(0xA5C3).set("A", row % 2).wait(late_ns).latch()
    (found,) = diagnosed(sampled(bus, tmp_path), "mbi5026").findings
    assert found.code == "ghosting" and ", and later for up to 5.5 µs" in found.message
