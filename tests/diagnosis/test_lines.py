"""A line that moves with the bus has a role, and a line that has a role moves."""

import random
import re
import zipfile

import pytest
from support import formats
from support.diagnosing import diagnosed
from support.places import outside
from support.signals import OneWire, ShiftBus, Signal

import ledtrace

BUS = ["CLK", "SDI", "LE", "OE", "SDO"]
UNNAMED_BUS = {"P": "CLK", "Q": "SDI", "R": "LE", "S": "SDO"}
RATE = 24_000_000


def chain(seed=1, opens=0, bits=32, rows=0, same_data=False):
    """A healthy bus whose every LED is tested, with so many row lines X0, X1 and so on."""
    bus, numbers = ShiftBus(bits, opens=opens), random.Random(1 if same_data else seed)
    for n in range(rows):
        bus.first[f"X{n}"] = bus.levels[f"X{n}"] = 0
        bus.changes[f"X{n}"] = []
    for row, value in enumerate([numbers.getrandbits(32) for _ in range(6)] + [2**32 - 1] * 6):
        bus.send(value, 32).wait(500)
        for n in range(rows):
            bus.set(f"X{n}", row >> n & 1)
        bus.latch().wait(20_000 + 50_000 * (row % 4 == 3))
    return bus.sampled(RATE)


def beside(signal, other, **names):
    return Signal(
        RATE, signal.lines | {new: other.lines[old] for new, old in names.items()}, signal.length
    )


def still(signal, name, level):
    return Signal(RATE, signal.lines | {name: (level, [])}, signal.length)


@pytest.fixture
def check(tmp_path):
    def run(signal, chip="dm13c", **options):
        return ledtrace.check(formats.sr(signal, tmp_path / "x.sr", unitsize=2), chip, **options)

    return run


def only(result, code):
    (found,) = [finding for finding in result["findings"] if finding["code"] == code]
    return found


def codes(result):
    return [finding["code"] for finding in result["findings"]]


def maps(finding):
    """The one that adds the lines, and the one that leaves them out."""
    return re.findall(r"--map (\S+?)[.,]?(?: |$)", finding["cure"])


@pytest.mark.parametrize("same_data", [False, True])
def test_a_second_chain_is_no_pass_until_it_is_added_or_left_out(same_data, check):
    signal = beside(chain(), chain(2, opens=8, same_data=same_data), P="SDI", Q="SDO")
    result = check(signal)
    assert (result["verdict"], codes(result)) == ("unchecked", ["unused-line"])
    add, keep = maps(only(result, "unused-line"))
    assert add == "sdi=SDI+P,sdo=SDO+Q"
    assert only(check(signal, map=add), "fault")["lane"] == "P"
    assert check(signal, map=keep)["verdict"] == "pass"


def test_a_second_lane_with_no_sdo_is_added_with_none(check):
    signal = beside(chain(), chain(2), P="SDI")
    add, _ = maps(only(check(signal), "unused-line"))
    assert add == "sdi=SDI+P,sdo=none" and codes(check(signal, map=add)) == []


def test_a_chain_that_goes_on_past_sdo(check):
    signal = beside(chain(), chain(bits=48), END="SDO")
    result = check(signal)
    assert result["verdict"] == "unchecked" and maps(only(result, "unused-line"))[0] == "sdo=END"


def test_a_probe_within_the_chain_is_harmless(check):
    result = check(beside(chain(), chain(bits=16), TAP="SDO"))
    assert (result["verdict"], codes(result)) == ("pass", ["unused-line"])


@pytest.mark.parametrize("lines, add", [(1, "row=X0"), (3, "row=X0+X1+X2")])
def test_rows_are_no_pass_until_they_are_added_or_left_out(lines, add, check):
    signal = chain(rows=lines).only([*BUS, *(f"X{n}" for n in reversed(range(lines)))])
    result = check(signal)
    assert result["verdict"] == "unchecked"
    assert maps(only(result, "unused-line")) == [add, "row=none"]
    assert check(signal, map="row=none")["verdict"] == "pass"
    assert "unused-line" not in codes(check(signal, map=add))


