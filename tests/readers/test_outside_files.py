"""Files from other people's tools, and simulated ones in their forms, with the known answers."""

import pytest
from support.decoding import of, read_lines
from support.goldens import Golden
from support.places import ledtrace as command
from support.places import outside

import ledtrace
from ledtrace.readers import open_capture

FAULTS = Golden("dm13c_faults")


def events(path, chip, **options):
    return [event.as_dict() | {"file": ""} for event in ledtrace.decode(path, chip, **options)]


def edge_counts(lines, *names):
    return [len(lines[name][1]) for name in names]


def test_frame_marks():
    path = outside("frame_marks.vcd")
    frames = of(ledtrace.decode(path, "ws2812b"), "frame")
    assert [frame.pixels for frame in frames] == [["#ff0000", "#00ff00"]]
    assert command("decode", path, "--chip", "ws2812b").returncode == 0


def test_an_oscilloscope_on_a_3_3_volt_controller():
    path = outside("scope_3v3.csv")
    (frame,) = of(ledtrace.decode(path, "sm16813ph"), "frame")
    assert frame.pixels == ["#ff0000", "#00ff00"]
    assert [frame.gain[colour] for colour in "rgb"] == [15, 8, 4]
    assert open_capture(str(path)).high_volts(0) == pytest.approx(3.3, abs=0.05)


@pytest.mark.parametrize(
    "name, samplerate",
    [
        ("dsview.csv", None),
        ("waveforms.csv", None),
        ("sigrok_time_no_labels.csv", None),
        ("sigrok_time_no_header.csv", "24MHz"),
        ("vivado_ila.vcd", "24MHz"),
    ],
)
def test_the_events_of_the_sr(name, samplerate):
    assert events(outside(name), "dm13c", samplerate=samplerate) == events(FAULTS.path, "dm13c")


def test_dsview_states_its_rate():
    assert open_capture(str(outside("dsview.csv"))).notes == []


def test_times_with_no_unit_are_not_seconds():
    found = events(outside("sigrok_time_no_header.csv"), "dm13c")
    latches = [(event["words"],) for event in found if event["type"] == "latch"]
    faults = [(e["chip"], e["output"], e["kind"]) for e in found if e["type"] == "fault"]
    assert latches == FAULTS.expected("latch", "words")
    assert faults == FAULTS.expected("fault", "chip", "output", "kind")
    assert {event["time"] for event in found} == {None}


def test_a_sal_of_version_2():
    lines, _, rate = read_lines(outside("latches.sal"))
    assert (rate, edge_counts(lines, "Latch 1", "data", "clock")) == (125_000_000, [104, 52, 4738])


def test_a_dsview_session():
    lines, length, rate = read_lines(outside("protocol.dsl"))
    assert (length, rate) == (131_072, 25_000_000)
    assert edge_counts(lines, "SCL", "CLK", "MOSI") == [510, 4608, 176]


def test_a_keysight_trace_that_is_no_bus():
    path = outside("scope_1.csv")
    assert read_lines(path) == ({"1": (0, [])}, 2000, 100_000)
    assert open_capture(str(path)).is_analog(0)


def test_a_74hc595_bus():
    path = outside("ser_clk_rck.csv")
    rck = [line[-1] for line in path.read_text().split("\n")[1:] if line]
    latches = of(ledtrace.decode(path, "shift", map="le=RCK"), "latch")
    assert len(latches) == "".join(rck).count("01")


def test_vivado_counts_samples_of_an_unknown_clock():
    assert read_lines(outside("iladata.vcd"))[1:] == (1015, None)
