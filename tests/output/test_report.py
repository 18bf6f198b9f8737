"""The page as headless Chromium has it."""

import base64
import html
import json
import os
import re
import subprocess
import zlib

import numpy as np
import pytest
from support import formats
from support.decoding import stretch_of
from support.goldens import Golden, each_golden
from support.places import outside, program
from support.signals import ShiftBus

from ledtrace.cli.main import main
from ledtrace.engine.decoding import Decoding, Job
from ledtrace.output.html.widths import Widths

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
  foreign: all('script, b[id], img[src=x]').length,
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
    png = base64.b64decode(re.search(r'png;base64,([^"]+)', page)[1])
    rows = np.frombuffer(zlib.decompress(png[41:-16]), np.uint8).reshape(-1, 4001)
    return rows[:, 1:].reshape(-1, 1000, 4)


def test_the_shift_bus_page(tmp_path):
    report(tmp_path, Golden("dm13c_faults").path, "dm13c", "--rext", "2.7k")
    page = in_chromium(tmp_path)
    expected = [["healthy"] * 16 for _ in range(3)]
    expected[0][3], expected[1][8], expected[2][15] = "open", "short", "open"
    assert (page["verdict"], page["map"], page["pictures"]) == ("3 faulty LEDs", expected, [1000])
    assert page["sections"] == ["map", "timeline", "on-time", "widths", "limits"]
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


@each_golden()
def test_no_broken_led_is_ever_shown_as_passed(golden, tmp_path):
    page = report(tmp_path, golden.path, golden.chip)
    states = {
        about: state for state, about in re.findall(r'class="(\w+)" title="(Chip \d+ OUT\d+)', page)
    }
    for chip, output in golden.expected("fault", "chip", "output"):
        assert states[f"Chip {chip} OUT{output}"] in ("open", "short", "suspect")
    assert all(f"<b>{code}</b>" in page for code in golden.codes())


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
        assert ["#" + bytes(colour[:3]).hex() for colour in image[:, column]] == pixels
    assert not image[:, 0, 3].any()


@pytest.mark.parametrize("name", ["dm13c_healthy", "sm16813ph_gain"])
def test_histograms_do_not_depend_on_the_chunks(name):
    golden = Golden(name)
    signal = golden.signal()
    found = []
    for size in (signal.length, 7):
        widths = Widths(Decoding(str(golden.path), Job.of(golden.chip), print))
        for piece in stretch_of(signal).split(np.arange(size, signal.length, size)):
            widths.watch(piece)
        found.append(widths.histograms())
    assert found[0] == found[1] and len(found[0]) >= 4
