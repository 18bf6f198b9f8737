import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.decoding import chunked, codes, faults, of, stretch_of
from support.signals import ShiftBus, Signal, words

from ledtrace import LedtraceError
from ledtrace.core.chips import MAX_BITS
from ledtrace.core.settings import configure
from ledtrace.engine.shift_pipeline import ShiftPipeline

ONES = 2**32 - 1


def run(bus, chip="dm13c", without=(), rate=24_000_000, **options):
    signal = bus.sampled(rate)
    return chunked(signal.only([n for n in signal.lines if n not in without]), chip, **options)


def latched(events):
    return [latch.words for latch in of(events, "latch")]


@given(
    st.data(),
    st.sampled_from([("dm13c", 16), ("dm11c", 8), ("se13c", 16)]),
    st.integers(1, 5),
    st.sampled_from([12_000_000, 24_000_000, 100_000_000]),
    st.floats(0, 0.99),
)
def test_random_traffic_decodes_to_what_was_sent(data, chip, chips, rate, phase):
    (name, width), bits = chip, chip[1] * chips
    values = st.integers(0, 2**bits - 1)
    opens, shorts = (1 << data.draw(st.integers(0, bits - 1)) for _ in range(2))
    shows = data.draw(st.lists(st.tuples(values, st.sampled_from([0, 0, 1, 2])), max_size=5))
    bus = ShiftBus(bits, opens=opens, shorts=shorts).show(2**bits - 1).show(0)
    expected = [(*divmod(opens.bit_length() - 1, width), "open", True)]
    modes = []
    for value, method in shows:
        bus.show(value, method)
        modes += [(bus.mode, method)] if method else []
        if value & bus.broken[bus.mode]:
            place = bus.broken[bus.mode].bit_length() - 1
            expected.append((*divmod(place, width), bus.mode, not method))
    events = chunked(bus.show(0).sampled(rate, phase), name, chips=chips)
    assert latched(events)[2:-1] == [words(value, chips, width) for value, _ in shows]
    assert [(mode.mode, mode.method) for mode in of(events, "mode")] == modes
    assert faults(events) == expected
    assert set(codes(events)) <= {"mode-every-latch"}


@pytest.mark.parametrize("width", [1, 5, 8, 12, 32, 70])
def test_a_plain_register_of_any_width(width):
    value = 0x5A3C96F00F1234ABCDEF9876543210FEDCBA55 % 2 ** (2 * width)
    events = run(ShiftBus(2 * width, detects=False).show(value).show(0), "shift", width=width)
    assert latched(events) == [words(value, 2, width), [0, 0]]
    assert codes(events) == []


def test_a_short_burst_leaves_older_bits_and_a_long_one_pushes_them_out():
    bus = ShiftBus(32, oe=1).show(0x12345678).send(0xAB, 8).latch().send(0x7_0000_FFFF, 35).latch()
    events = run(bus, without=["OE", "SDO"], chip="shift", width=16)
    assert latched(events) == [[0x5678, 0x1234], [0x78AB, 0x3456], [0xFFFF, 0]]
    assert codes(events) == ["bit-count", "bit-count"]
    assert "middle of a word" in of(events, "warning")[0].message


def test_the_usual_burst_sets_the_chain_length_unless_it_is_given():
    bus = ShiftBus(32).show(1).show(2).send(3, 16).latch()
    events = run(bus, without=["SDO"])
    assert (latched(events)[-1], codes(events)) == ([3, 2], ["bit-count"])
    events = run(bus, without=["SDO"], chips=3)
    assert (latched(events)[-1], codes(events)) == ([3, 2, 0], ["cut-off"] + ["bit-count"] * 2)


def test_a_first_burst_cut_at_a_chip_boundary_names_no_wrong_led():
    bus = ShiftBus(48, opens=1 << 40 | 1 << 2).send(2**32 - 1, 32)
    start = bus.now + 10
    signal = bus.send(0xFFFF, 16).latch().show(0).sampled(24_000_000)
    events = chunked(signal.cut(int(start * 0.024), signal.length), "dm13c")
    assert latched(events) == [[0xFFFF, None, None], [0, 0, 0]]
    assert [fault[:3] for fault in faults(events)] == [(0, 2, "open")]
    assert codes(events) == ["cut-off"]


def test_le_high_at_the_start_is_no_latch_and_at_the_end_is_one():
    bus = ShiftBus(16).set("LE", 1).wait(500).set("LE", 0).wait(500).send(0xBEEF)
    signal = bus.wait(500).set("LE", 1).wait(500).sampled(24_000_000)
    for chip in ("dm13c", "sm16237"):
        assert latched(chunked(signal.cut(125, signal.length), chip)) == [[0xBEEF]]


def test_bits_after_the_last_latch_are_reported_with_their_readback():
    events = run(ShiftBus(32, opens=1 << 30).show(ONES).send(0xABCDE, 20), chips=2)
    assert faults(events) == [(1, 14, "open", True)]
    assert of(events, "readback")[-1].words == [None, 0xBFFF]
    assert of(events, "warning")[0].message.endswith("0xABCD 0b1110")


