"""The page as headless Chromium has it."""

import base64
import html
import json
import os
import re
import subprocess

import numpy as np
import pytest
from support import formats
from support.decoding import stretch_of
from support.goldens import Golden, each_golden
from support.panel import HUB75, Panel, random_levels
from support.places import outside, program
from support.png import read_png
from support.signals import OneWire, ShiftBus, Signal

import ledtrace
from ledtrace.cli.main import main
from ledtrace.diagnosis.widths import Widths
from ledtrace.engine.decoding import Decoding
from ledtrace.engine.job import Job

PROBE = """<iframe src="page.html" width="1100" height="800" onload="
const page = this.contentDocument, all = query => [...page.querySelectorAll(query)];
document.body.textContent = JSON.stringify({
  verdict: page.querySelector('h1').innerText,
  first: page.body.innerText.trim().split('\\n')[0],
  text: page.body.innerText,
  sections: all('section').map(section => section.id),
  map: all('#map tbody tr').map(row => [...row.querySelectorAll('td')].map(cell => cell.className)),
  pictures: all('img').map(picture => picture.naturalWidth),
  red: all('.bar.out').map(bar => bar.textContent),
  marks: all('.mark').map(it => [it.textContent, it.getBBox().x + 0.1, it.getBBox().y + 0.1]),
  foreign: all('script, b#a, img[src=x]').length,
  requests: this.contentWindow.performance.getEntriesByType('resource').map(entry => entry.name),
  overflow: page.documentElement.scrollWidth > 1100,
})"></iframe>"""


def report(tmp_path, path, chip, *flags):
    assert (
        main(["report", str(path), "--chip", chip, "-o", str(tmp_path / "page.html"), *flags]) == 0
    )
    return (tmp_path / "page.html").read_text()


def in_chromium(tmp_path):
    (tmp_path / "probe.html").write_text(PROBE)
    command = [program("chromium", "chromium-browser", "google-chrome"), "--headless", "--dump-dom"]
    command += "--disable-gpu --disable-quic --no-first-run --disable-background-networking".split()
    command += "--disable-component-update --disable-sync --allow-file-access-from-files".split()
    command += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command += [f"--user-data-dir={tmp_path / 'profile'}", (tmp_path / "probe.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout
    page = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.S)[1]))
    assert (page["foreign"], page["overflow"], page["first"]) == (0, False, page["verdict"])
    assert all(name.startswith("data:") for name in page["requests"])
    return page


def picture(page):
    return read_png(base64.b64decode(re.search(r'png;base64,([^"]+)', page)[1]))


def test_the_shift_bus_page(tmp_path):
    report(tmp_path, Golden("dm13c_faults").path, "dm13c", "--rext", "2.7k")
    page = in_chromium(tmp_path)
    expected = [["healthy"] * 16 for _ in range(3)]
    expected[0][3], expected[1][8], expected[2][15] = "open", "short", "open"
    assert (page["verdict"], page["map"], page["pictures"]) == (
        "3 faulty LEDs",
        expected,
        [48, 1000],
    )
    assert page["sections"] == ["picture", "map", "timeline", "on-time", "widths", "limits"]
    assert "about 20 mA" in page["text"]


def test_the_one_wire_page(tmp_path):
    report(tmp_path, Golden("sm16813ph_bad_timing").path, "sm16813ph")
    page = in_chromium(tmp_path)
    assert page["sections"] == ["timeline", "gain", "widths", "limits", "warnings"]
    assert [bar.split(" ns")[0] for bar in page["red"]] == ["480", "1200", "770", "780", "100"]
    assert "R level 6 (7.10 mA)" in page["text"]
    assert f"{1e9 / (88 * 1251 + 260_000):.4g} a second" in page["text"]