def test_an_sdo_with_no_name_beside_named_lines(check):
    signal = chain().only({"CLK": "CLK", "SDI": "SDI", "LE": "LE", "OE": "OE", "P": "SDO"})
    assert maps(only(check(signal), "unused-line")) == ["sdo=P"]
    assert codes(check(signal, map="sdo=none")) == []


def test_a_chain_that_begins_after_the_opening(check, monkeypatch):
    monkeypatch.setattr("ledtrace.survey.surveyor.EDGES_WHEN_NAMED", 100)
    monkeypatch.setattr("ledtrace.survey.opening._TIMES_FURTHER", 1)
    first, late = chain(), 6_000_000
    lines = {
        name: (0, edges + [late + x for x in edges] * 1) for name, (_, edges) in first.lines.items()
    }
    lines["P"] = (0, [late + tick for tick in chain(2).lines["SDI"][1]])
    signal = Signal(RATE, lines, late + first.length)
    assert "P looks like another chain" in only(check(signal), "unused-line")["message"]


def test_a_second_strip(check):
    one, other = (OneWire().frame(x).frame(x).sampled(RATE) for x in ([0x123456] * 3, [0xF0, 5, 9]))
    signal = beside(one, other, P="DIN")
    result = check(signal, "ws2812b")
    assert result["verdict"] == "unchecked"
    assert maps(only(result, "unused-line")) == ["din=DIN+P", "din=DIN"]
    assert check(signal, "ws2812b", map="din=DIN")["verdict"] == "pass"


@pytest.mark.parametrize("name, level", [("CLK", 0), ("CLK", 1), ("LE", 0), ("LE", 1), ("SDI", 0)])
def test_a_line_that_never_moves(name, level, check):
    result = check(still(chain(), name, level))
    assert (result["verdict"], codes(result)) == ("doubt", ["stuck-line"])
    assert only(result, "stuck-line")["message"].startswith(f"{name} is always")


def test_lines_that_may_well_be_still(check):
    dark = ShiftBus(32)
    dark.register = 0xA5A5A5A5
    for _ in range(6):
        dark.show(0).wait(50_000)
    one_burst = ShiftBus(32).send(0x12345678)
    for signal, chip in [
        (chain(), "dm13c"),  # OE is tied low
        (dark.sampled(RATE), "dm13c"),
        (one_burst.sampled(RATE), "dm13c"),
        (still(chain(), "LE", 1), "sm16237"),
    ]:
        assert "stuck-line" not in codes(check(signal, chip))


def test_swapped_probes_get_the_map_that_fits(check):
    result = check(chain(), map="clk=SDI,sdi=CLK")
    assert (result["verdict"], codes(result)) == ("doubt", ["not-this-bus"])
    assert check(chain(), map=maps(only(result, "not-this-bus"))[0] + ",oe=OE")["verdict"] == "pass"


def test_sdi_and_sdo_swapped_under_their_names(check):
    signal = chain().only({name: name for name in BUS} | {"SDI": "SDO", "SDO": "SDI"})
    result = check(signal)
    assert (result["verdict"], codes(result)) == ("doubt", ["not-this-bus"])
    assert check(signal, map=maps(only(result, "not-this-bus"))[0])["verdict"] == "pass"


@pytest.mark.parametrize("roles", ["le", "clk", "clk,le,oe,sdi"])
def test_probes_before_an_inverter(roles, check):
    signal = chain()
    lines = {
        name: (level ^ (name.lower() in roles), x) for name, (level, x) in signal.lines.items()
    }
    signal = Signal(RATE, lines, signal.length)
    result = check(signal)
    assert (result["verdict"], codes(result)) == ("doubt", ["not-this-bus"])
    assert f"--negate {roles}." in only(result, "not-this-bus")["cure"]
    assert check(signal, negate=roles)["verdict"] == "pass"
    assert check(signal, None)["verdict"] != "fail"


@pytest.mark.parametrize("chip", ["dm13c", None])
def test_numbered_names_make_lanes(chip, check):
    signal = beside(chain(), chain(2, opens=8), SDI2="SDI", SDO2="SDO")
    names = {name: name for name in ("CLK", "LE", "OE", "SDO2", "SDI2")}
    found = only(check(signal.only(names | {"SDI1": "SDI", "SDO1": "SDO"}), chip), "fault")
    assert (found["lane"], found["place"]) == ("SDI2", 3)


