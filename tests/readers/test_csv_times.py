"""The unit and form of a CSV file's times, and channels that lack data by themselves."""

import pytest
from support import formats
from support.decoding import of, read_lines
from support.places import outside
from support.signals import ShiftBus

import ledtrace
from ledtrace import LedtraceError
from ledtrace.readers import open_capture, textfile

SIGNAL = ShiftBus(16, half=240).show(0xBEEF).show(0x1234).sampled(25_000_000)
WHOLE = (SIGNAL.lines, SIGNAL.length, SIGNAL.rate)


def saved(text, tmp_path):
    (tmp_path / "x.csv").write_text(text, "utf-8")
    return tmp_path / "x.csv"


@pytest.mark.parametrize(
    "title, per_second",
    [
        ("Time (usec)", 1e6),
        ("Time [µsec]", 1e6),
        ("time in microseconds", 1e6),
        ("Time (micro seconds)", 1e6),
        ("Time/us", 1e6),
        ("time_usec", 1e6),
        ("t (us)", 1e6),
        ("Time ms", 1e3),
        ("Zeit [msec]", 1e3),
        ("Time (ms since start)", 1e3),
        ("time unit: ns", 1e9),
        ("Timestamp(nsec)", 1e9),
        ("Time (secs)", 1),
        ("Seconds", 1),
    ],
)
def test_units_as_people_write_them(title, per_second, tmp_path):
    text = formats.csv_text(SIGNAL, title, time=lambda seconds: f"{seconds * per_second:.9f}")
    assert read_lines(saved(text, tmp_path)) == WHOLE


@pytest.mark.parametrize(
    "title",
    ["Time (min)", "Time (10 ns)", "Time [1e-6 s]", "Time (?s)", "Time (Âµs)", "Time jiffies"],
)
def test_a_unit_that_is_not_understood_is_refused(title, tmp_path):
    with pytest.raises(LedtraceError, match="unit of its time column, 'Time.*not understood"):
        read_lines(saved(formats.csv_text(SIGNAL, title), tmp_path))


def test_ticks_are_samples(tmp_path):
    text = formats.csv_text(SIGNAL, "Time (ticks)", time=lambda s: str(round(s * SIGNAL.rate)))
    assert read_lines(saved(text, tmp_path)) == (SIGNAL.lines, SIGNAL.length, None)


def test_fractions_with_no_unit_are_seconds_with_a_note(tmp_path):
    path = saved(formats.csv_text(SIGNAL, "Time"), tmp_path)
    assert read_lines(path) == WHOLE
    assert "its times have no unit, and are taken as seconds" in open_capture(str(path)).notes


@pytest.mark.parametrize("spelling", ["{:.9g}", "{:.8f}"])
@pytest.mark.parametrize("end", ["\n", "\r", ",\r\n"])
def test_a_decimal_comma_that_splits_the_time(spelling, end, tmp_path):
    text = formats.csv_text(SIGNAL, "Time(s)", time=lambda s: spelling.format(s).replace(".", ","))
    assert read_lines(saved("; Sample rate: 25 MHz\n" + text.replace("\n", end), tmp_path)) == WHOLE


def split_times_saved_again(delimiter, cell):
    """With each row filled up to the width of the longest."""
    text = formats.csv_text(SIGNAL, "Time(s)", time=lambda s: f"{s:.8f}".replace(".", ","))
    rows = [line.split(",") for line in text.splitlines()]
    rows = [[*map(cell, row), *[""] * (len(rows[-1]) - len(row))] for row in rows]
    return "; Sample rate: 25 MHz\n" + "".join(delimiter.join(row) + "\n" for row in rows)


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("cell", [str, '"{}"'.format])
def test_split_times_saved_again_as_text(delimiter, cell, tmp_path):
    assert read_lines(saved(split_times_saved_again(delimiter, cell), tmp_path)) == WHOLE


@pytest.mark.parametrize("delimiter", ",;\t")
def test_split_times_that_a_spreadsheet_took_for_numbers_are_refused(delimiter, tmp_path):
    text = split_times_saved_again(delimiter, lambda cell: cell.lstrip("0") or "0")
    with pytest.raises(ledtrace.LedtraceError, match="decimal comma splits its times"):
        read_lines(saved(text, tmp_path))


@pytest.mark.parametrize("block", [20, 1 << 19])
def test_one_channels_x_hides_no_other(block, tmp_path, monkeypatch):
    monkeypatch.setattr(textfile, "_BLOCK", block)
    rows = ["0,X", "1,X", "0,1", "1,X", "0,0", "X,X", "1,X", "1,X"]
    text = "Time [s],A,B\n" + "".join(f"0.00{n},{row}\n" for n, row in enumerate(rows))
    capture = open_capture(str(saved(text, tmp_path)), 1000)
    for read in (capture.overview, capture.preview):
        chunks = list(read([0, 1]))
        assert [chunk.start for chunk in chunks if chunk.start] == [(0, [0, 1]), (6, [1, 0])]
        edges = [[tick for chunk in chunks for tick in chunk.edges[line]] for line in (0, 1)]
        assert edges == [[1, 2, 3, 4], [4]]
    assert [chunk.start.tick for chunk in capture.chunks([0, 1]) if chunk.start] == [2, 4]


def test_microseconds_from_the_field():
    frames = of(list(ledtrace.decode(outside("time_usec.csv"), "ws2812b")), "frame")
    assert [frame.pixels for frame in frames] == [["#201030", "#00ff55", "#020103"]] * 2
    assert frames[0].time == pytest.approx(0.31e-3)


@pytest.mark.parametrize("name", ["signaltap_ns", "dsview_comma_locale", "one_channel_late_X"])
def test_six_latches_from_the_field(name):
    latches = of(list(ledtrace.decode(outside(f"{name}.csv"), "dm13c")), "latch")
    assert len(latches) == 6 and latches[0].words == [0xBEEF, 0x1234]
    assert latches[1].time - latches[0].time == pytest.approx(17.44e-6)


def test_info_counts_past_one_channels_x():
    channels = ledtrace.inspect(outside("one_channel_late_X.csv"))["channels"]
    assert (channels[0]["name"], channels[0]["edges"]) == ("CLK", 384)
