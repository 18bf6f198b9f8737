import json
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import logic2_inputs as inputs
from support.agreement import CASES, Case, certain
from support.goldens import GOLDENS, Golden, each_golden
from support.logic2 import host
from support.places import ROOT, ledtrace, oldest_python, outside
from support.signals import ShiftBus, words

NAME = "LED shift register"


def parallel(signal, with_clk=False, **how):
    lines = dict(enumerate(("SDI", "SDO", "LE", "OE", "CLK")[: 4 + with_clk]))
    return inputs.parallel(
        signal, "CLK", {n: name for n, name in lines.items() if name in signal.lines}, **how
    )


def spi(signal, **how):
    return inputs.spi(signal, "CLK", "SDI", "SDO" if "SDO" in signal.lines else None, "LE", **how)


def run(frames, rate, **settings):
    return host.run(ROOT / "saleae_hla", NAME, settings, rate, frames)


def settings_for(golden):
    options = {key: "yes" if value is True else value for key, value in golden.options.items()}
    return {"chip": "74HC595" if golden.chip == "shift" else golden.chip.upper(), **options}


def values(results, kind, *fields):
    return [tuple(r["data"][field] for field in fields) for r in results if r["type"] == kind]


def latched(results):
    latches = [[]]
    for chip, word in values(results, "word", "chip", "word"):
        latches[-1].insert(0, None if "?" in word else int(word, 16))
        latches += [[]] * (chip == 0)
    return latches[:-1]


def leds(results):
    assert not any(certain for (certain,) in values(results, "fault", "certain"))
    return values(results, "fault", "chip", "output", "kind")


@pytest.mark.parametrize("old", [False, True])
@pytest.mark.parametrize("with_clk", [False, True])
@each_golden(lambda golden: golden.is_shift and golden.suits_plugins)
def test_goldens_through_simple_parallel(golden, with_clk, old):
    signal = golden.signal()
    results = run(parallel(signal, with_clk, old=old), signal.rate, **settings_for(golden))
    expected = [words for (words,) in golden.expected("latch", "words")]
    faults = golden.expected("fault", "chip", "output", "kind")
    if golden.name == "dm13c_clock_idles_high" and not with_clk:
        assert all("taken to idle low" in why for (why,) in values(results, "word", "inferred"))
        return
    if golden.name == "shift_early_latch":  # LE leaves no pause, and meets only one clock edge
        seen = [word for word, why in values(results, "word", "word", "inferred") if not why]
        assert [int(word, 16) for word in seen[::-1]] == expected[-1]
        return
    if golden.name == "dm13c_mistakes":
        del expected[5]  # a latch with no clock before it leaves no trace
    if golden.name == "dm13c_oe_high":
        expected.append([0, 0])
        assert "there may be none" in values(results, "latch", "inferred")[-1][0]
    if golden.name == "se13c_sdo_stuck":
        faults = []  # it reads the same as no SDO
    if golden.name == "sm16237_mistakes":
        del expected[-1]  # half a word at the end is no sign of a latch
    assert latched(results) == expected
    assert values(results, "mode", "mode", "method") == golden.expected("mode", "mode", "method")
    # The readback's first bit cannot be read at every latch unless samples are short.
    top = (len(expected[-1]) - 1, 7 if golden.chip == "dm11c" else 15)
    assert set(leds(results)) <= set(faults)
    assert [led for led in leds(results) if led[:2] != top] == [f for f in faults if f[:2] != top]
    gains = [r["data"] for r in results if "gain_percent" in r["data"]][::2]
    assert [(data["gain_percent"], data["current_ma"]) for data in gains] == (
        golden.expected("gain", "percent", "current_ma")
    )


@each_golden(lambda golden: golden.is_shift and golden.suits_plugins)
def test_goldens_through_spi(golden):
    signal = golden.signal()
    results = run(spi(signal), signal.rate, **settings_for(golden))
    if golden.chip == "sm16237":
        assert [result["type"] for result in results] == ["setup"]
        return
    # SPI misses the first burst, and each one after a switch by method 1.
    lost = {near for near, method in golden.expected("mode", "near_ns", "method") if method == 1}
    latches = golden.expected("latch", "near_ns", "words")
    expected = [
        words for (before, _), (_, words) in zip(latches, latches[1:]) if before not in lost
    ]
    if golden.name == "dm13c_mistakes":
        assert "not certain" in values(results, "word", "text")[8][0]
        expected[4] = [0xFFFF, 0xFFFF]
    if golden.name == "shift_early_latch":
        expected[0] = [expected[0][0], None]  # that word began in the first burst
    assert latched(results) == expected
    skipped = sum(before in lost for before, _ in latches[:-1])
    assert values(results, "warning", "code").count(("lost-burst",)) == skipped
    width = 8 if golden.chip == "dm11c" else 16
    broken = [chip * width + output for chip, output in golden.expected("fault", "chip", "output")]
    for chip, output, _ in leds(results):
        slip = 0 if signal.rate >= 100_000_000 else 1
        assert any(abs(chip * width + output - place) <= slip for place in broken)


