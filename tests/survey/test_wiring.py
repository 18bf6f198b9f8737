import random
import re
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import formats
from support.decoding import codes, of
from support.goldens import Golden, each_golden
from support.places import outside
from support.signals import Builder, ShiftBus, Signal
from support.wired import unnamed, wiring

from ledtrace import LedtraceError, decode

ROLES = ("clk", "sdi", "le", "oe", "sdo")


# Its clock outruns SDO, so neither data line repeats the other.
@each_golden(lambda golden: golden.name != "sm16237_mistakes")
def test_roles_are_found_from_the_signals(golden, tmp_path):
    expected = unnamed(golden.signal(), tmp_path / "x", golden.name)
    for role in {
        "dm13c_cut": ["oe"],
        "se13c_oe_never_low": ["oe"],
        "se13c_sdo_stuck": ["sdo"],
    }.get(golden.name, []):
        del expected[role]  # a line that never moves is like an unused channel
    found, told = wiring(tmp_path / "x", golden.chip)
    assert found == expected
    assert all(f"{role}={name}" in told[0] for role, name in expected.items())


@pytest.mark.parametrize(
    "values", [[2**32 - 1] * 4, [0xAAAAAAAA] * 4, [0x00010000] * 4, [1, 2, 4, 8]]
)
@pytest.mark.parametrize("rate", [12_000_000, 100_000_000])
def test_data_that_looks_like_another_line(values, rate, tmp_path):
    bus = ShiftBus(32, opens=0x00100200, oe=1).set("OE", 0).wait(500)
    for value in values:
        bus.show(value)
    expected = unnamed(bus.sampled(rate), tmp_path / "x")
    assert wiring(tmp_path / "x")[0] == expected


def test_an_unrelated_line_is_not_taken_for_oe(tmp_path):
    signal = Golden("dm13c_faults").signal().only(["CLK", "SDI", "LE", "SDO"])
    signal.lines["UART"] = (1, list(range(300, 3000, 208)))
    expected = unnamed(signal, tmp_path / "x")
    found, told = wiring(tmp_path / "x")
    assert f"left out {expected.pop('uart')}" in told[0]
    assert found == expected


def test_what_is_ambiguous_is_refused_with_the_candidates(tmp_path):
    signal = Golden("dm13c_faults").signal()
    signal = signal.only({"D0": "CLK", "D1": "SDI", "D2": "LE", "D3": "LE"})
    rises = signal.lines["D2"][1][::2]
    signal.lines["D2"] = (0, [rise + step for rise in rises for step in (0, 2)])
    signal.lines["D3"] = (0, [rise + step for rise in rises for step in (4, 6)])
    formats.sr(signal, tmp_path / "x")
    with pytest.raises(LedtraceError, match="le could be 2=D2, 3=D3; choose with --map"):
        wiring(tmp_path / "x")
    assert wiring(tmp_path / "x", map="le=D3,oe=none")[0] == {"clk": "D0", "sdi": "D1", "le": "D3"}
    formats.sr(Signal(1000, {"D0": (0, []), "D1": (1, [])}, 9), tmp_path / "x")
    with pytest.raises(LedtraceError, match="no channel looks like clk.*0=D0, 1=D1"):
        wiring(tmp_path / "x")


def test_outside_captures_with_their_names_taken_away(tmp_path):
    def stripped(name):
        with zipfile.ZipFile(outside(name)) as archive:
            members = {member: archive.read(member) for member in archive.namelist()}
        members["metadata"] = re.sub(rb"probe(\d+)=.*", rb"probe\1=P\1", members["metadata"])
        return formats.zipped(members, tmp_path / name)

    found, _ = wiring(stripped("64x64_50fps.sr"), "sm16237")
    assert [found[role] for role in ROLES[:3]] == ["P6", "P5", "P7"] and found.get(
        "oe", "P8"
    ) == "P8"
    found, _ = wiring(stripped("max7219_4x_cascaded_chips.sr"), "shift")
    assert found == {"clk": "P4", "sdi": "P3", "le": "P2"}
    with pytest.raises(LedtraceError, match="sdi could be .*8=P9"):
        wiring(stripped("hub75.sr"), "shift", map="le=P3")
    with pytest.raises(LedtraceError, match="din could be 0=UNI1, 1=UNI2, 2=UNI3, 3=UNI4"):
        wiring(outside("ws281x_4ch_5mhz_snippet.sr"), "ws2812b")


