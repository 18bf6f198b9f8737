"""Roles by --map and by the usual names."""

import pytest
from support import formats
from support.goldens import Golden
from support.places import outside
from support.wired import wiring

from ledtrace import LedtraceError
from ledtrace.survey.usual import hub75_lanes

ROLES = ("clk", "sdi", "le", "oe", "sdo")


@pytest.fixture
def board(tmp_path):
    """The sample's five lines under the first five names; a name after those is an idle line."""

    def write(names):
        signal = Golden("dm13c_faults").signal()
        lines = dict.fromkeys(names.split()) | dict(zip(names.split(), signal.lines))
        return formats.sr(signal.only(lines), tmp_path / "x", unitsize=3)

    return write


@pytest.mark.parametrize(
    "names",
    [
        "DCK DAI LAT EN DAO",
        "sck mosi Latch #OE miso",
        "CLK DATA_IN stb /OE SDO",
        "SRCK SER RCK G QH'",
        "SH_CP DS ST_CP nG Q7S",
        "CLK DR LAT OE SER_OUT",
    ],
)
def test_usual_names(names, tmp_path):
    signal = Golden("dm13c_faults").signal()
    path = formats.sr(signal.only(dict(zip(names.split(), signal.lines))), tmp_path / "x")
    assert wiring(path) == (dict(zip(ROLES, names.split())), [])


def test_the_map_takes_a_name_before_an_index(tmp_path):
    signal = Golden("dm13c_faults").signal()
    path = formats.sr(
        signal.only(dict(zip(["1", "a,b", "x", "X", "SDO"], signal.lines))), tmp_path / "x"
    )
    assert wiring(path, map="CLK=1,sdi=a,b,le=2,oe=X,sdo=none")[0] == dict(
        zip(ROLES, ["1", "a,b", "x", "X"])
    )
    assert wiring(path, map={"clk": 0, "sdi": 1, "le": "x", "sdo": None})[0]["sdi"] == "a,b"


@pytest.mark.parametrize(
    "roles, cause",
    [
        ("clk=D9", "no channel 'D9' for clk; the channels are 0=CLK, 1=SDI"),
        ("clk=0,sdi=0", "both clk and sdi"),
        ("din=0", "no role 'din'"),
        ("clk", "ROLE=CHANNEL"),
        ("clk=none", "without clk"),
        ("clk=0,clk=1", "twice"),
        ("clk=CLK+OE", "clk is one line"),
        ("sdi=SDI+SDI", "same channel twice"),
        ("sdi=SDI+X", "no channel 'X' for sdi"),
        ("sdi=SDI+", "no channel 'SDI\\+' for sdi"),
        ("sdi=SDI+OE,row=OE", "both sdi and row"),
        ("sdi=SDI+OE,sdo=SDO", "sdi has 2 lines and sdo has 1"),
        ("sdo=SDO+OE", "sdi has 1 line and sdo has 2"),
        ({"sdi": []}, "without sdi"),
    ],
)
def test_a_bad_map(roles, cause):
    with pytest.raises(LedtraceError, match=cause):
        wiring(Golden("dm13c_faults").path, map=roles)


def test_several_lines_in_a_role(board):
    path = board("CLK D+ LE OE SDO D- X Y Z")
    assert wiring(path, map="sdi=D+")[0]["sdi"] == "D+"
    for roles in (
        "sdi=D++D-,sdo=SDO + X,row=Z+7",
        {"sdi": ["D+", 5], "sdo": (4, 6), "row": "Z+Y"},
    ):
        found, told = wiring(path, map=roles)
        assert (found["sdi"], found["sdo"], found["row"], told) == ("D++D-", "SDO+X", "Z+Y", [])
    found, told = wiring(path, map="sdi=X+Y")
    assert "sdo" not in found and "left out SDO" in told[0]
    assert wiring(path, "ws2812b", map="din=Y+X,dout=none")[0] == {"din": "Y+X"}


