"""What was released keeps working. surface-COMMIT.json is what surface.py printed for each."""

import configparser
import json
from pathlib import Path

import pytest
from released import surface
from support.places import CAPTURES
from support.sigrok import in_sigrok_cli

RELEASES = {
    path.stem.removeprefix("surface-"): json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("surface-*.json"))
}


def assert_kept(then, now, where):
    """A dict may gain keys, and a list may grow at its end."""
    if isinstance(then, dict):
        for key in then:
            assert key in now, f"{where} lost {key}"
            assert_kept(then[key], now[key], f"{where}/{key}")
    else:
        assert (now[: len(then)] if isinstance(then, list) else now) == then, where


@pytest.mark.parametrize("part", surface.PARTS)
def test_nothing_released_is_lost_or_moved(part):
    now = json.loads(json.dumps(part()))
    assert len(RELEASES) >= 2
    for release, then in RELEASES.items():
        assert_kept(then[part.__name__], now, f"{release} {part.__name__}")


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("host, name", [("sigrok", "dm13c"), ("saleae", "saleae")])
def test_install_over_the_release_leaves_no_stale_file(host, name, release, tmp_path):
    old, files = tmp_path / "old" / name, RELEASES[release]["installed"][name].split()
    for file in [*files, "core/__pycache__/rz_link.pyc" if host == "sigrok" else files[0]]:
        (old / file).parent.mkdir(parents=True, exist_ok=True)
        (old / file).write_text("released")
    (old / "ledtrace-files.txt").write_text("\n".join(["Written by ledtrace", *files]))
    trees = []
    for folder in (old, tmp_path / "new" / name):
        surface.printed("install", host, "--dir", folder.parent if host == "sigrok" else folder)
        paths = folder.rglob("*")
        trees.append({p.relative_to(folder): p.is_file() and p.read_bytes() for p in paths})
    assert trees[0] == trees[1]


@pytest.mark.parametrize(
    "name, shown, text",
    [
        ("dm13c_faults", "fault", "Chip 2 OUT15 open"),
        ("sm16813ph_gain", "pixel", "Chip 0: #ff0000"),
    ],
)
def test_a_released_pulseview_set_up_names_a_stack_that_decodes(name, shown, text):
    saved = configparser.ConfigParser()
    saved.read(CAPTURES / f"{name}.pvs")
    saved = saved["decode_signal0"]
    bottom, top = saved["decoder0\\id"], saved["decoder1\\id"]
    declared = [channel.split() for channel in surface.decoders()[bottom]["channels"]]
    channels = {}
    for place in range(int(saved["channels"])):  # PulseView restores them by place
        assert declared[place][1] == saved[f"channel{place}\\name"]
        channels[declared[place][0]] = saved[f"channel{place}\\assigned_signal_name"]
    found = in_sigrok_cli(CAPTURES / f"{name}.sr", [(bottom, channels), (top, {})], [shown])
    assert found[0].texts == [text]
