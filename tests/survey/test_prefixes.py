"""Usual names behind a prefix or a scope, as simulators write them."""

import pytest
from support.goldens import Golden
from support.places import outside
from support.signals import OneWire
from support.wired import wiring

import ledtrace
from ledtrace.survey.usual import hub75_lanes

ROLES = ("clk", "sdi", "le", "oe", "sdo")


def dump(path, signal, nets, others=0):
    """`nets` gives scoped names their lines of the signal, or None for a net that stays low."""
    nets = {f"tb.core.net{n}": None for n in range(others)} | nets
    text = ["$timescale 1 ps $end"]
    for code, name in enumerate(nets):
        *scopes, leaf = name.split(".")
        text += [f"$scope module {scope} $end" for scope in scopes]
        text += [f"$var wire 1 n{code} {leaf} $end", *["$upscope $end"] * len(scopes)]
    text += ["$enddefinitions $end"]
    for tick, _ in signal.rows():
        text.append(f"#{tick * 10**12 // signal.rate}")
        for code, line in enumerate(nets.values()):
            if line or not tick:
                text.append(f"{signal.level(line, tick) if line else 0}n{code}")
    path.write_text("\n".join([*text, f"#{signal.length * 10**12 // signal.rate}", ""]))
    return path


def board(path, names, strays, others):
    signal = Golden("dm13c_faults").signal()
    nets = dict.fromkeys(strays.split()) | dict(zip(names.split(), signal.lines))
    return dump(path, signal, nets, others)


@pytest.mark.parametrize("others", [0, 300])
@pytest.mark.parametrize(
    "names, strays",
    [
        ("tb.led_clk tb.led_sdi tb.led_le tb.led_oe_n tb.led_sdo", "tb.clk tb.rst tb.uart_data"),
        ("tb.o_Sclk tb.o_Data tb.o_Lat tb.o_Blank tb.o_Sdo", "tb.i_Clk"),
        ("tb.sclk_o tb.sdi_o tb.le_o tb.oe_o tb.sdo_i", "tb.clk_i"),
        ("tb.d.clk tb.d.sdi tb.d.le tb.d.oe tb.d.sdo", "tb.clk tb.f.clk tb.f.sdi tb.f.cs tb.f.oe"),
        ("tb.sclk tb.sdi tb.lat tb.oe tb.sdo", "tb.clk"),
        ("tb.p_clk tb.p_sdi tb.p_lat tb.p_oe tb.p_sdo", "tb.a.q_clk tb.a.q_sdi tb.a.q_lat"),
    ],
)
def test_the_bus_is_found_in_a_design(names, strays, others, tmp_path):
    found, _ = wiring(board(tmp_path / "x.vcd", names, strays, others))
    assert list(found) == list(ROLES)
    for name, chosen in zip(names.split(), found.values()):
        assert name == chosen or name.endswith("." + chosen)


def test_two_buses_are_for_the_user_to_choose_from(tmp_path):
    strays = "tb.b_clk tb.b_sdi tb.b_le tb.b_oe tb.b_sdo"
    path = board(tmp_path / "x.vcd", strays.replace(".b_", ".a_"), strays, 300)
    with pytest.raises(ledtrace.LedtraceError, match="clk could be .*b_clk.*a_clk"):
        wiring(path)
    assert wiring(path, map="clk=a_clk")[0] == {role: f"a_{role}" for role in ROLES}


@pytest.mark.parametrize("name", ["tb.ws2812_out", "tb.top.o_data", "tb.led_din"])
def test_a_strip_in_a_design(name, tmp_path):
    signal = OneWire().frame([0x123456] * 3).frame([0x654321] * 3).sampled(20_000_000)
    path = dump(tmp_path / "x.vcd", signal, {"tb.uart_data": None, name: "DIN"}, 300)
    assert ledtrace.inspect(path)["wiring"] == {"din": name.split(".")[-1]}


def test_a_designs_inner_nets_are_no_spare_lines(tmp_path):
    signal = Golden("dm13c_healthy").signal()
    nets = {f"tb.{line}": line for line in signal.lines} | {"tb.dut.stage": "SDO"}
    path = dump(tmp_path / "x.vcd", signal, nets)
    assert ledtrace.check(path, "dm13c", map="sdo=none")["findings"] == []


def test_lanes_keep_their_colours_behind_a_prefix():
    assert hub75_lanes(["panel_r0", "tb.panel_g1", "hub_b_0_o"]) == [("R", 0), ("G", 1), ("B", 0)]


def test_prefixed_names():
    found = ledtrace.inspect(outside("prefixed_names.vcd"))["wiring"]
    assert (found["le"], found["row"]) == ("panel_stb", "panel_a+panel_b+panel_c")
    assert found["sdi"] == "panel_r0+panel_g0+panel_b0+panel_r1+panel_g1+panel_b1"
