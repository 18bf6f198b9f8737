"""Options are taken as Python values, and as the command line spells them."""

import pytest
from support.places import CAPTURES

import ledtrace
from ledtrace.core.chips import CHIPS, find_chip
from ledtrace.core.settings import configure


def refusal(chip, **options):
    with pytest.raises(ledtrace.LedtraceError) as caught:
        configure(chip, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    "text, ohms",
    [
        ("2.2k", 2200),
        ("2.2K", 2200),
        ("2k2", 2200),
        (" 2.2 kΩ ", 2200),
        ("2200", 2200),
        ("2.2e3", 2200),
        ("470R", 470),
        ("470 ohms", 470),
        ("4R7", 4.7),
        (1000, 1000),
    ],
)
def test_a_resistor_as_it_is_written(text, ohms):
    assert configure("dm13c", rext=text).rext == pytest.approx(ohms)


@pytest.mark.parametrize("text", ["k", "2.2kk", "2.2k2", "22 00", "nan", "", "-1k", True, [1]])
def test_what_is_no_resistor(text):
    assert "rext must be a number" in refusal("dm13c", rext=text)


def test_the_library_takes_text_for_every_number():
    shift, wire = CAPTURES / "sm16237_gain.sr", CAPTURES / "sm16813ph_gain.sr"
    for path, chip, options in [
        (shift, "sm16237", {"chips": 2, "width": 16, "gain_clocks": 11, "gain_bit": 4}),
        (shift, "shift", {"width": 16}),
        (wire, "sm16813ph", {"chips": 4, "threshold_ns": 612.5, "reset_us": 150}),
    ]:
        spelt = {name: str(value) for name, value in options.items()}
        events = list(ledtrace.decode(path, chip, **options))
        assert events and list(ledtrace.decode(path, chip, **spelt)) == events


@pytest.mark.parametrize(
    "chip, name, least, most, others",
    [
        ("shift", "width", 1, 4096, {}),
        ("dm13c", "chips", 1, 125_000, {}),
        ("dm13c", "rext", 1, 10_000_000, {}),
        ("sm16237", "gain_clocks", 0, 1000, {"gain_bit": 0}),
        ("sm16237", "gain_bit", 0, 11, {"gain_clocks": 11}),
        ("ws2812b", "chips", 1, 83_333, {}),
        ("ws2812b", "threshold_ns", 1, 10_000, {}),
        ("ws2812b", "reset_us", 2, 1_000_000, {}),
    ],
)
def test_each_numbers_range(chip, name, least, most, others):
    for value in (least, most):
        assert getattr(configure(chip, **{name: value}, **others), name) == value
    for value in (least - 1, most + 1, "many", True):
        assert f"from {least:,} to {most:,}" in refusal(chip, **{name: value}, **others)


def test_other_refusals_name_their_cause():
    assert "whole number" in refusal("dm13c", chips="2.5")
    assert "open or short" in refusal("dm13c", mode="both")
    assert "binary, select or shift" in refusal("shift", row_driver="decoder")
    assert "give both" in refusal("sm16237", gain_bit=3)
    assert "unused is not an option of sm16237" in refusal("sm16237", unused="0:1")
    assert "width is not an option of dm13c" in refusal("dm13c", width=8)
    assert "width is not an option of ws2812b" in refusal("ws2812b", width=8)
    for order in ("RG", "RGBY", "RRGB"):
        assert "order must hold" in refusal("ws2812b", order=order)


def test_one_wire_settings():
    assert configure("ws2812b", order="wrgb").pixel_bits == 32
    assert configure("ws2812b", order="RGBWY").pixel_bits == 40
    assert configure("sm16813ph").reset_ns == 200_000
    assert configure("sm16813ph", reset_us="60").reset_ns == 60_000


@pytest.mark.parametrize(
    "unused, words",
    [
        ("1:14-15,all:7", [0x0080, 0xC080, 0x0080]),
        ("0:3,5, 2:0", [0x0028, 0, 0x0001]),
        ("1-2:OUT15-OUT14", [0, 0xC000, 0xC000]),
        (["0:1", "ALL:0"], [3, 1, 1]),
        ({1: [14, 15], "all": 7, 2: "0-1"}, [0x0080, 0xC080, 0x0083]),
    ],
)
def test_unused_outputs(unused, words):
    found = configure("dm13c", chips=3, unused=unused).unused
    assert found and [found.word(chip) for chip in range(3)] == words
    assert found.mask(3) == words[0] | words[1] << 16 | words[2] << 32


def test_unused_outputs_must_exist():
    assert not configure("dm13c").unused and not configure("dm13c", unused="").unused
    assert configure("dm11c", unused="all:7").unused.last_chip() is None
    assert configure("dm11c", unused="2-4:7,1:0").unused.last_chip() == 4
    assert "last output is OUT7" in refusal("dm11c", unused="0:8")
    assert "the last is chip 1" in refusal("dm11c", unused="1-2:0", chips=2)
    for text in ("7", "1:", ":1", "x:1", "1:a", "1:1,", "1:2:3"):
        assert "CHIP:OUTPUTS" in refusal("dm13c", unused=text)


def test_a_fold():
    assert configure("shift").fold == ()
    assert configure("shift", fold="0:8R, 1:8").fold == ((0, 8, True), (1, 8, False))
    assert len(configure("shift", fold="1:4,0:8,1:4").fold) == 3
    assert len(configure("shift", fold=[f"{line}:65536" for line in range(16)]).fold) == 16
    for text in ("64", "1:64;0:64", "1:r"):
        assert "LINE:COUNT" in refusal("shift", fold=text)
    for text in ("0:8,1:4", "1:8", "0:8,2:8"):
        assert "as many LEDs" in refusal("shift", fold=text)
    for text in ("0:0", "0:65537", "16:1"):
        assert "of fold must be" in refusal("shift", fold=text)


@pytest.mark.parametrize(
    "name, advice",
    [
        ("dm13a", "use --chip shift --width 16"),
        ("SN74HC595N", "use --chip shift,"),
        ("TPIC6B595", "use --chip shift,"),
        ("FM6126A", "use --chip mbi5026"),
        ("icn2053", "its own memory"),
        ("hub75", "use --chip mbi5026"),
        ("ws2812", "use --chip ws2812b"),
        ("WS2812B-V5", "use --chip ws2812b"),
        ("sk6812", "ws2812b for RGB pixels"),
        ("SK6812-RGBW", "use --chip sk6812rgbw"),
        ("sm16813", "use --chip sm16813ph"),
        ("SM16237DS", "use --chip sm16237"),
        ("apa102", "does not read"),
        ("dm31c", "did you mean dm1"),
        ("z80", "; choose one of dm13c, dm11c"),
    ],
)
def test_an_unknown_chip_names_the_one_to_use(name, advice):
    assert advice in refusal(name)


def test_chips_are_found_in_any_case():
    assert all(find_chip(f" {chip.name.upper()} ") is chip for chip in CHIPS)
