"""Situations from the field, outside this repository, and what each must decode to."""

import pytest
from support.decoding import codes, faults, of
from support.places import outside

import ledtrace


def decode(name, chip="dm13c", **options):
    return list(ledtrace.decode(outside(name + ".sr"), chip, **options))


def certain(events):
    return {fault[:3] for fault in faults(events) if fault[3]}


def latched(events):
    return [latch.words for latch in of(events, "latch")]


def test_a_result_clocked_out_before_the_next_word():
    events = decode("read_then_write", "dm11c")
    assert (faults(events), latched(events)) == ([], [[0x5A], [0x3C]])


@pytest.mark.parametrize("chips", [None, 2])
def test_all_ones_for_too_few_chips_condemn_no_led(chips):
    events = decode("one_chip_too_few", chips=chips)
    assert faults(events) and not certain(events)


@pytest.mark.parametrize("name", ["one_chip_too_many", "middle_sdo"])
def test_all_ones_prove_no_length(name):
    (fault,) = of(decode(name), "fault")
    assert (fault.output, fault.certain) == (3, False)
    assert "--chips" in fault.reason and "varied" in fault.reason


def test_a_capture_that_starts_before_a_last_byte():
    assert faults(decode("cut_between_bytes", "dm11c")) == [(2, 3, "open", False)]


def test_partial_updates_blame_no_other_chip():
    events = decode("partial_update")
    assert {fault[:3] for fault in faults(events)} == {(1, 5, "open")}
    assert not certain(events) and set(codes(events)) == {"bit-count"}


def test_latches_lost_between_samples():
    events = decode("lost_latch")
    assert latched(events) == [[0x9ABC]]
    (count,) = [w for w in of(events, "warning") if w.code == "bit-count"]
    assert "by SDO's delay" in count.message and not count.harmless


@pytest.mark.parametrize("name", ["spike_le_mode", "power_up_mode"])
def test_a_switch_that_the_chip_may_not_have_seen(name):
    events = decode(name, chips=1)
    assert {fault[:2] for fault in faults(events)} == {(0, 3)} and not certain(events)
    assert ("glitch" in codes(events)) == (name == "spike_le_mode")


def test_spikes_on_clk():
    events = decode("spike_clk_place", chips=1)
    assert certain(events) <= {(0, 3, "open")} and "glitch" in codes(events)
    events = decode("spike_first_burst")
    assert "glitch" in codes(events) and not of(events, "latch")[0].certain


def test_an_inverted_sdo():
    events = decode("sdo_inverted")
    assert faults(events) == []
    assert all("--negate sdo" in warning.message for warning in of(events, "warning"))
    events = decode("sdo_inverted", negate="sdo")
    assert (set(faults(events)), codes(events)) == ({(0, 3, "open", True)}, [])


def test_a_whole_chip_points_to_the_supply():
    found = of(decode("whole_chip", chips=2, mode="short"), "fault")
    assert {fault.chip for fault in found} == {1}
    assert all(not fault.certain and "supply" in fault.reason for fault in found)


def test_the_se13c_needs_its_detection_time():
    (limit,) = of(decode("se13c_hurried", "se13c", chips=1), "warning")[0].limits
    assert (limit["name"], limit["measured_ns"]) == ("detection time", 30)


def test_an_early_latch_and_a_clock_that_never_stops():
    assert set(codes(decode("early_latch", "shift"))) == {"early-latch", "cut-off"}
    events = decode("i2s_word_select", "shift", map="clk=0,sdi=1,le=2")
    assert (latched(events)[0], codes(events)) == ([0x78, 0x56, 0x34, 0x12], [])


@pytest.mark.parametrize("chip", ["dm13c", "shift"])
def test_the_wrong_spi_mode(chip):
    events = decode("spi_mode_1", chip)
    assert "spi-mode" in codes(events)
    assert [latch.certain for latch in of(events, "latch")] == [False] * 6


def test_a_dummy_byte_is_said_once():
    (warning,) = of(decode("dummy_byte", "shift", chips=3), "warning")
    assert warning.harmless and "harmless" in warning.message