def test_a_word_select_is_no_latch_for_a_chip_with_an_led_test(check):
    bus, numbers = ShiftBus(32), random.Random(1)
    for word in range(24):
        bus.set("LE", word % 2, after=20).send(numbers.getrandbits(16), 16)
    signal = bus.sampled(RATE).only(BUS[:3])
    assert (check(signal)["verdict"], codes(check(signal))) == ("doubt", ["not-this-bus"])
    assert "not-this-bus" not in codes(check(signal, "shift"))


@pytest.mark.parametrize("edges", [150, 1500, 6000])
def test_noise_on_sdi_is_not_the_firmwares_fault(edges, check):
    signal = chain()
    noise = sorted(random.Random(edges).sample(range(1, signal.length), edges))
    result = check(Signal(RATE, signal.lines | {"SDI": (0, noise)}, signal.length))
    assert (result["verdict"], codes(result)) == ("doubt", ["not-this-bus"])


def test_second_chain():
    result = ledtrace.check(outside("second_chain.sr"), "dm13c")
    add, _ = maps(only(result, "unused-line"))
    assert result["verdict"] == "unchecked" and add == "sdi=SDI+SDI2,sdo=SDO+SDO2"
    assert ledtrace.check(outside("second_chain.sr"), "dm13c", map=add)["verdict"] == "fail"


def test_unmapped_rows():
    result = ledtrace.check(outside("unmapped_rows.sr"), "se13c")
    assert maps(only(result, "unused-line"))[0] == "row=D0+D7"
    assert "loose contact" not in str(result)


@pytest.mark.parametrize(
    "name, edges, is_stuck",
    [("LE", 3, False), ("LE", 4, True), ("SDI", 15, False), ("SDI", 16, True)],
)
def test_a_clock_is_stuck_once_its_neighbours_have_moved_enough(name, edges, is_stuck, check):
    lines = dict.fromkeys(BUS[:3], (0, [])) | {name: (0, [100 * (n + 1) for n in range(edges)])}
    found = [
        x["message"]
        for x in check(Signal(RATE, lines, 2000))["findings"]
        if x["code"] == "stuck-line"
    ]
    assert found == [f"CLK is always low, though {name} moved"] * is_stuck


def test_a_stuck_line_is_named_by_its_role_and_its_channel(check):
    signal = still(chain(), "LE", 1).only({"CLK": "CLK", "SDI": "SDI", "P": "LE"})
    assert only(check(signal, map="le=P"), "stuck-line")["message"] == (
        "LE, on channel P, is always high, though CLK and SDI moved"
    )
    assert "stuck-line" in codes(check(signal, "sm16237", map="le=P", negate="le"))


def test_sdi_that_stays_high_may_be_a_lamp_test(check):
    assert "stuck-line" not in codes(check(still(chain(), "SDI", 1)))


def test_a_row_line_beyond_the_mapped_ones_is_harmless(check):
    found = only(check(chain(rows=2), map="row=X0"), "unused-line")
    assert found["cure"] == "If it is, add it with --map row=X0+X1."


def test_an_oe_with_no_name_beside_named_lines(check):
    bus = ShiftBus(32)
    for value in range(0x1234, 0x123A):
        bus.send(value).wait(500).set("OE", 1).latch().set("OE", 0).wait(20_000)
    signal = bus.sampled(RATE).only({"CLK": "CLK", "SDI": "SDI", "LE": "LE", "P": "OE"})
    assert maps(only(check(signal), "unused-line")) == ["oe=P"]
    assert codes(check(signal, map="oe=none")) == []


def test_these_findings_hold_for_the_whole_capture(tmp_path):
    for signal, options, count in [
        (chain(rows=2), {}, 2),
        (still(chain(), "CLK", 0), {}, 1),
        (chain(), {"map": "clk=SDI,sdi=CLK"}, 1),
    ]:
        (found,) = diagnosed(formats.sr(signal, tmp_path / "x"), "dm13c", **options).findings
        assert (found.start, found.time, found.count) == (0, None, count)


