import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import formats
from support.goldens import Golden, each_golden
from support.places import CAPTURES, program
from support.signals import OneWire, ShiftBus
from support.sigrok import in_dsview, in_pysigrok, in_sigrok_cli, sigrok_cli, spelt, stack_for

from ledtrace import plugins

# The goldens' early latch is proved only by the pause after their last one.
AT_THE_END = {"cut-off", "oe-never-low", "no-data", "early-latch"}
SHIFT = {"clk": "CLK", "sdi": "SDI", "le": "LE", "oe": "OE", "sdo": "SDO"}


def texts(annotations, name):
    return [annotation.texts[0] for annotation in annotations if annotation.name == name]


def found(annotations, name, pattern):
    return [re.match(pattern, text).groups() for text in texts(annotations, name)]


def check(golden, annotations, sees_end=True):
    """Hold what a user reads against the test bench's events."""
    codes = {re.match(r"[a-z-]+", text)[0] for text in texts(annotations, "warning")}
    assert golden.codes() - (set() if sees_end else AT_THE_END) <= codes <= golden.codes()
    if not golden.is_shift:
        frames = golden.expected("frame")
        assert found(annotations, "pixel", r"Chip (\d+)\??: (#\w+)") == [
            (str(chip), colour) for frame in frames for chip, colour in enumerate(frame["pixels"])
        ]
        gains = texts(annotations, "gain")
        assert len(gains) == sum(bool(frame["gain"]) for frame in frames)
        assert [tuple(re.findall(r"\((\S+) mA", text)) for text in gains if "mA" in text] == [
            tuple(f"{ma:.2f}" for ma in frame["current_ma"].values())
            for frame in frames
            if frame["current_ma"]
        ]
        return
    shown = found(annotations, "word", r"Chip (\d+): 0x([0-9A-F?]+)")
    assert [(int(chip), None if "?" in word else int(word, 16)) for chip, word in shown] == [
        pair
        for (words,) in golden.expected("latch", "words")
        for pair in list(enumerate(words))[::-1]
    ]
    modes = found(annotations, "mode", r"Mode: now (\w+) detection \(method (\d)")
    assert [(mode, int(method)) for mode, method in modes] == golden.expected(
        "mode", "mode", "method"
    )
    faults = found(annotations, "fault", r"Chip (\d+) OUT(\d+) (open|short)( \(not certain.*)?$")
    assert [(int(chip), int(out), kind, not doubt) for chip, out, kind, doubt in faults] == (
        golden.expected("fault", "chip", "output", "kind", "certain")
    )
    assert found(annotations, "gain", r"Chip 0|Chip (?:\d) gain: (.*)% \((.*) mA")[::2] == [
        (f"{percent:.2f}", f"{ma:.2f}")
        for percent, ma in golden.expected("gain", "percent", "current_ma")
    ]


@each_golden(lambda golden: golden.suits_plugins)
def test_in_sigrok_cli(golden):
    classes = ["pixel", "gain"]
    if golden.is_shift:
        classes = ["word", *{"sm16237": ["gain"], "shift": []}.get(golden.chip, ["mode", "fault"])]
    annotations = in_sigrok_cli(golden.path, stack_for(golden), [*classes, "warning"])
    # The host does not say how long the last pause was.
    check(golden, annotations, sees_end="early-latch" not in golden.codes())


@pytest.mark.parametrize("host", [in_pysigrok, in_dsview])
@each_golden(lambda golden: golden.suits_plugins)
def test_in_a_host_that_signals_the_end(golden, host):
    stack = stack_for(golden)
    recorder = host(golden.path, stack)
    check(golden, [a for a in recorder.annotations if a.decoder == stack[1][0]])
    golden.check(recorder.events(stack[1][0]))
    for annotation in recorder.annotations:
        assert annotation.start < annotation.end
        assert annotation.texts == sorted(annotation.texts, key=len, reverse=True)


@each_golden(lambda golden: golden.suits_plugins)
def test_all_appears_though_the_host_never_signals_the_end(golden):
    stack = stack_for(golden)
    annotations = in_dsview(golden.path, stack, silent_end=True).annotations
    check(golden, [a for a in annotations if a.decoder == stack[1][0]], sees_end=False)


def test_a_capture_that_ends_right_after_its_last_word(tmp_path):
    bus = ShiftBus(16).send(0xBEEF).wait(300).set("LE", 1).wait(100)
    path = formats.sr(bus.sampled(24_000_000), tmp_path / "latch.sr")
    stack = [("led_shift", SHIFT), ("dm13c", {})]
    assert texts(in_pysigrok(path, stack, silent_end=True).annotations, "word") == [
        "Chip 0: 0xBEEF"
    ]

    wire = OneWire().frame([0x123456], 0xF1A0, reset=30_000)
    path = formats.sr(wire.sampled(24_000_000), tmp_path / "gain.sr")
    stack = [("led_rz", {"din": "DIN"}), ("sm16813", {})]
    annotations = in_pysigrok(path, stack, silent_end=True).annotations
    assert texts(annotations, "pixel") == ["Chip 0: #123456"]
    assert texts(annotations, "tail")[0].startswith("0xF1A0, the gain word if a reset follows")
    assert texts(in_dsview(path, stack).annotations, "gain")[0].startswith("Gain 0xF1A0")


