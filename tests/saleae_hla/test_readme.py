"""The Marketplace shows the extension's README with nothing else of the project."""

import re

from support.places import ROOT


def test_it_stands_alone():
    text = (ROOT / "saleae_hla" / "README.md").read_text("utf-8")
    assert all(link.startswith(("#", "https://")) for link in re.findall(r"\]\(([^)]*)\)", text))
    assert "pip install" in text and "ledtrace check" in text