def test_names_stay_text(tmp_path):
    signal = Golden("sm16813ph_gain").signal().only({'"><b id=a><script>alert(1)</script>': "DIN"})
    report(tmp_path, formats.sr(signal, tmp_path / "<img src=x>{{7*7}}.sr"), "sm16813ph")
    text = in_chromium(tmp_path)["text"]
    assert "<img src=x>{{7*7}}.sr" in text and "<script>alert(1)</script>" in text


@pytest.mark.parametrize(
    "name, chip, fact",
    [("64x64_50fps.sr", "sm16237", "16,785 latches"), ("*24_6mhz.sr", "ws2812b", "5,680 frames")],
)
def test_a_long_capture_gives_a_small_page(name, chip, fact, tmp_path):
    assert len(report(tmp_path, outside(name), chip)) < 200_000
    assert fact in in_chromium(tmp_path)["text"]


@each_golden(boards=True)
def test_no_broken_led_is_ever_shown_as_passed(golden, tmp_path):
    page = report(tmp_path, golden.path, golden.chip)
    cells = re.findall(r'<td class="(\w+)" title="(Chip \d+ OUT\d+)[^"]*?( in row \d+)?"', page)
    states = {led + row: state for state, led, row in cells}
    for fault in golden.expected("fault"):
        row = f" in row {fault['row']}" if "row" in fault else ""
        state = states[f"Chip {fault['chip']} OUT{fault['output']}{row}"]
        assert state in ("open", "short", "suspect", "supply")


@each_golden(boards=True)
def test_the_page_opens_with_the_diagnosis_of_check(golden, tmp_path):
    page = report(tmp_path, golden.path, golden.chip)
    header = html.unescape(page[page.index("<header") : page.index("</header>")]).lower()
    diagnosis = ledtrace.check(golden.path, golden.chip)
    assert re.search('"verdict">(\\w+)<', header)[1] == diagnosis["verdict"]
    assert header.startswith('<header class="good"') == (diagnosis["verdict"] == "pass")
    said = [text for found in diagnosis["findings"] for text in (found["message"], found["cure"])]
    assert all(text.lower() in header for text in said)


def test_a_sign_has_its_faulty_led_marked_in_its_row(tmp_path):
    golden = Golden("dm13c_sign")
    report(tmp_path, golden.path, golden.chip)
    page = in_chromium(tmp_path)
    ((chip, output, row),) = set(golden.expected("fault", "chip", "output", "row"))
    place = pytest.approx(31 - 16 * chip - output), pytest.approx(row)
    assert page["marks"] == [[f"Chip {chip} OUT{output} open in row {row}", *place]]
    assert page["map"][2 * row + chip][output] == "open" and "1/7 scan" in page["text"]


def test_a_large_panel_gives_a_small_page_with_no_empty_section(tmp_path):
    levels = random_levels(6, 32, 64, 1)
    panel = Panel(HUB75, "ABCDE").refresh(levels, times=2)
    source = report(tmp_path, formats.sr(panel.signal(), tmp_path / "a.sr", 2), "mbi5026")
    page = in_chromium(tmp_path)
    assert page["sections"] == ["picture", "timeline", "on-time", "widths"]
    assert len(source) < 150_000
    assert picture(source)[32:, :, 1].tolist() == (255 * levels[4]).tolist()
    on_times = re.findall(r"Row 31, chip 3 (.*)", source)[-1].split()
    assert [float(x) > 0 for x in on_times] == (levels[5, 31, 15::-1] > 0).tolist()


def test_a_large_signs_map_is_text(tmp_path):
    bus = ShiftBus(1200, half=100, opens=1 << 1190).show(3**750).show(2**1200 - 1).show(0)
    page = report(tmp_path, formats.sr(bus.sampled(20_000_000), tmp_path / "a.sr"), "dm13c")
    line = re.sub("<[^>]*>", "", re.search(r"Chip 74 +<span.*", page)[0])
    assert line.split()[-1] == "------O---------"


