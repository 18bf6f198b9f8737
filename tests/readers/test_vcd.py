import pytest
from support.decoding import read_lines

from ledtrace import LedtraceError
from ledtrace.readers import open_capture
from ledtrace.survey.names import find_channel

SIMULATED = """$date today $end $version Icarus Verilog $end
$timescale
  1fs
$end
$scope module tb $end
$var reg 1 ! clk $end $var wire 2 # bus [1:0] $end $var real 64 % volts $end
$scope module dut $end
$var wire 1 ! clk $end $var wire 1 $ en $end
$upscope $end
$var wire 1 b en $end
$upscope $end $enddefinitions $end
#1000 $dumpvars x! bxx # z$ 0b r0.5 % $end
#5000000000001000 1! b1 # 1$ $comment 0! #3 $end
#6000000000001000
0! 1! b10
#
z$ 1b
#7000000000001000
"""


def test_a_simulators_dump(tmp_path):
    (tmp_path / "x").write_text(SIMULATED)
    five, six = 5 * 10**15, 6 * 10**15
    assert read_lines(tmp_path / "x") == (
        {
            "clk": (0, [five]),
            "bus[0]": (0, [five, six]),
            "bus[1]": (0, [six]),
            "tb.dut.en": (0, [five]),
            "tb.en": (0, [six]),
        },
        7 * 10**15,
        10**15,
    )
    capture = open_capture(str(tmp_path / "x"))
    list(capture.chunks([0, 4]))
    assert capture.timebase.slack == 0
    assert [note.split(";")[0] for note in capture.notes] == [
        "clk is x or z at times",
        "clk has pulses that begin and end at one time",
    ]


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("1fs", "3 ages", "timescale"),
        ("$enddefinitions $end", "", "no \\$enddefinitions"),
        ("#7000000000001000", "#70", "runs backwards"),
        ("#7000000000001000", "#" + "9" * 25, "not a time"),
        ("z$ 1b", "?!", "is not a VCD change"),
        ("1 ! clk", "! clk", "malformed"),
    ],
)
def test_refusals(old, new, cause, tmp_path):
    (tmp_path / "x").write_text(SIMULATED.replace(old, new))
    with pytest.raises(LedtraceError, match=cause):
        read_lines(tmp_path / "x")


def test_migen(tmp_path):
    text = "$var wire 1 ! clk $end\n$dumpvars\n$end\n#0\n0!\n#3.0\n1!\n#6.0\n0 !\n#9.0\n"
    (tmp_path / "x").write_text(text)
    assert read_lines(tmp_path / "x") == ({"clk": (0, [3, 6])}, 9, None)


def test_codes_that_look_like_anything(tmp_path):
    codes = ["#", "#1", "b", "b1", "0", "$", "r", "a-long-code-1", "a-long-code-2"]
    text = "".join(f"$var wire 2 {code} v{n} $end\n" for n, code in enumerate(codes))
    text += "$enddefinitions $end #0\n" + "".join(f"b0 {code}\n" for code in codes)
    text += "".join(f"#{n} b10 {code}\n" for n, code in enumerate(codes, 1))
    (tmp_path / "x").write_text(text)
    lines = read_lines(tmp_path / "x")[0]
    assert [lines[f"v{n}[1]"] for n in range(9)] == [(0, [n]) for n in range(1, 10)]
    assert [lines[f"v{n}[0]"] for n in range(9)] == [(0, [])] * 9


def test_a_whole_design(tmp_path):
    """More bits than are listed; the bus is in a wide vector, and in a net with two names."""
    text = "$version Icarus Verilog $end $timescale 1ns $end $scope module top $end\n"
    text += "$var wire 1 c clk $end $var wire 512 w wide [519:8] $end\n"
    for n in range(2000):
        text += f"$scope module u{n} $end $var wire 1 c clk $end $var reg 64 r{n} q $end\n"
        text += f"$var reg 1 s{n} ready $end $upscope $end\n"
    text += "$upscope $end $enddefinitions $end\n#0 0c b0 w b0 r7 0s9\n"
    text += f"#1 1c\n#2 b1{'0' * 300} w\n#3 b100 r7\n#4 1s9 b1 w\n#5\n"
    (tmp_path / "x").write_text(text)
    capture = open_capture(str(tmp_path / "x"))
    names = ["top.u5.clk", "wide[308]", "top.u7.q[2]", "top.u9.ready"]
    for name in names * 2:
        capture.look_up(name)
    lines = [find_channel(capture.channels, "clk", name) for name in names]
    chunks = list(capture.chunks(lines))
    edges = [[tick for chunk in chunks for tick in chunk.edges[n]] for n in range(4)]
    assert edges == [[1], [2, 4], [3], [4]]