@pytest.mark.parametrize("name, shown", [("dm13c_cut", "word"), ("sm16813ph_cut", "pixel")])
def test_two_stacks_in_one_call(name, shown):
    golden = Golden(name)
    stack = stack_for(golden)
    words = ["-i", golden.path, "-A", f"{stack[1][0]}={shown}"]
    once = sigrok_cli(*words, "-P", spelt(stack)).splitlines()
    twice = sigrok_cli(*words, *["-P", spelt(stack)] * 2).splitlines()
    assert once and sorted(twice) == sorted(once + [line.replace(b"-1:", b"-2:") for line in once])


def test_valgrind_finds_no_invalid_access_with_two_stacks(tmp_path):
    bus = ShiftBus(16).show(0x1234).send(0x5, 3)
    path = formats.sr(bus.sampled(24_000_000), tmp_path / "cut.sr")
    stacks = ["-P", spelt([("led_shift", SHIFT), ("dm13c", {})]), "-P", "led_rz:din=CLK,sm16813"]
    valgrind = [program("valgrind"), "-q", "--undef-value-errors=no", "--error-exitcode=9"]
    assert b"Chip 0: 0x1234" in sigrok_cli("-i", path, *stacks, under=valgrind)


@pytest.mark.parametrize("width, words", [(8, "12 34 56"), (12, "123 456"), (24, "123456")])
def test_a_plain_shift_register_of_any_width(width, words, tmp_path):
    bus = ShiftBus(24, detects=False).show(0x123456).show(0x123456)
    path = formats.sr(bus.sampled(24_000_000), tmp_path / "595.sr")
    stack = [("led_shift", SHIFT), ("shift_reg", {"width": width})]
    sent = words.split()
    shown = [(str(len(sent) - 1 - place), word) for place, word in enumerate(sent)] * 2
    for annotations in (
        in_sigrok_cli(path, stack, ["word", "warning"]),
        in_pysigrok(path, stack).annotations,
        in_dsview(path, stack).annotations,
    ):
        assert found(annotations, "word", r"Chip (\d): 0x(\w+)$") == shown
        assert texts(annotations, "warning") == []
    binary = sigrok_cli("-i", path, "-P", spelt(stack), "-B", "shift_reg").hex()
    assert binary == "".join(word.zfill(len(word) + len(word) % 2) for word in sent[::-1]) * 2


def test_annotations_span_the_samples_that_carried_them():
    golden = Golden("dm13c_faults")
    clocks = golden.signal().lines["CLK"][1][::2]
    annotations = in_pysigrok(golden.path, stack_for(golden)).annotations
    words = [a for a in annotations if a.name == "word"]
    assert [a.start for a in words[:3]] == clocks[0:48:16]
    assert all(clocks[16 * n + 15] < words[n].end <= clocks[16 * n + 16] + 1 for n in range(3))
    faults = [a for a in annotations if a.name == "fault"]
    for fault, word, bit in zip(faults, (48, 96, 128), (48, 96, 140)):
        assert clocks[word] == fault.start <= clocks[bit] < fault.end <= clocks[word + 15] + 13
    assert texts(annotations, "oe-window")[1] == "Outputs on for 27.71 µs"
    for name, line, early in (("sdi-bit", "SDI", 0), ("sdo-bit", "SDO", 1)):
        bits = [a for a in annotations if a.name == name]
        levels = [(tick, str(golden.signal().level(line, tick - early))) for tick in clocks]
        assert [(a.start, a.texts[0]) for a in bits] == levels
        assert all(a.end <= b.start and a.end - a.start <= 24 for a, b in zip(bits, bits[1:]))
    assert texts(annotations, "le-pulse")[4] == "LE: 48 clocks before, 1 while high"

    golden = Golden("sm16813ph_gain")
    edges = golden.signal().lines["DIN"][1]
    annotations = in_pysigrok(golden.path, stack_for(golden)).annotations
    spans = {
        name: [a[2:4] for a in annotations if a.name == name] for name in ("pixel", "green", "gain")
    }
    assert spans["pixel"][1] == (edges[48], edges[95])
    assert spans["green"][0] == (edges[16], edges[31])
    assert spans["gain"][0] == (edges[192], edges[223])
    assert len(texts(annotations, "reset")) == 5