@pytest.mark.parametrize(
    "names, row",
    [
        ("C A B", "A+B+C"),
        ("A B C D E", "A+B+C+D+E"),
        ("A B D", "A+B"),
        ("B C", None),
        ("A1 A0", "A0+A1"),
        ("ROW", "ROW"),
        ("row[0] row[1]", "row[0]+row[1]"),
        ("ROW_A ROW_B", "ROW_A+ROW_B"),
        ("ADDR0 ADDR1 ADDR2", "ADDR0+ADDR1+ADDR2"),
        ("LA LB LC LD", "LA+LB+LC+LD"),
        ("A0", None),
        ("A0 A1 A2 A3 A4 A5 A6 A7", None),
        ("ROW0 ROW1 ROW2 ROW3 ROW4 ROW5 ROW6", "ROW0+ROW1+ROW2+ROW3+ROW4+ROW5+ROW6"),
        ("ROW2 ROW1 ROW3", "ROW1+ROW2+ROW3"),
        ("ROW1", None),
        ("ROW_DATA ROW_CLK", "ROW_CLK+ROW_DATA"),
    ],
)
def test_rows_by_name(names, row, board):
    path = board("CLK SDI LE OE SDO " + names)
    assert wiring(path)[0].get("row") == row
    assert "row" not in wiring(path, map="row=none")[0]


@pytest.mark.parametrize("names", ["A B C D E", "B C D E F A", "CLK A LE OE SDO B", "H G F E D A"])
def test_letters_that_only_count_the_channels_are_no_rows(names, board):
    roles = dict(zip(ROLES, names.split()))
    assert wiring(board(names))[0] == roles
    assert wiring(board(names), map=roles)[0] == roles


@pytest.mark.parametrize(
    "names, lanes",
    [
        ("B2 G2 R2 B1 G1 R1", "R1+G1+B1+R2+G2+B2"),
        ("R0 R1 G0 G1 B0 B1", "R0+G0+B0+R1+G1+B1"),
        ("R2 R1", "R1+R2"),
        ("DG DR", "DR+DG"),
        ("R G A B", "R+G"),
        ("R1 G1 DATA", "DATA"),
    ],
)
def test_lanes_by_name(names, lanes, board):
    path = board("CLK {} LAT OE SDO {}".format(*names.split(" ", 1)))
    assert wiring(path)[0]["sdi"] == lanes
    assert wiring(path, map="sdi=1")[0]["sdi"] == names.split()[0]


def test_the_colours_and_halves_of_lanes():
    assert hub75_lanes(["R1", "b1", "G_2"]) == [("R", 0), ("B", 0), ("G", 1)]
    assert hub75_lanes(["R0", "R1"]) == [("R", 0), ("R", 1)]
    assert hub75_lanes(["DR", "DG"]) == [("R", 0), ("G", 0)]
    for names in ([], ["R1", "SDI"], ["R0", "R1", "R2"], ["R1", "R1"], ["R3"]):
        assert hub75_lanes(names) is None


def test_optional_roles_beside_named_ones(board):
    assert set(wiring(board("CLK SDI LE x y"))[0]) == {"clk", "sdi", "le"}
    assert wiring(board("CLK SDI RCK x y"))[0] == dict(zip(ROLES, "CLK SDI RCK x y".split()))


def test_the_names_on_real_boards():
    found, _ = wiring(outside("ser_clk_rck.csv"), "shift")
    assert found == {"clk": "CLK", "sdi": "SER", "le": "RCK"}
    lanes = {"clk": "CLK", "sdi": "R1+G1+B1+R2+G2+B2", "le": "LATCH", "oe": "#OE"}
    assert wiring(outside("hub75.sr"), "shift") == (lanes | {"row": "A+B+C+D"}, [])
    found, _ = wiring(outside("p10_sign.sr"), "shift", map="le=SCLK")
    assert found == {"clk": "CLK", "sdi": "R", "le": "SCLK", "oe": "OE", "row": "A+B"}


def test_a_name_that_may_mean_something_else_gives_way_to_the_signals(board):
    assert wiring(board("CLK x LE OE SDO R1"))[0]["sdi"] == "x"
    assert wiring(board("CLK R1 LE OE SDO x"))[0]["sdi"] == "R1"
    assert "oe" not in wiring(board("CLK SDI LE G nG"))[0]


def test_analog_copies_are_left_out(tmp_path):
    signal = Golden("sm16813ph_gain").signal().only({"D0": "DIN", "D1": None})
    path = formats.analog_sr(tmp_path / "x", signal.rate, {"A0": 3.3 * signal.samples()}, signal)
    assert wiring(path, "sm16813ph")[0] == {"din": "D0"}
    signal = Golden("dm13c_faults").signal()
    copies = {name: 3.3 * (signal.samples() & 1) for name in ("CLK", "A0", "A1")}
    path = formats.analog_sr(tmp_path / "y", signal.rate, copies, signal)
    assert wiring(path) == ({role: role.upper() for role in ROLES}, [])
