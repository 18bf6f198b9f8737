"""The manual's examples run, and it misses nothing that users can meet."""

import re
import subprocess
import sys

import pytest
from support.diagnosing import facts_of, sampled
from support.places import ROOT
from support.signals import ShiftBus

from ledtrace.cli.arguments import DECODER_OPTIONS
from ledtrace.core.chips import CHIPS
from ledtrace.diagnosis.verdict import diagnose

DOCS = ROOT / "docs"
PAGES = [
    *DOCS.glob("*.md"),
    *(ROOT / folder / "README.md" for folder in (".", "captures", "saleae_hla")),
]


@pytest.mark.parametrize("chip, width", [("dm13c", 16), ("dm11c", 8)])
@pytest.mark.parametrize("chips", [1, 2, 3, 8, 40])
def test_the_first_captures_recipe_is_certain_of_every_led(chip, width, chips, tmp_path):
    bits = chips * width
    assert "90 + 37 * i" in (DOCS / "first-capture.md").read_text("utf-8")
    varied = int.from_bytes(bytes((90 + 37 * i) % 256 for i in range(bits // 8)), "big")

    def recipe(opens, shorts):
        bus = ShiftBus(bits, opens=opens, shorts=shorts)
        bus.send(varied).latch().send(2**bits - 1).latch().send(0).latch(method=2)
        bus.send(2**bits - 1).latch().send(0).latch(method=2)
        return facts_of(sampled(bus, tmp_path), chip)

    healthy = recipe(0, 0)
    assert diagnose(healthy).verdict == "pass" and healthy.leds.counts()["healthy"] == bits
    for place in {0, 3, 4, bits - 2}:
        findings = diagnose(recipe(1 << place, 2 << place)).findings
        assert [(found.code, found.message) for found in findings] == [
            ("fault", "Chip {} OUT{} {}".format(*divmod(at, width), kind))
            for at, kind in ((place, "open"), (place + 1, "short"))
        ]


def test_every_chip_and_option_is_described():
    pages = "".join((DOCS / name).read_text("utf-8") for name in ("chips.md", "one-wire.md"))
    assert all(f"`{chip.id}`" in pages for chip in CHIPS)
    page = (DOCS / "command-line.md").read_text("utf-8")
    assert all("--" + option.replace("_", "-") in page for option in DECODER_OPTIONS)


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            assert not anchor or anchor in anchors_of(target), (page.name, name, anchor)


@pytest.mark.parametrize(
    "index, shown", [(0, "fail\nChip 0 OUT3 open"), (1, "2 15 open"), (2, "dm13c_faults.sr 6")]
)
def test_the_librarys_examples(index, shown, tmp_path):
    code = re.findall(r"```python\n(.*?)```", (DOCS / "library.md").read_text("utf-8"), re.S)[index]
    (tmp_path / "example.py").write_text(code)
    assert shown in subprocess.check_output(
        [sys.executable, tmp_path / "example.py"], cwd=ROOT, text=True
    )


def test_the_developers_guide_names_files_that_exist():
    names = re.findall(r"`([\w/]+/(?:\w+\.py)?)`", (DOCS / "development.md").read_text("utf-8"))
    source = ROOT / "src" / "ledtrace"
    folders = (ROOT, source, source / "core", source / "diagnosis")
    assert len(names) > 40
    assert [name for name in names if not any((top / name).exists() for top in folders)] == []
