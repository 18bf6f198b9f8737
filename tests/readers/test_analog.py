import numpy as np
import pytest
from support import formats
from support.decoding import read_lines
from support.signals import OneWire, ShiftBus, Signal

from ledtrace import LedtraceError
from ledtrace.readers import open_capture
from ledtrace.readers.analog import Comparators, Threshold

WIRE = OneWire(20_000).frame([0xFF0000, 0x12A5C3], 0xF840, 20_000).sampled(25_000_000)
BUS = ShiftBus(16).show(0x1234).show(0xA5C3).sampled(25_000_000).only(["CLK", "SDI", "LE"])
RANDOM = np.random.default_rng


def opened(volts, tmp_path, level=None):
    path = formats.analog_sr(tmp_path / "x", 100_000_000, {"A": volts})
    capture = open_capture(str(path), level=level)
    chunks = list(capture.chunks([0]))
    return capture, chunks[0].start.levels[0], np.concatenate([c.edges[0] for c in chunks])


def filtered(signal, response):
    """The signal's first line, with `response` as the answer to a step from 0 to 1."""
    levels = np.array(formats.sample_rows(signal), float)[:, 0]
    return np.convolve(levels, np.diff(response, prepend=0))[: signal.length]


@pytest.mark.parametrize("form", formats.SCOPES)
@pytest.mark.parametrize("signal", [WIRE.only({"CH1": "DIN"}), BUS], ids=["one", "three"])
def test_each_oscilloscope(form, signal, tmp_path):
    signal = signal.only({"CH1": next(iter(signal.lines))}) if "TBS" in form else signal
    path = formats.scope_csv(signal, tmp_path / "x", form)
    assert read_lines(path) == (signal.lines, signal.length, signal.rate)
    capture = open_capture(str(path))
    assert capture.high_volts(0) == pytest.approx(3.3, abs=0.03)
    assert "switch at 1.6" in capture.notes[0]


def test_from_a_spreadsheet_with_decimal_commas(tmp_path):
    path = formats.scope_csv(WIRE, tmp_path / "x", "PicoScope")
    text = path.read_text().replace(",", ";").replace(".", ",").replace(";3332,", ";∞;")
    path.write_text(text, "utf-8-sig")
    assert read_lines(path) == (WIRE.lines, WIRE.length, WIRE.rate)


@pytest.mark.parametrize("empty", [2, 802])
def test_empty_cells_before_the_first_sample(empty, tmp_path):
    rows = [f"{n}E-06,{'' if n < empty else 3.3 * (n % 8 > 3)}" for n in range(900)]
    (tmp_path / "x").write_text("x-axis,1\nsecond,Volt\n" + "\n".join(rows))
    assert read_lines(tmp_path / "x") == ({"1": (0, list(range(empty + 2, 900, 4)))}, 900, 10**6)


def test_a_digital_pod_beside_volts(tmp_path):
    rows = "".join(f"{n}e-6,{n % 2 * 5}.01,{n & 6}\n" for n in range(8))
    (tmp_path / "x").write_text("x-axis,1,D0-D7\nsecond,Volt,\n" + rows)
    lines = read_lines(tmp_path / "x")[0]
    assert (lines["D1"], lines["D2"], len(lines["1"][1])) == ((0, [2, 4, 6]), (0, [4]), 7)


def test_a_simulators_uneven_steps(tmp_path):
    text = formats.csv_text(WIRE).replace(",1\n", ",4.98\n").replace(",0\n", ",0.01\n")
    (tmp_path / "x").write_text(text)
    assert read_lines(tmp_path / "x", WIRE.rate) == (WIRE.lines, WIRE.length, WIRE.rate)


@pytest.mark.parametrize("high", [1, 3.3, 5])
def test_ideal_samples_that_start_with_a_long_rest(high, tmp_path):
    signal = OneWire(100_000).frame([0x12A5C3], None, 2000).sampled(25_000_000)
    rows = enumerate(formats.sample_rows(signal))
    text = "".join(f"{n / signal.rate:g},{level * high:g}\n" for n, (level,) in rows)
    (tmp_path / "x").write_text("Time,DIN\n" + text)
    assert read_lines(tmp_path / "x") == (signal.lines, signal.length, signal.rate)
    assert open_capture(str(tmp_path / "x")).is_analog(0) == (high != 1)


def test_rows_that_were_deleted_far_down(tmp_path):
    times = [n for n in range(120_000) if not 110_000 < n < 110_009]
    rows = "".join(f"{n / 1e6:.6f},{n % 2 * 3}.1\n" for n in times)
    (tmp_path / "x").write_text("Second,Volt\n" + rows)
    with pytest.raises(LedtraceError, match="not at the time 0.110009: were rows deleted"):
        read_lines(tmp_path / "x")


def test_beside_logic_channels(tmp_path):
    volts = {"LE": formats.volts(BUS, high=5)[:-3, 2]}
    path = formats.analog_sr(tmp_path / "x", BUS.rate, volts, BUS.only(["CLK", "SDI"]))
    assert read_lines(path) == (BUS.lines, BUS.length, BUS.rate)
    capture = open_capture(str(path))
    assert [capture.high_volts(place) for place in range(3)] == [None, None, pytest.approx(5, 0.01)]