@pytest.mark.parametrize(
    "name, chip, roles",
    [
        ("sdo_dropped.sr", "dm11c", ROLES),
        ("le_pulses_low.sr", "shift", ROLES[:3]),
        ("i2s_word_select.sr", "shift", ROLES[:3]),
        ("dummy_byte.sr", "shift", ROLES[:3]),
    ],
)
def test_boards_from_the_field(name, chip, roles):
    assert wiring(outside(name), chip)[0] == {role: f"D{n}" for n, role in enumerate(roles)}


def test_what_those_boards_sent():
    events = list(decode(outside("sdo_dropped.sr"), "dm11c"))
    assert {(f.chip, f.output) for f in of(events, "fault")} == {(0, 3), (0, 4), (0, 6)}
    latches = of(decode(outside("le_pulses_low.sr"), "shift", width=16), "latch")
    assert [latch.words for latch in latches[:2]] == [[0x1234], [0xA1B2]]
    events = list(decode(outside("i2s_word_select.sr"), "shift"))
    assert of(events, "latch")[0].words == [0x78, 0x56, 0x34, 0x12]
    assert "early-latch" not in codes(events)


def test_sdo_is_not_taken_for_an_sdi_that_never_moves():
    with pytest.raises(LedtraceError, match="sdi could be 1=D1, 4=D4"):
        wiring(outside("sdo_taken_for_sdi.sr"))
    assert wiring(outside("sdo_taken_for_sdi.sr"), map="sdi=D1")[0]["sdo"] == "D4"


def inverted(signal, *names):
    lines = {name: (level ^ (name in names), x) for name, (level, x) in signal.lines.items()}
    return Signal(signal.rate, lines, signal.length)


def varied_bus(frames=6, **chain):
    bus, numbers = ShiftBus(32, oe=1, **chain).set("OE", 0).wait(500), random.Random(1)
    for _ in range(frames):
        bus.show(numbers.getrandbits(32))
    return bus


@pytest.mark.parametrize("role", ROLES)
def test_a_negated_line_is_found(role, tmp_path):
    signal = inverted(varied_bus(opens=0x10).sampled(50_000_000), role.upper())
    expected = unnamed(signal, tmp_path / "x")
    assert wiring(tmp_path / "x", negate=role)[0] == expected


@pytest.mark.parametrize("opens, upside_down", [(0xFFFF0000, []), (0xFFF7FFFF, []), (4, ["SDO"])])
def test_sdo_is_kept_whatever_it_reports(opens, upside_down, tmp_path):
    signal = inverted(varied_bus(opens=opens).sampled(24_000_000), *upside_down)
    expected = unnamed(signal, tmp_path / "x")
    assert wiring(tmp_path / "x")[0] == expected


@pytest.mark.parametrize("first", range(4))
@pytest.mark.parametrize("ones", [False, True])
def test_a_row_address_is_neither_oe_nor_data(first, ones, tmp_path):
    bus, numbers = ShiftBus(32, opens=8), random.Random(2)
    for bit, name in enumerate("AB"):
        bus.first[name] = bus.levels[name] = first >> bit & 1
        bus.changes[name] = []
    for row in range(first + 1, first + 7):
        bus.send(2**32 - 1 if ones else numbers.getrandbits(32)).wait(900)
        bus.set("A", row & 1).set("B", row >> 1 & 1).latch()
    expected = unnamed(bus.sampled(24_000_000), tmp_path / "x")
    assert wiring(tmp_path / "x")[0] == {role: expected[role] for role in ROLES if role != "oe"}


@pytest.mark.parametrize("opens", [0, 0x0F0F0F0F])
def test_dimming_is_oe_only_if_it_gates_the_led_tests(opens, tmp_path):
    bus, numbers, period = ShiftBus(32, opens=opens), random.Random(4), 7300
    for _ in range(12):
        bus.send(numbers.getrandbits(32))
        bus.levels["OE"] = int((bus.now + 2 * bus.half) % period >= period / 2)
        bus.latch()
    bus.changes["OE"] = [period / 2 * n for n in range(1, int(2 * bus.now / period))]
    expected = unnamed(bus.sampled(100_000_000), tmp_path / "x")
    assert wiring(tmp_path / "x")[0] == {r: expected[r] for r in ROLES if opens or r != "oe"}


