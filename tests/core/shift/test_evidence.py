"""The promise: what is certain is right, and what the signal proves is certain."""

import pytest
from support.boards import HABITS, Board
from support.decoding import chunked, codes, faults, of
from support.signals import ShiftBus

ONES = 2**32 - 1


def certain(events):
    return {fault[:3] for fault in faults(events) if fault[3]}


def run(bus, chip="dm13c", rate=24_000_000, **options):
    return chunked(bus.sampled(rate), chip, **options)


@pytest.mark.parametrize("habit", HABITS)
def test_a_certain_fault_is_a_true_one_with_or_without_a_survey(habit):
    named = 0
    for seed in range(25):
        board = Board(habit, seed)
        surveyed, learnt = (
            certain(chunked(board.signal, board.chip, surveyed=surveyed, **board.options))
            for surveyed in (True, False)
        )
        assert surveyed | learnt <= board.broken, seed
        named += bool(surveyed)
    assert named >= {"noise": 0, "spike-le": 1, "short": 3, "middle-sdo": 3}.get(habit, 8)


@pytest.mark.parametrize("seed", range(40))
def test_a_well_behaved_bus_has_no_warning_and_no_needless_doubt(seed):
    board = Board("plain", seed, latches=3)
    events = chunked(board.signal, board.chip, **board.options)
    assert codes(events) == [] and all(latch.certain for latch in of(events, "latch"))
    if board.varied or board.options:
        assert all(f.certain or "supply" in f.reason for f in of(events, "fault"))


def test_one_varied_pattern_among_all_ones_proves_the_length_for_the_whole_file():
    bus = ShiftBus(32, opens=1 << 19)
    for value in [ONES] * 30 + [0x12345678, ONES, ONES]:
        bus.show(value)
    assert {fault[3] for fault in faults(run(bus))} == {True}
    learnt = [fault[3] for fault in faults(run(bus, surveyed=False))]
    assert not any(learnt[:30]) and learnt[-1]


def test_a_frame_that_only_repeats_fits_a_chain_twice_as_long():
    bus = ShiftBus(32, opens=1 << 20)
    for _ in range(8):
        bus.send(0x1234, 16).latch()
    signal = bus.sampled(24_000_000)
    events = chunked(signal.cut(signal.lines["LE"][1][5] + 2, signal.length), "dm13c")
    assert faults(events) and not certain(events)


def test_sdo_contradicts_the_chips_option_once():
    bus = ShiftBus(32, opens=1 << 4)
    for value in (0x9E37_79B9_7F5A, 0x1234_5678_9ABC, 0xC0DE_F00D_BEEF, 0):
        bus.send(value, 48).latch()
    events = run(bus, chips=3)
    assert faults(events) == [(0, 4, "open", False)] * 2
    (warning,) = of(events, "warning")
    assert warning.code == "readback-mismatch" and "2 chips of 16 bits" in warning.message


def test_a_chip_that_fails_once_and_recovers_contradicts_the_length():
    bus = ShiftBus(48, opens=1 << 36)
    for _ in range(5):
        bus.send(ONES, 32).latch()
    events = run(bus, chips=2)
    assert faults(events) and not certain(events)


def test_a_running_light_on_a_dead_chip_is_the_supply():
    bus = ShiftBus(32, opens=0xFFFF).show(0xA5A50000)
    for place in range(8):
        bus.show(1 << place | 1 << 20)
    assert ["supply" in fault.reason for fault in of(run(bus, chips=2), "fault")] == [True] * 7


def test_a_switch_before_any_data_is_no_noise():
    bus = ShiftBus(16, shorts=4).latch(2).show(0x5A5F).show(0)
    assert faults(run(bus)) == [(0, 2, "short", True)]


def triggered(bus):
    """The capture starts just before the first clock."""
    signal = bus.sampled(24_000_000)
    return chunked(signal.cut(signal.lines["CLK"][1][0] - 5, signal.length), "dm13c", chips=4)


@pytest.mark.parametrize("before, after", [(26, 38), (24, 40), (32, 32), (16, 21)])
def test_a_first_switch_that_parts_a_burst_may_be_noise(before, after):
    bus = ShiftBus(64, opens=4).send(0x1234567, before, stay_high=True).latch(1)
    bus.mode = "open"  # only the analyzer saw that pulse
    bus.send(0x89ABCDEF, after).latch().show(0x0123456789ABCDEF).show(0)
    last = of(triggered(bus), "fault")[-1]
    assert (last.chip, last.output, last.certain) == (0, 2, False) and "swapped" in last.reason


@pytest.mark.parametrize("before", [26, 32])
def test_a_switch_after_a_cut_burst_is_believed_if_a_whole_one_follows(before):
    bus = ShiftBus(64, shorts=4).send(0, before, stay_high=True).latch(1)
    assert faults(triggered(bus.show(0x0123456789ABCDEF).show(0))) == [(0, 2, "short", True)]


@pytest.mark.parametrize("gaps", [[30_000], [20_000, 40_000, 15_000]])
@pytest.mark.parametrize("latched", [True, False])
def test_bits_that_noise_clocked_in_prove_no_fault(gaps, latched):
    bus = ShiftBus(64, oe=1)
    for gap in gaps:
        bus.wait(gap).clock(1)
    bus.register = 0  # the chips had no power yet
    bus.set("OE", 0).latch().send(0x0123456789ABCDEF)
    found = of(run(bus.latch() if latched else bus, chips=4), "fault")
    assert len(found) == len(gaps)
    assert all(not fault.certain and "power-up" in fault.reason for fault in found)


def test_stray_clocks_leave_the_mode_in_doubt():
    bus = ShiftBus(16, opens=4).wait(30_000).clock(0).latch().show(0x5A5F).show(0)
    assert "stray pulses" in of(run(bus, chips=1), "fault")[0].reason


@pytest.mark.parametrize("widths, sure", [([500, 500, 600], True), ([500, 900, 9000], False)])
def test_latches_before_any_data_are_noise_if_they_are_unlike(widths, sure):
    bus = ShiftBus(16, opens=4)
    for width in widths:
        bus.set("LE", 1).wait(width).set("LE", 0).wait(5000)
    assert faults(run(bus.show(0x5A5F).show(0), chips=1)) == [(0, 2, "open", sure)]


def test_a_few_bits_of_a_cut_burst_do_prove_a_fault():
    bus = ShiftBus(64, opens=4).send(7, 3).latch().show(0x0123456789ABCDE0)
    assert faults(triggered(bus)) == [(0, 2, "open", True)]


def test_le_that_rises_as_clk_falls_may_be_a_switch():
    bus = ShiftBus(16, opens=4).send(0x5A5F, stay_high=True).set("CLK", 0).set("LE", 1).wait(500)
    bus.set("LE", 0).wait(2000).show(0x5A5F).show(0)
    events = run(bus, chips=1)
    assert codes(events) == [] and "swapped" in of(events, "fault")[0].reason


def test_a_first_test_that_lights_only_the_faulty_led_is_no_stuck_sdo():
    events = run(ShiftBus(16, opens=4).show(4).show(0x5A5A).show(0x1234).show(0))
    assert (codes(events), certain(events)) == ([], {(0, 2, "open")})


def test_a_ragged_first_burst_is_doubted_with_or_without_a_survey():
    bus = ShiftBus(32, opens=4).send(0x9E37, 16).wait(900).send(0x79BD, 17).latch()
    signal = bus.show(0x12345670).show(0).sampled(24_000_000)
    for surveyed in (True, False):
        assert faults(chunked(signal, "dm13c", surveyed=surveyed)) == [(0, 2, "open", False)]
