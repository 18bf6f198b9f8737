import json
import random

import pytest
from support import logic2_inputs as inputs
from support.goldens import Golden, each_golden
from support.logic2 import host
from support.places import ROOT, outside
from support.signals import OneWire, Signal

INPUTS = {
    "parallel": lambda signal: inputs.parallel(signal, "DIN", {0: "DIN"}),
    "spare": lambda signal: inputs.parallel(signal, "DIN", {}),
    "spi": lambda signal: inputs.spi(signal, "DIN"),
    "serial": lambda signal: inputs.serial(signal, "DIN"),
}
each_input = pytest.mark.parametrize("source", INPUTS)
# Async Serial sees no widths: it takes any rise for a bit, and reads the line 600 ns later.
BLIND = {("serial", "sm16813ph_spikes"), ("serial", "sm16813ph_idles_high")}
MISREAD = ("ws2812b_short_ones", "ws2812b_half_speed", "sk6812rgbw_healthy")


def run(frames, rate=24_000_000, **settings):
    return host.run(ROOT / "saleae_hla", "LED one-wire", settings, rate, frames)


def values(results, kind, *fields):
    return [tuple(r["data"][field] for field in fields) for r in results if r["type"] == kind]


def codes(results):
    return {code for (text,) in values(results, "warning", "code") for code in text.split()}


@each_input
@each_golden(lambda golden: not golden.is_shift)
def test_goldens(golden, source):
    signal = golden.signal()
    settings = {"chip": golden.chip.upper(), **golden.options}
    results = run(INPUTS[source](signal), signal.rate, **settings)
    frames = golden.expected("frame")
    pixels = values(results, "pixel", "chip", "colour")
    expected = [pair for frame in frames for pair in enumerate(frame["pixels"])]
    gains = [
        {name: value for name, value in r["data"].items() if name.startswith(("gain_", "ma_"))}
        for r in results
        if r["type"] == "gain"
    ]
    wanted = [
        {f"gain_{name}": level for name, level in frame["gain"].items() if name != "reserved"}
        | {f"ma_{name}": ma for name, ma in (frame["current_ma"] or {}).items()}
        for frame in frames
        if frame["gain"]
    ]
    if source == "serial" and golden.name in MISREAD:
        assert set(values(results, "pixel", "certain")) == {(False,)}
        return
    if (source, golden.name) in BLIND:
        assert {"bit-count", "long-low", "not-this-bus"} & set(codes(results))
        return
    if golden.name == "sm16813ph_cut" and source in ("spi", "serial"):
        # These cannot wait for the first reset, so they count from the first bit and own up later.
        assert all(inferred for (inferred,) in values(results, "pixel", "inferred")[:3])
        assert "are wrong" in values(results, "warning", "text")[0][0]
        pixels, expected = pixels[3:], expected[2:]
    if golden.name == "sm16813ph_short_reset" and source in ("spi", "serial"):
        # Nor can they wait to see that 60 us is no reset.
        assert values(results, "gain", "inferred")[1][0]
        assert sum("were its start" in text for (text,) in values(results, "pixel", "text")) == 1
        del gains[1]
    assert pixels == expected
    assert gains == wanted
    assert codes(results) <= golden.codes()
    if source == "parallel":  # with no reset seen after it, the last frame's count is no fault
        assert codes(results) | {"bit-count"} == golden.codes() | {"bit-count"}


@each_input
@pytest.mark.parametrize("rate", [12_000_000, 24_000_000, 100_000_000, 500_000_000])
@pytest.mark.parametrize("word", [0xF1A0, 0xF1A1])
def test_a_single_frame_shows_all_that_its_input_allows(source, rate, word):
    signal = OneWire(period=1251).frame([0x112233, 0x445566], word).sampled(rate)
    results = run(INPUTS[source](signal), rate)
    assert values(results, "pixel", "colour") == [("#112233",), ("#445566",)]
    assert values(results, "gain", "word") == [(f"0x{word:X}",)] * (source in ("parallel", "spare"))
    assert values(run(INPUTS[source](signal), rate, chips=2), "gain", "word") == [(f"0x{word:X}",)]


def test_settings():
    signal = (
        OneWire(t0h=700, t1h=1100)
        .frame([0x112233], reset=30_000)
        .frame([0x445566])
        .sampled(50_000_000)
    )
    signal.lines["DIN"] = (1, signal.lines["DIN"][1])
    settings = {"chip": "WS2812B", "invert": "yes", "threshold_ns": 900, "reset_us": 25}
    results = run(INPUTS["parallel"](signal), signal.rate, **settings)
    assert values(results, "pixel", "chip", "colour", "red") == [
        (0, "#221133", 34),
        (0, "#554466", 85),
    ]
    (result,) = run(INPUTS["parallel"](signal), signal.rate, order="RGX")
    assert "order must hold" in result["data"]["text"]