def test_a_channel_whose_name_is_shared_is_told_by_its_index(tmp_path):
    path = formats.sr(beside(chain(), chain(2), P="SDI", Q="OE"), tmp_path / "x")
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members["metadata"] = members["metadata"].replace(b"=Q", b"=P")
    result = ledtrace.check(formats.zipped(members, tmp_path / "y"), "dm13c")
    assert "on P (channel 5) looks" in only(result, "unused-line")["message"]


def test_a_negate_that_is_wrong_is_to_be_left_out(check):
    cure = only(check(chain(), negate="le"), "not-this-bus")["cure"]
    assert cure.startswith("The signals fit no --negate.")


@pytest.mark.parametrize("edges, is_stuck", [(16, False), (17, True)])
def test_sdi_is_stuck_once_sdo_shows_twice_what_the_chain_holds(edges, is_stuck, check):
    bus = ShiftBus(8)
    for _ in range(4):
        bus.show(0)
    signal = bus.sampled(RATE)
    signal.lines["SDO"] = (0, [tick + 1 for tick in signal.lines["CLK"][1][::2][:edges]])
    assert ("stuck-line" in codes(check(signal, "dm11c", chips=1))) == is_stuck


def test_only_the_first_of_two_outputs_is_offered_as_sdo(check):
    signal = beside(chain(), chain(bits=16), TAP="SDO")
    signal = signal.only({name: name for name in BUS[:4]} | {"P": "SDO", "Q": "TAP"})
    found = only(check(signal), "unused-line")
    assert (maps(found), found["count"]) == (["sdo=P"], 2)


def test_a_strip_beside_a_chain_hides_neither(check):
    strip = OneWire(lead=60_000).frame([0x123456] * 2, reset=90_000).frame([0x654321] * 2)
    signal = beside(chain(opens=8), strip.sampled(RATE), PIXEL="DIN")
    signal = signal.only({f"D{n}": name for n, name in enumerate(signal.lines)})
    result = check(signal, None)
    assert only(result, "suspect")["place"] == 3  # as OE is tied low, and so not found
    assert maps(only(result, "unused-line")) == ["din=D5"]
    assert check(signal, None, map="din=D5")["verdict"] == "pass"
    assert codes(check(signal)) == ["suspect"]


def second_bus():
    """Its clock has another pace, and one LED is open."""
    bus, numbers = ShiftBus(16, half=410, opens=4), random.Random(3)
    for _ in range(12):
        bus.show(numbers.getrandbits(16) | 4).wait(9000)
    return bus.sampled(RATE)


def test_a_chain_with_its_own_clock_is_no_pass(check):
    signal = beside(chain(), second_bus(), P="CLK", Q="SDI", R="LE", S="SDO")
    result = check(signal)
    add, keep = maps(only(result, "unused-line"))
    assert (result["verdict"], add) == ("unchecked", "clk=P,sdi=Q,le=R,sdo=S")
    assert only(check(signal, map=add), "fault")["place"] == 2
    assert check(signal, map=keep)["verdict"] == "pass"


def test_a_strip_does_not_hide_a_chain_whose_roles_are_in_doubt(check):
    strip = OneWire(lead=60_000).frame([0x123456] * 2, reset=90_000).frame([0x654321] * 2)
    signal = beside(chain().only(UNNAMED_BUS), chain(2), T="SDI")
    signal = beside(signal, strip.sampled(RATE), U="DIN")
    result = check(signal, None)
    assert result["verdict"] == "unchecked"
    assert maps(only(result, "unused-line"))[1] == "din=U"
    assert check(signal, "ws2812b")["verdict"] == "pass"


@pytest.mark.parametrize("source", ["CLK", "SDI"])
@pytest.mark.parametrize("level", [0, 1])
def test_a_lead_that_picks_up_spikes_is_nothing(source, level, check):
    signal = chain()
    rises = signal.lines[source][1][::6]
    signal.lines["P"] = (level, [tick + x for tick in rises for x in (0, 1)])
    result = check(signal)
    assert (result["verdict"], codes(result)) == ("pass", [])