def test_data_that_software_sets_and_clears_at_different_moments(tmp_path):
    bus, numbers = Builder(CLK=0, SDI=0, LE=0), random.Random(5)
    for clock in range(1, 6 * 32 + 1):
        bit = numbers.getrandbits(1)
        bus.wait(100 + 400 * bit).set("SDI", bit).wait(500 - 400 * bit)
        bus.set("CLK", 1).wait(200).set("CLK", 0)
        if clock % 32 == 0:
            bus.wait(500).set("LE", 1).wait(500).set("LE", 0).wait(20_000)
    expected = unnamed(bus.sampled(24_000_000), tmp_path / "x")
    assert wiring(tmp_path / "x")[0] == expected


def test_lost_clocks_are_named_as_the_cause(tmp_path):
    unnamed(varied_bus(half=100).sampled(8_300_000), tmp_path / "x")
    with pytest.raises(LedtraceError, match="sample faster"):
        wiring(tmp_path / "x")


@given(
    st.lists(
        st.tuples(st.just(2**32 - 1) | st.integers(1, 2**32 - 1), st.integers(0, 2)),
        min_size=2,
        max_size=5,
    ),
    st.sampled_from(["low", "blanking", "after", "dimming", "dark"]),
    st.sampled_from([0, 1 << 9, 1 << 31, 0x0F0F0F0F]),
    st.booleans(),
    st.sampled_from([24_000_000, 100_000_000]),
    st.sampled_from([None, "CLK", "LE", "power-up"]),
    st.randoms(use_true_random=False),
)
def test_a_role_is_refused_or_left_out_but_never_wrong(
    tmp_path_factory, shows, oe, opens, sdo, rate, noise, numbers
):
    bus = ShiftBus(32, opens=opens, oe=1)
    for name in bus.levels if noise == "power-up" else ():
        level = bus.levels[name]
        bus.set(name, level ^ 1).wait(numbers.randint(600, 5000)).set(name, level).wait(2000)
    bus.set("OE", int(oe != "low")).wait(300)
    for value, method in shows:
        bus.send(value, stay_high=method == 1).wait(250)
        bus.set("OE", int(oe not in ("low", "dark"))).latch(method)
        for window in {"after": [3000], "dimming": [200, 400, 800]}.get(oe, []):
            bus.set("OE", 0).wait(window).set("OE", 1).wait(300)
        bus.set("OE", int(oe in ("after", "dimming", "dark"))).wait(250)
    signal = bus.sampled(rate)
    if noise in signal.lines:
        tick, (level, edges) = numbers.randrange(1, signal.length - 1), signal.lines[noise]
        signal.lines[noise] = (level, sorted(set(edges) ^ {tick, tick + 1}))
    path = tmp_path_factory.getbasetemp() / "unnamed.sr"
    expected = unnamed(signal.only(list(signal.lines)[: 4 + sdo]), path)
    try:
        found = wiring(path)[0]
    except LedtraceError as error:
        assert "choose with --map" in str(error)
    else:
        assert found.items() <= expected.items()
        assert "sdo" in found or not (sdo and len(signal.lines["SDO"][1]) > 4)


def test_two_samples_a_clock_are_enough(tmp_path):
    signal = varied_bus(half=1e9 / 24e6).sampled(24_000_000, phase=0.3)
    expected = unnamed(signal, tmp_path / "x")
    assert wiring(tmp_path / "x")[0] == expected


def test_a_chain_that_fills_with_ones_is_not_taken_for_its_data(tmp_path):
    bus = ShiftBus(32)
    bus.first["SDI"] = bus.levels["SDI"] = 1
    for _ in range(4):
        bus.show(2**32 - 1)
    expected = unnamed(bus.sampled(24_000_000), tmp_path / "x")
    with pytest.raises(LedtraceError, match="choose with --map sdi="):
        wiring(tmp_path / "x")
    assert wiring(tmp_path / "x", map=f"sdi={expected['sdi']}")[0]["sdo"] == expected["sdo"]


def test_what_a_chain_held_before_is_not_taken_for_data(tmp_path):
    bus = ShiftBus(32)
    bus.register = 0x1234A5C3
    for _ in range(3):
        bus.show(0)
    unnamed(bus.sampled(100_000_000), tmp_path / "x")
    with pytest.raises(LedtraceError, match="no channel looks like sdi"):
        wiring(tmp_path / "x")