def test_each_strip_has_its_colours(tmp_path):
    sent = {"P": [0x102030], "Q": [0x405060, 0x708090]}
    signals = {name: OneWire().frame(x).sampled(24_000_000) for name, x in sent.items()}
    lines = {name: signal.lines["DIN"] for name, signal in signals.items()}
    path = formats.sr(Signal(24_000_000, lines, signals["Q"].length), tmp_path / "a.sr")
    page = report(tmp_path, path, "ws2811", "--map", "din=P+Q")
    for name, pixels in sent.items():
        last = picture(page[page.index(f"<h3>{name}</h3>") :])[:, -1, :3]
        assert (last @ [1 << 16, 1 << 8, 1]).tolist() == pixels


@pytest.mark.parametrize("name, status", [("dm13c_healthy", 0), ("se13c_oe_never_low", 1)])
def test_fail_on_untested(name, status, tmp_path):
    golden = Golden(name)
    flags = ["--chip", golden.chip, "--fail-on", "untested", "-o", str(tmp_path / "a.html")]
    assert main(["report", str(golden.path), *flags]) == status


def test_unlit_outputs_are_untested_and_on_time_follows_oe(tmp_path):
    bus = ShiftBus(8).show(0x03).send(0x02).set("OE", 1).latch()
    bus.wait(20_000).set("OE", 0).wait(10_000).set("OE", 1).wait(5000)
    signal = bus.sampled(100_000_000)
    page = report(tmp_path, formats.sr(signal, tmp_path / "x", member=700), "dm11c")
    assert re.findall(r'<td class="(\w+)" title="Chip', page) == ["half"] * 2 + ["untested"] * 6
    first = (signal.lines["OE"][1][0] - signal.lines["LE"][1][0]) / 100
    times = re.findall(r'class="lit"[^>]*title="([^"]*)"', page)
    assert times[:3] == [f"{first:g} µs", f"{first + 10:g} µs", "0 ns"]


def test_the_picture_has_each_chips_colour_at_its_time(tmp_path):
    golden = Golden("sm16813ph_gain")
    image = picture(report(tmp_path, golden.path, golden.chip))
    for near, pixels in golden.expected("frame", "near_ns", "pixels"):
        column = int((near + 200_000) * 12 / golden.signal().length)
        assert ["#" + bytes(colour[:3].tolist()).hex() for colour in image[:, column]] == pixels
    assert not image[:, 0, 3].any()


@pytest.mark.parametrize("name", ["dm13c_healthy", "sm16813ph_gain"])
def test_histograms_do_not_depend_on_the_chunks(name):
    golden = Golden(name)
    signal = golden.signal()
    found = []
    for size in (signal.length, 7):
        decoding = Decoding(str(golden.path), Job.of(golden.chip), print)
        list(decoding.runs())
        widths = Widths(decoding)
        for piece in stretch_of(signal).split(np.arange(size, signal.length, size)):
            widths.watch(piece)
        found.append(widths.counts)
    assert found[0] == found[1] and len(found[0]) >= 4


def test_without_a_chip_it_says_what_it_assumed_and_shows_the_fold(tmp_path, capsys):
    page = tmp_path / "a.html"
    flags = ["report", str(Golden("sm16237_folded").path), "-o", str(page)]
    assert main(flags) == 0 and "no chip was named" in capsys.readouterr().err
    text = page.read_text()
    assert "No chip was named" in text and "--fold 1:16,0:16 gives" in text
    assert "walking shift register" in text and 'id="limits"' not in text
    assert main([*flags, "--fold", "1:16,0:16"]) == 0 and "64 × 32 LEDs" in page.read_text()
    assert main([*flags, "--fold", "1:24,0:24"]) == 0 and "no multiple" in page.read_text()


def test_commands_are_listed_in_the_order_sent(tmp_path):
    page = tmp_path / "a.html"
    assert main(["report", str(Golden("sm16237_startup_reference").path), "-o", str(page)]) == 0
    commands = page.read_text().split('id="commands"')[1]
    assert commands.index("0x7FFF") < commands.index("0x0040") < commands.index("0x1F0C")