@pytest.mark.parametrize("source", [spi, parallel])
def test_faults_at_100_mhz_are_named_exactly_even_with_no_latch_after_them(source):
    bus = ShiftBus(48, opens=1 << 47 | 1 << 3 | 1 << 16).show(0).show(2**48 - 1).send(0)
    results = run(source(bus.sampled(100_000_000)), 100_000_000)
    assert leds(results) == [(2, 15, "open"), (1, 0, "open"), (0, 3, "open")]
    assert values(results, "fault", "text")[0][0].startswith("Chip 2 OUT15 open (not certain: OE")
    assert values(results, "readback", "readback")[-3:] == [("0x7FFF",), ("0xFFFE",), ("0xFFF7",)]


@given(
    st.lists(st.integers(0, 2**32 - 1), min_size=1, max_size=5),
    st.sampled_from([8, 12, 24, 25, 50, 100]),
    st.floats(0, 0.99),
    st.sampled_from([spi, parallel]),
)
def test_a_healthy_chain_shows_no_fault_at_any_sample_rate(sent, mhz, phase, source):
    bus = ShiftBus(32, half=503).latch()
    for value in sent:
        bus.show(value)
    results = run(source(bus.sampled(mhz * 10**6, phase)), mhz * 10**6)
    assert latched(results) == [words(value, 2) for value in sent]
    assert values(results, "fault", "text") + values(results, "warning", "text") == []


def test_every_led_of_a_chip_can_fail():
    bus = ShiftBus(32, opens=0xFFFF).latch().show(2**32 - 1).show(0x12345678)
    for source in (spi, parallel):
        results = run(source(bus.sampled(100_000_000)), 100_000_000)
        assert leds(results) == [(0, output, "open") for output in range(15, -1, -1)]
        assert latched(results)[-1] == [0x5678, 0x1234]


def test_a_sender_that_pauses_between_bytes_or_words():
    for step, settings in ((8, {}), (16, {"chips": 2})):
        bus = ShiftBus(32)
        for value in (0x12345678, 0x9ABCDEF0, 0x0F0F00FF):
            for shift in range(32 - step, -1, -step):
                bus.wait(1500).send(value >> shift, step)
            bus.latch()
        results = run(parallel(bus.sampled(50_000_000)), 50_000_000, **settings)
        assert latched(results) == [[0x5678, 0x1234], [0xDEF0, 0x9ABC], [0x00FF, 0x0F0F]]


@pytest.mark.parametrize("source", [spi, parallel])
def test_a_start_anywhere_in_a_burst(source):
    golden = Golden("dm13c_healthy")
    signal = golden.signal()
    for start in range(100, 800, 5):
        results = run(source(signal.cut(start, signal.length)), signal.rate)
        assert (
            latched(results)[-3:] == [words for (words,) in golden.expected("latch", "words")][-3:]
        )
        assert leds(results) == []


def test_a_wrong_input_gives_one_frame():
    signal = Golden("dm13c_faults").signal()
    for frames in (
        [inputs.frame("pixel", 10 * n, 10 * n + 9, red=1) for n in range(9)],
        spi(signal, bits=16),
        parallel(signal, with_clk=True, dual=False),
        parallel(ShiftBus(32).show(0x12345678).show(0).sampled(signal.rate), dual=False),
    ):
        (result,) = run(frames, signal.rate)
        assert result["type"] == "setup" and "1 bit per transfer" in result["data"]["text"]


def test_frames_from_saleaes_own_analyzers():
    traces = {p.stem: json.loads(p.read_text()) for p in outside("saleae-traces").glob("*.json")}
    results = {name: run(trace["frames"], trace["sample_rate"]) for name, trace in traces.items()}
    for name, method in (
        ("spi1_option1", 1),
        ("spi1_option1_last", 1),
        ("spi1_clk_falls_in_le", 1),
        ("parallel_dual_option2", 2),
        ("parallel_dual_clk_falls_in_le", 1),
    ):
        assert f"now short detection (method {method}" in json.dumps(results[name]), name
    assert "Mode" not in json.dumps(results["spi1_plain"] + results["parallel_dual_plain"])


