import pytest
from support.decoding import read_lines

from ledtrace import LedtraceError
from ledtrace.readers import open_capture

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
    assert [note.split(";")[0] for note in capture.notes] == ["clk is x or z at times"]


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
