"""Rigs read what sigrok-cli prints, so each line that a release printed is printed still."""

import json
from pathlib import Path

import pytest
from released import printed

RELEASES = {
    path.stem.removeprefix("printed-"): json.loads(path.read_text(encoding="utf-8"))
    for path in Path(__file__).parent.glob("printed-*.json")
}


@pytest.mark.parametrize("name", printed.STACKS)
def test_no_released_line_is_lost(name, tmp_path):
    now = printed.lines(name, tmp_path)
    assert len(RELEASES) >= 2
    for release, then in RELEASES.items():
        assert then[name] and [line for line in then[name] if line not in now] == [], release