def test_the_installed_extension_gives_the_same_under_python_3_8(tmp_path):
    assert ledtrace("install", "saleae", "--dir", tmp_path / "out").returncode == 0
    cases = []
    for golden in filter(lambda golden: not golden.is_board, GOLDENS):
        signal = golden.signal()
        if golden.is_shift:
            cases += [[NAME, settings_for(golden), signal.rate, f(signal)] for f in (parallel, spi)]
        else:
            cases.append(
                ["LED one-wire", {}, signal.rate, inputs.parallel(signal, "DIN", {0: "DIN"})]
            )
    command = [oldest_python(8), "-S", "-B", host.__file__, tmp_path / "out"]
    output = subprocess.run(command, input=json.dumps(cases).encode(), capture_output=True)
    assert output.stderr == b""
    assert json.loads(output.stdout) == [host.run(ROOT / "saleae_hla", *case) for case in cases]


def test_a_steady_clock_is_not_taken_for_a_low_sample_rate():
    bus = ShiftBus(16)
    for value in (0x1234, 0xABCD):
        bus.send(value >> 8, 8).wait(250).send(value, 8).latch()
    results = run(parallel(bus.sampled(100_000_000)), 100_000_000, chips=1)
    assert (latched(results), values(results, "warning", "code")) == ([[0x1234], [0xABCD]], [])


def test_single_edges_that_the_data_does_not_betray_are_named_as_a_doubt():
    signal = ShiftBus(32).show(2**32 - 1).show(0).show(0x12345678).sampled(24_000_000)
    results = run(parallel(signal, dual=False), signal.rate)
    assert all("Dual edge" in why for (why,) in values(results, "word", "inferred"))
    assert results[-1]["type"] == "setup"


def test_old_frames_from_a_sender_that_clears_sdi_after_each_clock():
    bus = ShiftBus(16)
    for value in (0xA5C3, 0x5A3C):
        for place in reversed(range(16)):
            bus.clock(value >> place & 1).set("SDI", 0)
        bus.latch()
    results = run(parallel(bus.sampled(24_000_000), old=True), 24_000_000)
    assert latched(results) == [[0xA5C3], [0x5A3C]]


@pytest.mark.parametrize("source", [spi, parallel])
def test_the_74hc595(source):
    bus = ShiftBus(24, detects=False).latch().show(0x123456).show(0xA1B2C3)
    results = run(source(bus.sampled(100_000_000)), 100_000_000, chip="74HC595", rext=1000)
    assert latched(results) == [[0x56, 0x34, 0x12], [0xC3, 0xB2, 0xA1]]
    assert values(results, "warning", "text") == []


@pytest.mark.parametrize("source", [spi, parallel])
@pytest.mark.parametrize("name", CASES)
def test_no_word_that_was_seen_contradicts_batch(name, source):
    case = Case(name)
    signal, batch = case.signal(), case.batch()
    frames = spi(signal) if source is spi else parallel(signal, with_clk=True)
    settings = settings_for(case)
    width = settings.pop("width", None)  # Logic 2 has no such setting
    results = run(frames, signal.rate, **settings)
    leds(results)
    latches = [event for event in batch if event["type"] == "latch"]
    edge = "end" if case.chip == "sm16237" else "start"
    for result in results:
        data = result["data"]
        if result["type"] != "word" or data["inferred"] or "not certain" in data["text"] or width:
            continue
        latch = next(latch for latch in latches if latch[edge] >= result["start"])
        if latch in certain(batch, "latch") and data["chip"] < len(latch["words"]):
            assert "?" in data["word"] or int(data["word"], 16) == latch["words"][data["chip"]]


def test_a_dummy_byte_misleads_simple_parallel_only_at_first():
    bus = ShiftBus(16, detects=False)
    for value in (0xAA1234, 0xAA5678, 0xAA9ABC):
        for shift in (16, 8, 0):
            bus.wait(1000).send(value >> shift, 8)
        bus.latch().wait(20_000)
    signal = bus.clock(0).sampled(50_000_000)
    results = run(parallel(signal), signal.rate, chip="74HC595", chips=2)
    assert values(results, "word", "chip", "word")[-2:] == [(1, "0x9A"), (0, "0xBC")]


def test_a_clock_that_never_pauses_needs_only_d4():
    case = Case("firmware/i2s_word_select")
    results = run(parallel(case.signal(), with_clk=True), case.signal().rate, chip="74HC595")
    assert [0xD4, 0xC3, 0xB2, 0xA1] in latched(results)
