"""Other people's captures, with the answers that their sources give."""

import re
import subprocess
from collections import Counter

import pytest
from support.decoding import codes, of, read_lines
from support.places import outside, program

import ledtrace


def decode(name, chip, **options):
    return list(ledtrace.decode(outside(name), chip, **options))


@pytest.mark.parametrize(
    "channel, colour",
    [("UNI1", "#ffff00"), ("UNI2", "#00ffff"), ("UNI3", "#0000ff"), ("UNI4", "#ff0000")],
)
def test_four_strips_with_stretched_highs(channel, colour):
    name = "ws281x_4ch_5mhz_snippet.sr"
    events = decode(name, "ws2812b", map={"din": channel})
    assert [event.pixels for event in events] == [[colour] * 255] * 2
    events = decode(name, "sm16813ph", map={"din": channel})
    swapped = "#" + colour[3:5] + colour[1:3] + colour[5:]
    assert [frame.pixels for frame in of(events, "frame")] == [[swapped] * 255] * 2
    assert codes(events).count("missing-gain") == 2


def test_a_ring_at_4_mhz_equals_stock_sigrok():
    name = "ws2812b_neopixel24_4mhz_snippet.sr"
    events = decode(name, "ws2812b")
    assert [len(frame.pixels) for frame in of(events, "frame")] == [24] * 6
    assert codes(events) == ["sample-rate"]
    command = [program("sigrok-cli"), "-i", outside(name), "-P", "rgb_led_ws281x:din=DATA_IN"]
    stock = re.findall("#[0-9a-f]{6}", subprocess.check_output(command, text=True))
    assert [pixel for frame in of(events, "frame") for pixel in frame.pixels] == stock


def test_a_ring_over_59_million_samples():
    name = "ws2812b_neopixel24_6mhz.sr"
    frames = of(decode(name, "ws2812b"), "frame")
    assert Counter((len(f.pixels), f.complete) for f in frames) == {(24, True): 5679, (6, False): 1}
    # The capture starts five bits before a pixel, and the ring changes slowly.
    assert frames[0].pixels == frames[1].pixels[-6:] == ["#05001e", "#07002b"] + ["#000000"] * 4
    # Counted from the first bit, as stock sigrok counts, the same bits are these colours.
    sent = "".join(colour[3:5] + colour[1:3] + colour[5:] for colour in frames[0].pixels[:3])
    shifted = f"{int(sent, 16) >> 5 | 0b10011 << 67:018x}"
    assert shifted == "980028" + "f00039" + "580000"


def test_rgbw():
    frames = of(decode("ws281x_RGBW_4MHz_snippet.sr", "ws2812b", order="RGBW"), "frame")
    assert [len(frame.pixels) for frame in frames] == [4] * 4
    assert frames[0].pixels == ["#00000000", "#3f000000", "#7f000000", "#ff000000"]


def test_hub75():
    roles = "clk=CLK,sdi=R1,le=LATCH,oe=#OE"
    latches = of(decode("hub75.sr", "shift", width=16, map=roles), "latch")
    assert len(latches) == 440
    gaps = Counter(latch.clocks for latch in latches[1:])
    assert gaps[32] == 395
    assert set(gaps) <= {0, 1, 2, 3, 4, 32, 34}
    switches = of(decode("hub75.sr", "dm13c", map=roles), "mode")
    assert sum(switch.method == 1 for switch in switches) == 11


def test_max7219():
    events = decode("max7219_4x_cascaded_chips.sr", "shift", width=16, map="le=CS#,sdo=none")
    latches = of(events, "latch")
    assert len(latches) == 20
    assert latches[1].words == [0x0F01] * 4
    assert latches[-1].words == [0x0100, 0x0200, 0x0300, 0x0400]
    assert Counter(latch.clocks for latch in latches) == {0: 1, 48: 1, 64: 17, 80: 1}


def test_icn2053_commands():
    events = decode("64x64_50fps.sr", "sm16237", map="sdi=R1")
    latches = of(events, "latch")
    unlatched = int(re.search(r"ends with (\d+) clocks", events[-1].message)[1])
    assert sum(latch.clocks for latch in latches) + unlatched == 1_071_857
    once = dict.fromkeys((2, 4, 6, 8, 10, 12), 1)
    assert Counter(latch.le_clocks for latch in latches) == {1: 16739, 3: 34, 14: 6, **once}
    words = {latch.le_clocks: latch.words[0] for latch in latches if latch.words}
    assert [words[count] for count in (4, 6, 8, 10, 2)] == [0x1F70, 0xFFFF, 0x40F3, 0, 0]


@pytest.mark.parametrize("chip", ["sm16813ph", "sm16823e"])
def test_neopixelbus(chip):
    events = decode("sm16823e_8_pixels.sr", chip)
    assert [event.pixels for event in events] == [
        [f"#{16 * i + f:02x}{255 - 3 * i:02x}{(37 * i + 64 * f) % 256:02x}" for i in range(8)]
        for f in range(4)
    ]
    gains = ["{r:X}{g:X}{b:X}{reserved:X}".format(**event.gain) for event in events]
    assert gains == ["F1A0", "A5B0", "59C0", "0DD0"]


@pytest.mark.parametrize(
    "name, length, rate, channels",
    [
        ("adxl345_registers.sr", 640_000, 2_000_000, 4),
        ("zp_b4_uart_a_115200_unitsize4.sr", 999, 1_000_000, 16),
        ("kc85-20mhz.sr", 5000, 20_000_000, 34),
        ("100khz_clock_2logic_1analog.sr", 100_000, 12_000_000, 9),
        ("read-pio-registers.sr", 24192 // 4, 500_000, 1),
        ("no-samplerate.sr", 24576, None, 2),
    ],
)
def test_forms_of_sr(name, length, rate, channels):
    lines, *facts = read_lines(outside(name))
    assert [len(lines), *facts] == [channels, length, rate]


def test_all_forms_of_a_saleae_capture_have_the_same_edges():
    lines, length, rate = read_lines(outside("cap1.sal"))
    assert sum(len(edges) for _, edges in lines.values()) == 1851
    for form in ("digital_bin", "digital_only/digital.csv", "all_isotimestamps/digital.csv"):
        assert read_lines(outside(form)) == (lines, length, rate)


def test_a_trimmed_sal_gives_the_bytes_that_logic_2_decoded():
    table = outside("data_table_case1.csv")
    shown = re.findall(r'"result",[^,]*,[^,]*,"[^"]*","([^"]*)"', table.read_text())
    events = decode("small_spi_capture.sal", "shift", map="clk=3,sdi=4,le=5")
    # Logic 2's SPI analyzer passes over the transfer before the first enable.
    sent = [word for latch in of(events, "latch")[1:] for word in reversed(latch.words)]
    assert bytes(sent).decode() == "".join(shown).encode().decode("unicode_escape")
    with pytest.raises(ledtrace.LedtraceError, match="data table.*Export Data"):
        list(ledtrace.decode(table, "shift"))
