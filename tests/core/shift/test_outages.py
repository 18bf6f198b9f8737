"""A fault is an LED's own: those that fail together are one event, and unused outputs are none."""

import random

import pytest
from support.bench import Bench
from support.decoding import chunked, codes, edge_by_edge, faults
from support.signals import ShiftBus

from ledtrace.core.causes import shift as causes
from ledtrace.core.causes.shift_doubts import (
    LENGTH_MAY_BE_MORE,
    NO_WITNESS,
    SDO_LOW,
    SUPPLY,
    TOGETHER,
)
from ledtrace.core.shift.record import ShiftRecord, fails_as_a_whole

ONES = 2**32 - 1


def mask(*places):
    return sum(1 << place for place in places)


def board(**options):
    """Its length is proved and SDO has moved, with OE high, so no LED has been tested."""
    return Bench(bits=32, chips=2, **options).show(0x9E3779B9, 0x7F4A7C15, oe=1)


def result(bench, *opens, lit=ONES):
    """The faults of one test, in which the LEDs at these places are open."""
    bench.opens = mask(*opens)
    bench.show(lit).take()
    return bench.show(0).new_faults()


def passed_board():
    bench = board()
    assert result(bench) == {}
    return bench


def test_one_led_that_begins_to_fail_is_certain():
    assert result(passed_board(), 20) == {20: []}


def test_two_that_begin_together_are_one_event_until_one_recovers():
    bench = passed_board()
    assert result(bench, 20, 5) == result(bench, 20, 5) == {20: [TOGETHER], 5: [TOGETHER]}
    assert result(bench, 20, 5, 9)[9] == [TOGETHER]
    assert result(bench, 5) == {5: []}
    assert result(bench, 5, 12) == {5: [], 12: []}


def test_those_that_fail_at_their_first_test_are_their_own_faults():
    assert result(board(), 31, 20, 5, 0) == {31: [], 20: [], 5: [], 0: []}


def test_two_that_begin_at_different_times_are_both_certain():
    bench = passed_board()
    assert result(bench, 20) == {20: []}
    assert result(bench, 20, 5) == {20: [], 5: []}


def test_with_few_leds_lit_an_outage_shows_one_led_at_a_time():
    bench = passed_board()
    result(bench, 20, 21, lit=mask(20, 1))
    assert result(bench, 20, 21, lit=mask(21, 1)) == {21: [TOGETHER]}
    assert result(bench, 20, 21, lit=mask(20, 1)) == {20: [TOGETHER]}


def test_an_led_that_has_recovered_is_no_company_for_the_next():
    bench = passed_board()
    result(bench, 20, lit=mask(20, 1))
    result(bench, lit=mask(20, 1))
    assert result(bench, 21, lit=mask(21, 1)) == {21: []}


def test_a_known_fault_stays_certain_through_an_outage_of_others():
    bench = board()
    result(bench, 7)
    assert result(bench, 7, 20, 21) == {7: [], 20: [TOGETHER], 21: [TOGETHER]}


def test_loose_contacts_are_named_even_when_they_meet():
    bench = passed_board()
    for place in (20, 5):
        assert result(bench, place) == {place: []}
        assert result(bench) == {}
    assert result(bench, 20, 5) == {20: [], 5: []}


def test_leds_that_recover_together_are_no_loose_contacts():
    bench = board()
    result(bench, 20, 5)
    result(bench)
    assert result(bench, 20, 5) == {20: [TOGETHER], 5: [TOGETHER]}


def test_the_last_led_read_needs_a_second_failure_if_it_had_passed():
    bench = passed_board()
    assert result(bench, 0) == {0: [NO_WITNESS]}
    assert result(bench, 0) == {0: []}


def test_a_short_loss_of_power_makes_no_loose_contact():
    bench = passed_board()
    for _ in range(2):
        assert result(bench, 0) == {0: [NO_WITNESS]}
        result(bench)


@pytest.mark.parametrize("count, doubts", [(3, []), (4, [NO_WITNESS])])
def test_several_last_leds_at_a_first_test_may_be_the_power(count, doubts):
    bench = board()
    assert result(bench, *range(count)) == dict.fromkeys(range(count), doubts)
    assert result(bench, *range(count)) == dict.fromkeys(range(count), [])