def test_the_upper_decoder_says_what_a_reset_is(tmp_path):
    wire = OneWire().frame([0x112233], reset=60_000).frame([0x445566], reset=60_000)
    path = formats.sr(wire.sampled(12_000_000), tmp_path / "ws.sr")
    stack = [("led_rz", {}), ("sm16813", {"chip": "ws2812b"})]
    assert texts(in_sigrok_cli(path, stack, ["pixel"]), "pixel") == [
        "Chip 0: #221133",
        "Chip 0: #554466",
    ]
    stack = [("led_rz", {"reset_us": 100}), ("sm16813", {"chip": "ws2812b", "order": "RGB"})]
    assert texts(in_sigrok_cli(path, stack, ["pixel"]), "pixel") == [
        "Chip 0: #112233",
        "Chip 1: #445566",
    ]


def test_binary_output():
    golden = Golden("se13c_healthy")
    words = ["-i", golden.path, "-P", spelt(stack_for(golden)), "-B"]
    assert sigrok_cli(*words, "se13c").hex() == "5555aaaa123400ffffffffff00000000"
    assert sigrok_cli(*words, "led_shift").hex().startswith("aaaa555500ff1234")
    golden = Golden("sm16813ph_interrupted")
    binary = in_pysigrok(golden.path, stack_for(golden)).binary
    assert binary["sm16813"].hex().startswith("ff800000ff808000ff" * 2)
    assert binary["led_rz"].hex().startswith("ff800000ff808000ff8880" * 2)


@pytest.mark.parametrize(
    "capture, stack, cause",
    [
        ("sm16813ph_gain", [("led_rz", {}), ("sm16813", {"order": "XYZ"})], "order must hold"),
        ("sm16813ph_gain", [("led_rz", {}), ("sm16813", {"chip": "ws9"})], "chip must be one of"),
        ("sm16813ph_gain", [("led_rz", {"reset_us": -4}), ("sm16813", {})], "reset-us must be"),
        ("sm16237_gain", [("led_shift", SHIFT), ("sm16237", {"gain_bit": 2})], "give both"),
        ("dm13c_cut", [("led_shift", {"negate": "din"}), ("dm13c", {})], "negate takes some"),
        ("dm13c_cut", [("led_shift", SHIFT), ("shift_reg", {"width": -1})], "width must be"),
    ],
)
def test_a_bad_option_is_one_annotation_and_no_traceback(capture, stack, cause):
    (annotation,) = in_sigrok_cli(CAPTURES / f"{capture}.sr", stack, ["warning"])
    assert cause in annotation.texts[0]


@pytest.mark.parametrize("name", plugins.DECODERS)
def test_declarations_suit_newer_hosts(name):
    decoder = getattr(plugins, name)
    classes = [entry[0] for entry in decoder.annotations]
    rows = [entry[0] for entry in decoder.annotation_rows]
    assert len(set(classes + rows)) == len(classes + rows)
    assert sorted(n for row in decoder.annotation_rows for n in row[2]) == list(range(len(classes)))
    assert decoder.id == name and len(decoder.desc) <= 55 and decoder.tags and decoder.binary
    assert f"  {name} ".encode() in sigrok_cli("-L")
    assert re.search(rb"Documentation:\s+The ", sigrok_cli("-P", name, "--show"))


def test_pysigrok_cli_finds_the_stacks():
    command = [program(str(Path(sys.executable).with_name("pysigrok-cli")), "pysigrok-cli")]
    for name, line in (
        ("dm13c_faults", "Chip 2 OUT15 open"),
        ("sm16813ph_gain", "Chip 0: #ff0000"),
    ):
        golden = Golden(name)
        words = ["-i", golden.path, "-P", spelt(stack_for(golden))]
        assert line in subprocess.check_output(command + words, text=True).splitlines()


def test_a_grey_scale_clock_on_oe_is_skimmed_and_still_read_at_the_latch(tmp_path):
    bus = ShiftBus(16, oe=1)
    for level in (0, 1):
        for _ in range(50):
            bus.set("OE", 0).wait(80).set("OE", 1).wait(80)
        bus.set("OE", level).show(0x1234).set("OE", 1).wait(500)
    path = formats.sr(bus.sampled(24_000_000), tmp_path / "x.sr")
    for setting, windows in (("auto", 12), ("all", 102)):
        recorder = in_pysigrok(
            path, [("led_shift", SHIFT | {"oe_windows": setting}), ("sm16237", {})]
        )
        assert [e["oe"] for e in recorder.events("sm16237") if e["type"] == "latch"] == [
            "low",
            "high",
        ]
        shown = texts(recorder.annotations, "oe-window")
        assert len(shown) <= windows and any("fast" in text for text in shown) == (
            setting == "auto"
        )
    assert len(shown) == 102