FAST = OneWire(20_000).frame([0xFF0000, 0x12A5C3] * 3, None, 20_000).sampled(100_000_000)
STEPS = np.arange(1, 400)
RESPONSES = {
    "ringing": 1 - np.exp(-STEPS / 9) * np.cos(STEPS * 0.8),
    "slow": 1 - np.exp(-STEPS / 8),
    "sharp": np.ones(2),
}


@pytest.mark.parametrize("response", RESPONSES)
@pytest.mark.parametrize("high, noise", [(5, 0.25), (3.3, 0.1), (1.8, 0.05), (0.33, 0.005)])
def test_noise_and_ringing_add_no_edges(response, high, noise, tmp_path):
    volts = high * filtered(FAST, RESPONSES[response]) + RANDOM(2).normal(0, noise, FAST.length)
    capture, first, edges = opened(volts, tmp_path)
    assert (first, len(edges)) == (0, len(FAST.lines["DIN"][1]))
    assert np.abs(np.diff(edges) - np.diff(FAST.lines["DIN"][1])).max() <= 4
    assert capture.high_volts(0) == pytest.approx(high, rel=0.05)


def spikes(count, size):
    volts = RANDOM(3).normal(0, 0.02, count)
    volts[::100] += size
    volts[50::100] -= size
    return volts


@pytest.mark.parametrize("count", [100, 1200, 100_000])
@pytest.mark.parametrize(
    "idle, level",
    [
        (lambda count: np.zeros(count), 0),
        (lambda count: RANDOM(4).normal(5, 0.05, count), 1),
        (lambda count: RANDOM(5).normal(0, 1, count), 0),
        (lambda count: RANDOM(6).uniform(-1, 1, count), 0),
        (lambda count: RANDOM(7).integers(0, 2, count) * 0.2, 0),  # the last bit flickers
        (lambda count: RANDOM(8).normal(0, 0.1, count).round(1), 0),
        (lambda count: 0.2 * np.sin(np.arange(count) / 10), 0),  # hum
        (lambda count: spikes(count, 0.6), 0),  # crosstalk
        (lambda count: spikes(count, 2) + 3.3, 1),
        (lambda count: np.full(count, np.nan), 0),
    ],
)
def test_an_idle_channel_has_no_edges(idle, level, count, tmp_path):
    capture, first, edges = opened(idle(count), tmp_path)
    assert (first, len(edges), capture.high_volts(0)) == (level, 0, None)
    assert "always" in capture.notes[0]


@pytest.mark.parametrize("width", [1, 3, 50])
@pytest.mark.parametrize("rest", [0, 1])
def test_one_late_pulse_is_found(width, rest, tmp_path):
    volts = RANDOM(9).normal(3.3 * rest, 0.05, 1_000_000)
    volts[900_000 : 900_000 + width] = 3.3 * (1 - rest)
    _, first, edges = opened(volts, tmp_path)
    assert (first, edges.tolist()) == (rest, [900_000, 900_000 + width])


def test_a_spike_does_not_set_the_level(tmp_path):
    volts = formats.volts(WIRE)[:, 0]
    edges = WIRE.lines["DIN"][1]
    volts[[edges[0], edges[2], edges[3]]] = 40, 9.9e37, -25
    capture, _, found = opened(volts, tmp_path)
    assert (found.tolist(), capture.high_volts(0)) == (edges, pytest.approx(3.3, abs=0.03))


def test_a_given_level_moves_the_edges(tmp_path):
    ramp = np.linspace(0, 5, 11)
    volts = np.tile(np.concatenate((np.zeros(50), ramp, np.full(50, 5), ramp[::-1])), 2)
    assert opened(volts, tmp_path, 1.2)[2][:2].tolist() == [53, 119]
    capture, _, edges = opened(volts, tmp_path, "3.7V")
    assert (edges[:2].tolist(), capture.notes, capture.high_volts(0)) == ([58, 114], [], 5)
    capture, _, edges = opened(volts, tmp_path, 6)
    assert not len(edges) and "not between" in capture.notes[0]


@pytest.mark.parametrize("size", [1, 7, 64])
def test_where_blocks_end_makes_no_difference(size):
    volts = RANDOM(10).normal(0, 1, (2, 500)).cumsum(axis=1) % 6
    thresholds = dict.fromkeys((0, 1), Threshold(3, 1.5, None, ""))
    blocks = [list(volts[:, at : at + size]) for at in range(0, 500, size)]
    pieces = np.hstack(list(Comparators(thresholds).through(blocks)))
    assert (pieces == np.hstack(list(Comparators(thresholds).through([list(volts)])))).all()


@pytest.mark.parametrize("level", ["high", float("nan"), float("inf"), True, [1]])
def test_a_bad_level(level, tmp_path):
    with pytest.raises(LedtraceError, match="--level takes volts"):
        opened(np.zeros(9), tmp_path, level)


def test_a_level_for_logic_channels_is_said_to_be_idle(tmp_path):
    path = formats.sr(Signal(1000, {"a": (0, [1])}, 3), tmp_path / "x")
    assert "no effect" in open_capture(str(path), level=2).notes[0]