@pytest.mark.parametrize("name, verdict", [("PA3", "unchecked"), ("DBG_1", "pass")])
def test_only_its_name_tells_a_debug_pin_from_a_row(name, verdict, check):
    signal = chain(rows=1).only({line: line for line in BUS} | {name: "X0"})
    assert check(signal)["verdict"] == verdict


def test_both_data_probes_on_one_wire_pass_no_led(check):
    bus = ShiftBus(32, opens=4)
    for _ in range(6):
        bus.show(0x5C39F0FF)
    signal = bus.sampled(RATE).only({name: name for name in BUS} | {"SDO": "SDI"})
    result = check(signal, chips=2)
    assert result["verdict"] == "doubt" and "one wire" in only(result, "not-this-bus")["message"]


def test_leds_that_fail_with_oe_high_show_it_to_be_inverted(check):
    signal = still(chain(opens=8), "OE", 1)
    assert "--negate oe." in only(check(signal), "not-this-bus")["cure"]
    assert only(check(signal, negate="oe"), "fault")["place"] == 3


def test_a_dout_that_gives_up_is_no_pass(check):
    din, dout = OneWire(), OneWire()
    for _ in range(4):
        din.frame([0x123456, 0xA5C33C, 0x0F1E2D, 0x777777])
        dout.wait(24 * 1250 + 65).send(0xA5C33, 20).wait(din.now - dout.now)
    signal = beside(din.sampled(RATE), dout.sampled(RATE), P="DIN")
    result = check(signal, "ws2812b")
    assert result["verdict"] == "unchecked"
    assert maps(only(result, "unused-line")) == ["dout=P", "dout=none"]
    assert check(signal, "ws2812b", map="dout=none")["verdict"] == "pass"


@pytest.mark.parametrize("t0h, verdict", [(300, "pass"), (600, "fail")])
def test_all_strips_with_no_names_are_checked(t0h, verdict, check):
    one = OneWire().frame([0x123456] * 3).frame([0x123456] * 3).sampled(RATE)
    other = OneWire(t0h=t0h, t1h=950).frame([0xF0, 5, 9]).frame([0xF0, 5, 9]).sampled(RATE)
    signal = beside(one.only({"P": "DIN"}), other, Q="DIN")
    assert check(signal, "ws2812b")["verdict"] == verdict


def test_a_strip_of_other_chips_is_not_taken_for_a_lane(check):
    one = OneWire().frame([0x123456] * 3).frame([0x123456] * 3).sampled(RATE)
    rgbw = OneWire().send(0xF00509, 64).wait(250_000).send(0xF00509, 64).wait(250_000)
    with pytest.raises(ledtrace.LedtraceError, match="din could be 0=P, 1=Q"):
        check(beside(one.only({"P": "DIN"}), rgbw.sampled(RATE), Q="DIN"), "ws2812b")


def test_a_clock_that_floats_is_not_the_firmwares_fault(check):
    signal = chain()
    signal.lines["CLK"] = (0, [signal.length * n // 5 for n in (1, 2, 3)])
    result = check(signal)
    assert (result["verdict"], codes(result)) == ("doubt", ["not-this-bus"])


@pytest.mark.parametrize("chip", ["dm13c", None])
def test_an_inverted_clock_with_few_samples_to_a_period(chip, check):
    bus, numbers = ShiftBus(32, half=105), random.Random(1)
    for _ in range(8):
        bus.show(numbers.getrandbits(32))
    signal = bus.sampled(RATE)
    signal.lines["CLK"] = (1, signal.lines["CLK"][1])
    assert "--negate clk." in only(check(signal, chip), "not-this-bus")["cure"]


def test_a_fast_clock_whose_sdo_comes_with_its_fall_is_not_inverted(check):
    bus, numbers = ShiftBus(32, half=30), random.Random(1)
    for _ in range(8):
        bus.show(numbers.getrandbits(32)).wait(500)
    bus.changes["SDO"] = [ns + 16 for ns in bus.changes["SDO"]]
    bus.changes["SDI"] = [ns - 10 for ns in bus.changes["SDI"]]
    assert codes(check(bus.sampled(100_000_000, phase=0.45))) == []
