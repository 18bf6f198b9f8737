"""The manual's examples run, and it misses nothing that users can meet."""

import re
import subprocess
import sys

import pytest
from support.places import ROOT

from ledtrace.cli.arguments import DECODER_OPTIONS
from ledtrace.core.chips import CHIPS

DOCS = ROOT / "docs"
PAGES = [
    *DOCS.glob("*.md"),
    *(ROOT / folder / "README.md" for folder in (".", "captures", "saleae_hla")),
]


def test_every_warning_code_has_its_cause_and_cure():
    source = "".join(
        p.read_text("utf-8") for top in ("src", "saleae_hla") for p in (ROOT / top).rglob("*.py")
    )
    said = (
        r'(?:warn\(|tell\(|warning = \(|None, \(|return |warning = Decode.*?)\s*"([a-z-]{6,})",\s'
    )
    codes = set(re.findall(said, source)) | {"sample-rate"}
    assert codes == set(
        re.findall(r"(?m)^\| `([a-z-]+)` \|", (DOCS / "warnings.md").read_text("utf-8"))
    )


def test_every_chip_and_option_is_described():
    pages = "".join((DOCS / name).read_text("utf-8") for name in ("chips.md", "one-wire.md"))
    assert all(f"`{chip.id}`" in pages for chip in CHIPS)
    page = (DOCS / "command-line.md").read_text("utf-8")
    assert all("--" + option.replace("_", "-") in page for option in DECODER_OPTIONS)


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


@pytest.mark.parametrize("index, shown", [(0, "2 15 open"), (1, "dm13c_faults.sr 6")])
def test_the_librarys_examples(index, shown, tmp_path):
    code = re.findall(r"```python\n(.*?)```", (DOCS / "library.md").read_text("utf-8"), re.S)[index]
    (tmp_path / "example.py").write_text(code)
    assert shown in subprocess.check_output(
        [sys.executable, tmp_path / "example.py"], cwd=ROOT, text=True
    )