def test_a_panel_gives_no_warning():
    events = decode("hub75_32x16", "shift", width=16)
    assert set(codes(events)) == {"cut-off"}
    assert {(x.lane, x.row) for x in of(events, "latch") if x.row is not None} == {
        (lane, row) for lane in "R1 G1 B1 R2 G2 B2".split() for row in range(8)
    }


def test_a_sign_behind_inverters():
    events = decode("p10_sign", "shift", map="sdi=R,le=SCLK", negate="oe,sdi")
    lit = {
        (latch.row, 128 - 8 * chip - bit)
        for latch in of(events, "latch")
        for chip, word in enumerate(latch.words)
        for bit in range(8)
        if word >> bit & 1
    }
    assert lit == {(0, 25), (2, 30)}


@pytest.mark.parametrize("name, ghosts", [("free_running_clock", 0), ("ghost_row", 32)])
def test_rows_and_ghosts(name, ghosts):
    events = decode(name, "sm16237")
    assert latched(events) == [[1, 0xF0, 0x1234, 0x8000 + n % 16] for n in range(32)]
    assert codes(events).count("ghosting") == ghosts
    if not ghosts:
        assert [latch.row for latch in of(events, "latch")] == [n % 16 for n in range(32)]


def test_a_fault_names_its_row():
    found = of(decode("open_led_in_row_2", chips=2), "fault")
    assert {(x.chip, x.output, x.kind, x.row, x.certain) for x in found} == {
        (0, 3, "open", 2, True)
    }


def test_a_real_panel_ghosts_only_in_its_noise():
    warnings = of(decode("hub75", "shift", width=16), "warning")
    assert min(warning.time for warning in warnings) > 9.88e-3


def test_commands_without_data_are_no_warnings():
    events = decode("64x64_50fps", "sm16237")
    assert set(codes(events)) == {"sample-rate", "cut-off"}
    assert all(latch.certain for latch in of(events, "latch"))


def test_a_3v3_controller_on_a_5v_chip():
    for vdd, expected in ((5, ["level"]), (3.3, []), (None, [])):
        events = list(ledtrace.decode(outside("scope_3v3.csv"), "sm16813ph", vdd=vdd))
        assert [code for code in codes(events) if code != "cut-off"] == expected


@pytest.mark.parametrize("name, chip", [("switched_off", "se13c"), ("late_supply", "dm11c")])
def test_power_that_goes_or_comes_late_condemns_no_led(name, chip):
    events = decode(name, chip)
    assert faults(events) and not certain(events)


def test_a_clk_probe_that_lags():
    events = decode("probe_skew")
    assert (faults(events), codes(events)) == ([], [])
    assert ledtrace.check(outside("probe_skew.sr"), "dm13c")["verdict"] == "pass"


def test_one_ring_excuses_no_later_miscount():
    found = ledtrace.check(outside("one_ring.sr"), "dm13c", chips=2)
    first = found["findings"][0]
    assert (found["verdict"], first["code"], first["count"]) == ("fail", "bit-count", 10)


def test_outputs_with_no_led_give_no_fault():
    assert certain(decode("unused_outputs", "se13c")) == {(1, 14, "open"), (1, 15, "open")}
    assert faults(decode("unused_outputs", "se13c", unused="1:14-15")) == []


def test_a_spare_clock_at_start_up_is_harmless():
    assert [x.harmless for x in of(decode("spare_clock_at_start", "mbi5026"), "warning")] == [True]
    assert ledtrace.check(outside("spare_clock_at_start.sr"))["verdict"] == "unchecked"


def test_a_receiver_card_gets_its_words_and_commands():
    events = decode("memory_chip", "sm16237")
    latches = of(events, "latch")
    assert [latch.le_clocks for latch in latches] == [3, 11, 14] + [5] * 5 + [1] * 128
    assert latches[3].words == [0x00AA] * 8
    assert all(latch.certain for latch in latches)
    assert codes(events) == ["cut-off"]