def test_nothing_is_certain_before_any_led_has_worked():
    bench = board()
    assert result(bench, 3, lit=mask(3)) == {3: [NO_WITNESS]}
    assert result(bench, 3, lit=mask(3)) == {3: [NO_WITNESS]}
    assert result(bench, 3, lit=mask(3, 9)) == {3: []}


def test_a_running_light_names_its_open_led_but_not_a_dying_supply():
    bench = board()
    result(bench, lit=mask(30))
    assert result(bench, 17, lit=mask(17)) == {17: []}
    assert result(bench, 2, lit=mask(2)) == {2: [NO_WITNESS]}


def test_two_that_are_lit_alone_and_both_fail_have_no_witness():
    bench = board()
    result(bench, lit=mask(30))
    assert result(bench, 17, 2, lit=mask(17, 2)) == {17: [NO_WITNESS], 2: [NO_WITNESS]}


def test_power_that_comes_in_mid_burst_condemns_no_first_bits():
    bench = board()
    result(bench, *range(16), lit=mask(1, 2))
    assert result(bench, 31, 9) == {31: [NO_WITNESS], 9: []}


@pytest.mark.parametrize("count, alike", [(3, False), (4, True)])
def test_four_outputs_of_a_chip_that_never_works_are_the_supply(count, alike):
    places = range(16, 16 + count)
    found = result(board(), *places, lit=mask(*places, 0))
    assert found == dict.fromkeys(places, [SUPPLY["open"]] if alike else [])
    assert fails_as_a_whole(mask(*places), 0) == alike
    assert not fails_as_a_whole(0xFF, 0x100)


def test_a_chip_that_fails_whole_and_then_works_may_be_a_longer_chain():
    bench = Bench(bits=48, opens=mask(36), chips=2).show(ONES, ONES, ONES, ONES, count=32)
    assert LENGTH_MAY_BE_MORE in bench.doubts()[-1]


def test_whole_chips_depend_on_their_width():
    record = ShiftRecord(16)
    record.add_failed(None, "open", 0xF0_0007_0F00)
    record.add_kept(None, "open", 0x00_0000_0001)
    assert record.whole_chips(None, "open", 16) == 0xF0_0000_0000
    assert record.whole_chips(None, "open", 8) == 0xF0_0000_0F00
    assert record.whole_chips(None, "short", 8) == 0


def test_no_chip_works_before_any_led_has_been_kept():
    record = ShiftRecord(8)
    record.add_failed(None, "open", 0x0F)
    assert (record.works(None, "open", 0), record.whole_chips(None, "open", 8)) == (False, 0x0F)
    assert not record.works(None, "open", 5)


def test_an_open_led_is_no_witness_in_the_short_test():
    record = ShiftRecord(8)
    record.add_failed(None, "short", 0xFE)
    record.add_kept(None, "short", 0x01)
    assert (record.works(None, "short", 0), record.whole_chips(None, "short", 8)) == (True, 0)
    record.add_failed(None, "open", 0x01)
    assert (record.works(None, "short", 0), record.whole_chips(None, "short", 8)) == (False, 0xFE)


@pytest.mark.parametrize("count, stuck", [(7, False), (8, True)])
def test_sdo_is_stuck_once_it_has_missed_a_byte(count, stuck):
    bench = passed_board()
    found = result(bench, *range(count), lit=mask(*range(count)))
    assert found[0] == [SDO_LOW if stuck else TOGETHER]
    assert bench.causes() == [causes.SDO_STUCK] * stuck


def test_a_garbled_readback_makes_no_faults_come_and_go():
    bench = board()
    result(bench, 20, 5)
    bench.show(ONES - 2).send(0, reads=ONES).latch().show(0x12345678, oe=1)
    assert result(bench, 20, 5) == {20: [], 5: []}