def test_a_live_capture_that_is_caught_up_with_loses_nothing():
    golden = Golden("sm16813ph_healthy")
    frames = INPUTS["parallel"](golden.signal())
    whole = run(frames)
    for index in random.Random(1).sample(range(700, len(frames) - 1), 40):
        frames[index]["end"] = frames[index]["start"] + 2
    assert values(run(frames), "pixel", "chip", "colour") == values(
        whole, "pixel", "chip", "colour"
    )


@each_input
def test_a_start_anywhere_in_a_frame(source):
    signal = Golden("sm16813ph_gain").signal()
    for start in range(3100, 4900, 37):
        results = run(INPUTS[source](signal.cut(start, signal.length)), signal.rate)
        assert values(results, "pixel", "colour")[-4:] == [
            (colour,) for colour in Golden("sm16813ph_gain").expected("frame")[-1]["pixels"]
        ]
        assert values(results, "gain", "word")[-1] == ("0xFFF0",)


def test_a_wrong_input_gives_one_frame():
    signal = Golden("sm16813ph_gain").signal()
    for frames in (
        [inputs.frame("pixel", 10 * n, 10 * n + 9, red=1) for n in range(9)],
        inputs.spi(signal, "DIN", bits=8),
        inputs.spi(signal, "DIN", "DIN", bits=8),
        inputs.parallel(signal, "DIN", {0: "DIN"}, dual=False),
        inputs.serial(signal, "DIN", 115_200),
    ):
        (result,) = run(frames, signal.rate)
        assert result["type"] == "setup" and "Dual edge" in result["data"]["text"]


def test_frames_from_saleaes_own_analyzers():
    traces = {p.stem: json.loads(p.read_text()) for p in outside("saleae-traces").glob("r*.json")}
    edges = traces["rz_spi1"]["channels"]["DIN"]["edges"]
    sent = "".join("01"[fall - rise > 60] for rise, fall in zip(edges[::2], edges[1::2]))
    for name in (
        "rz_parallel_dual_idle_data",
        "rz_parallel_dual_same_channel",
        "rz_spi1",
        "rz_serial_2500k",
    ):
        results = run(traces[name]["frames"], 100_000_000)
        assert values(results, "pixel", "colour") == [
            (f"#{int(sent[n : n + 24], 2):06x}",) for n in (0, 40)
        ]
        assert values(results, "gain", "word") == [
            (f"0x{int(sent[n : n + 16], 2):04X}",) for n in (24, 64)
        ]
    assert [r["type"] for r in run(traces["rgb_ws2812b_gain_word"]["frames"], 100_000_000)] == [
        "setup"
    ]


@pytest.mark.parametrize("source, t0h", [("spi", 208), ("parallel", 250), ("parallel", 500)])
def test_first_bits_that_fit_a_coarser_sample_rate(source, t0h):
    """At 24 MHz, each edge of the black pixel is on a 4 MHz grid."""
    wire = OneWire(t0h=t0h, t1h=801, period=1250).frame([0, 0x5A5A5A], 0xF1A0).frame([0, 0], 0)
    results = run(INPUTS[source](wire.sampled(24_000_000)))
    assert values(results, "pixel", "colour")[:2] == [("#000000",), ("#5a5a5a",)]
    assert codes(results) == ({"timing"} if t0h == 500 else set())


@pytest.mark.parametrize("name", ["sm16813ph_gain", "ws2812b_short_ones", "sm16825e_healthy"])
@pytest.mark.parametrize("source", ["parallel", "spare"])
def test_parallel_frames_that_end_a_sample_early_as_in_older_versions(source, name):
    golden = Golden(name)
    frames = INPUTS[source](golden.signal())
    for frame in frames[:-1]:
        frame["end"] -= 1
    results = run(frames, golden.signal().rate, chip=golden.chip.upper())
    sent = [(colour,) for frame in golden.expected("frame") for colour in frame["pixels"]]
    assert values(results, "pixel", "colour") == sent
    assert codes(results) == golden.codes()


@each_input
def test_a_gain_word_that_is_no_whole_bytes(source):
    wire = OneWire().send(0x11223344, 32).send(0b11111_00001_10000_00110, 20).wait(250_000)
    results = run(INPUTS[source](wire.sampled(24_000_000)), chip="SM16714P", chips=1)
    assert values(results, "pixel", "colour", "white") == [("#11223344", 0x44)]
    assert values(results, "gain", "word", "gain_g", "gain_w") == [("0xF8606", 1, 6)]


@pytest.mark.parametrize("source", ["parallel", "spare", "spi"])
def test_a_single_white_frame_is_not_held_back(source):
    signal = OneWire(period=1251).frame([0xFFFFFF] * 2).sampled(24_000_000)
    results = run(INPUTS[source](signal), chip="WS2811")
    assert values(results, "pixel", "colour") == [("#ffffff",)] * 2


def test_an_inverted_line_is_named_once():
    signal = Golden("sm16813ph_gain").signal()
    inverted = Signal(signal.rate, {"DIN": (1, signal.lines["DIN"][1])}, signal.length)
    results = run(INPUTS["parallel"](inverted), signal.rate)
    assert values(results, "warning", "code") == [("idle-high",)]
    assert "the invert option" in values(results, "finding", "text")[0][0]