def test_the_mode_option_is_for_captures_that_start_late():
    bus = ShiftBus(16, shorts=4)
    bus.mode = "short"
    assert faults(run(bus.show(0x5A5F).show(0), mode="short")) == [(0, 2, "short", True)]


def test_a_difference_that_no_led_can_cause_makes_every_fault_doubtful():
    bus = ShiftBus(32, opens=1).show(0x0000FFFF)
    bus.register |= 1 << 20
    events = run(bus.show(ONES).show(0x00FF00FF).show(0))
    assert codes(events) == ["readback-mismatch"]
    # All ones prove nothing about the wiring; the next mixed readback does.
    assert [fault[3] for fault in faults(events)] == [False, False, True]


def test_a_cleared_bit_with_oe_high_is_no_led():
    bus = ShiftBus(16, oe=1).show(0xFFFF)
    bus.register &= ~4
    events = run(bus.show(0).set("OE", 0).wait(100))
    assert (faults(events), codes(events)) == ([], ["readback-mismatch"])


def test_a_wrong_chain_length_gives_no_certain_fault():
    events = run(ShiftBus(48, opens=1 << 40).show(2**48 - 1).show(2**48 - 1).show(0), chips=2)
    assert "bit-count" in codes(events)
    assert faults(events) and not any(fault[3] for fault in faults(events))


def test_sdo_stuck_high():
    signal = ShiftBus(16).show(0x0F0F).show(0).sampled(24_000_000)
    signal.lines["SDO"] = (1, [])
    assert sorted(codes(chunked(signal, "dm13c"))) == ["readback-mismatch", "sdo-stuck"]


def test_a_second_latch_takes_what_the_test_left():
    bus = ShiftBus(16, opens=0x0100).show(0xFFFF).latch().show(0)
    second = of(run(bus), "latch")[1]
    assert (second.words, second.certain) == ([0xFEFF], True)
    assert faults(run(bus, chips=1)) == [(0, 8, "open", True)]
    unread = of(run(bus, without=["SDO"]), "latch")[1]
    assert (unread.words, unread.certain) == ([0xFFFF], False)


def test_a_bit_tested_in_both_modes_has_no_certain_kind():
    events = run(ShiftBus(16, shorts=2).show(0xFFFF).latch(2).show(0))
    assert faults(events) == [(0, 1, "open", False)]
    assert "Chip 0 OUT1 short" in of(events, "fault")[0].reason
    assert latched(events)[1] == [None]


def test_edges_in_one_sample():
    lines = {"CLK": (0, list(range(10, 170, 10))), "SDI": (0, [150]), "LE": (0, [150, 155])}
    events = chunked(Signal(None, lines, 200), "dm11c")
    assert latched(events) == [[1]]
    assert [(mode.mode, mode.method) for mode in of(events, "mode")] == [("short", 1)]
    assert [(w.code, w.count) for w in of(events, "warning")] == [("ambiguous-edge", 2)]
    lines.update(SDI=(0, []), LE=(0, [160, 165]))  # CLK's fall comes first too
    assert [event.type for event in chunked(Signal(None, lines, 200), "dm11c")] == ["latch"]


def test_the_sm16237_shifts_under_le_and_has_no_modes_or_faults():
    bus = ShiftBus(16, detects=False).send(0xABC, 13).wait(300).set("LE", 1).send(5, 3)
    bus.wait(300).set("LE", 0).register &= ~1
    events = run(bus.show(0), "sm16237", assume_commands=True)
    first = of(events, "latch")[0]
    assert (first.words, first.clocks, first.le_clocks) == ([0xABC << 3 | 5], 16, 3)
    assert first.assumed_command == "latch"
    assert of(events, "mode") + of(events, "fault") == []
    assert codes(events) == ["readback-mismatch"]
    plain = of(run(bus, "sm16237", rext=1800), "latch")[0]
    assert not {"assumed_command", "gain_percent", "current_ma"} & set(plain.as_dict())


def test_a_dead_bus_is_a_warning():
    assert codes(run(ShiftBus(16))) == ["no-data"]


def test_a_clock_near_half_the_sample_rate_is_told_once():
    bus = ShiftBus(32, half=110).show(0).show(0).show(0)
    assert codes(run(bus, rate=10_000_000, without=["SDO"])).count("sample-rate") == 1


def test_a_clock_that_never_latches_is_refused():
    edges = list(range(4, 8 * MAX_BITS + 20, 4))
    lines = {"CLK": (0, edges), "SDI": (0, []), "LE": (0, [])}
    with pytest.raises(LedtraceError, match="2,000,000 clocks without a latch"):
        chunked(Signal(None, lines, edges[-1] + 1), "dm13c")


def test_a_running_light_holds_back_only_its_last_latch():
    """Each latch of one more bit takes tested bits again, and waits for the next readback."""
    bus = ShiftBus(16).show(1).show(1)
    for _ in range(12):
        bus.send(0, 1).latch()
    signal = bus.sampled(24_000_000)
    decoder = ShiftPipeline(configure("dm13c"), None, stretch_of(signal), ["SDI"])
    decoder.feed(stretch_of(signal))
    assert latched(decoder.take()) == [[1]] + [[1 << n] for n in range(12)]
