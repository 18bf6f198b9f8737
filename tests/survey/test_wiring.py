import re
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import formats
from support.goldens import Golden, each_golden
from support.places import outside
from support.signals import ShiftBus, Signal
from support.wired import unnamed, wiring

from ledtrace import LedtraceError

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
    formats.sr(signal.only({"D0": "CLK", "D1": "SDI", "D2": "LE", "D3": "LE"}), tmp_path / "x")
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


@given(
    st.lists(
        st.tuples(st.just(2**32 - 1) | st.integers(1, 2**32 - 1), st.integers(0, 2)),
        min_size=2,
        max_size=5,
    ),
    st.sampled_from(["low", "blanking", "after", "dimming"]),
    st.sampled_from([0, 1 << 9, 1 << 31]),
    st.booleans(),
    st.sampled_from([24_000_000, 100_000_000]),
)
def test_a_role_is_refused_or_left_out_but_never_wrong(
    tmp_path_factory, shows, oe, opens, sdo, rate
):
    bus = ShiftBus(32, opens=opens, oe=1).set("OE", int(oe != "low")).wait(300)
    for value, method in shows:
        bus.send(value, stay_high=method == 1).wait(250).set("OE", int(oe != "low")).latch(method)
        for window in {"after": [3000], "dimming": [200, 400, 800]}.get(oe, []):
            bus.set("OE", 0).wait(window).set("OE", 1).wait(300)
        bus.set("OE", int(oe in ("after", "dimming"))).wait(250)
    signal = bus.sampled(rate)
    path = tmp_path_factory.getbasetemp() / "unnamed.sr"
    expected = unnamed(signal.only(list(signal.lines)[: 4 + sdo]), path)
    try:
        found = wiring(path)[0]
    except LedtraceError as error:
        assert "choose with --map" in str(error)
    else:
        assert found.items() <= expected.items()