def test_unused_outputs_neither_fail_nor_pass():
    bench = board(unused="1:4-15,all:2")
    assert result(bench, *range(20, 32), 18, 3) == {3: []}
    assert bench.record.failed == {(None, "open"): mask(3)}
    assert bench.record.passed == {(None, "open"): 0x000B_FFF3}


def test_unused_outputs_make_no_chip_fail_whole_and_no_sdo_stuck():
    bench = board(unused="1:2-15")
    assert result(bench, *range(16, 32)) == {16: [], 17: []}
    assert result(bench, *range(16, 32), lit=0xFFFC0000) == {}
    assert bench.causes() == []


class PowerCut(ShiftBus):
    """The chips have power only `since` one time and `until` another."""

    since, until = 0, float("inf")

    def _drive(self, register):
        super()._drive(register if self.since <= self.now < self.until else 0)


@pytest.mark.parametrize("seed", range(30))
def test_power_lost_after_a_whole_test_condemns_no_led(seed):
    pick, bus = random.Random(seed), PowerCut(32)
    bus.show(0x9E3779B9).show(ONES).show(0)
    bus.until = bus.now + pick.uniform(0, 80_000)
    for _ in range(7):
        bus.show(pick.getrandbits(32) & pick.choice([ONES, pick.getrandbits(32)]))
    events = edge_by_edge(bus.sampled(24_000_000), "dm13c")
    found = [event["certain"] for event in events if event["type"] == "fault"]
    assert found and not any(found)


def skewed(bus, rate, lag, phase):
    bus.changes["CLK"] = [time + lag for time in bus.changes["CLK"]]
    return bus.sampled(rate, phase)


@pytest.mark.parametrize("mhz, half", [(24, 83.4), (24, 131), (12, 253), (50, 52)])
@pytest.mark.parametrize("share", [0.5, 0.75, 1])
def test_a_clk_probe_that_lags_by_up_to_a_sample_makes_no_fault(mhz, half, share):
    pick, bus = random.Random(mhz), ShiftBus(32, half)
    for _ in range(6):
        bus.show(pick.getrandbits(32))
    signal = skewed(bus, mhz * 10**6, share * 1000 / mhz, pick.random())
    events = chunked(signal, "dm13c")
    assert (faults(events), codes(events)) == ([], [])
    assert [event.as_dict() for event in events] == edge_by_edge(signal, "dm13c")


@pytest.mark.parametrize("lag", [30, 100, 200])
def test_a_true_fault_is_certain_though_sdo_seems_to_lead_the_clock(lag):
    bus = ShiftBus(32, half=500, opens=mask(9)).show(0x9E3779B9).show(ONES).show(0)
    for name in ("SDI", "LE"):
        bus.changes[name] = [time + lag for time in bus.changes[name]]
    signal = skewed(bus, 24_000_000, lag, 0.3)
    events = chunked(signal, "dm13c")
    assert (faults(events), codes(events)) == ([(0, 9, "open", True)], [])
    assert [event.as_dict() for event in events] == edge_by_edge(signal, "dm13c")


@pytest.mark.parametrize("seed", range(60))
def test_the_five_bursts_name_exactly_the_faulty_leds(seed):
    pick = random.Random(seed)
    chip, width = pick.choice([("dm13c", 16), ("dm11c", 8)])
    bits = width * pick.randint(1, 4)
    likely = [0, 1, bits - 1, *pick.sample(range(bits), 3)]
    broken = {place: pick.choice(["open", "short"]) for place in pick.sample(likely, 3)}
    varied = "".join(format((90 + 37 * byte) % 256, "08b") for byte in range(bits // 8))

    def run(**how):
        bench = Bench(chip, bits, **how)
        bursts = [(varied, "open", 0)] + [("1" * bits, "open", 0), ("0" * bits, "open", 1)]
        for sent, mode, switch in [*bursts, ("1" * bits, "short", 0), ("0" * bits, "short", 1)]:
            bench.opens = mask(*(place for place in broken if broken[place] == mode))
            bench.show(sent, under=switch)
        return bench.finish()

    bench = run(measured=run().chain.measured())
    named = {x.chip * width + x.output: x.kind for x in bench.of("fault") if x.certain}
    assert (named, bench.causes()) == (broken, [])
