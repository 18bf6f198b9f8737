import json
import os
import shutil
import sys

import pytest
from support.goldens import Golden
from support.sigrok import in_sigrok_cli, sigrok_cli, stack_for

import ledtrace
from ledtrace.cli.install import sigrok_folder
from ledtrace.cli.main import main
from ledtrace.plugins import DECODERS


def install(*words):
    return main(["install", *map(str, words)])


def test_sigrok_cli_finds_what_was_installed_for_the_user(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.delenv("SIGROKDECODE_DIR", raising=False)
    assert install("sigrok") == 0
    assert capsys.readouterr().out.count("Wrote") == 7
    listed = sigrok_cli("-L", folder=None).decode()
    assert all(f"  {name} " in listed for name in DECODERS)


def test_the_folders_work_after_a_trip_through_a_zip(tmp_path):
    install("sigrok", "--dir", tmp_path / "a")
    shutil.unpack_archive(
        shutil.make_archive(tmp_path / "z", "zip", tmp_path / "a"), tmp_path / "b"
    )
    shutil.rmtree(tmp_path / "a")
    golden = Golden("dm13c_faults")
    faults = in_sigrok_cli(golden.path, stack_for(golden), ["fault"], folder=tmp_path / "b")
    assert faults[0].texts == ["Chip 2 OUT15 open"]


@pytest.mark.parametrize(
    "platform, folder",
    [("linux", "home/.local/share"), ("darwin", "home/.local/share"), ("win32", "local")],
)
def test_the_user_folder(platform, folder, tmp_path, monkeypatch):
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "local"))
    monkeypatch.setattr(sys, "platform", platform)
    assert sigrok_folder() == tmp_path / folder / "libsigrokdecode/decoders"


def test_only_what_it_wrote_is_replaced_or_removed(tmp_path, capsys):
    (tmp_path / "sm16813").mkdir()
    (tmp_path / "sm16813/pd.py").write_text("someone else's")
    assert install("sigrok", "--dir", tmp_path) == 2
    assert "did not write it" in capsys.readouterr().err and os.listdir(tmp_path) == ["sm16813"]
    (tmp_path / "sm16813").rename(tmp_path / "other")
    assert install("sigrok", "--dir", tmp_path) == 0
    (tmp_path / "dm13c/notes.txt").write_text("mine")
    (tmp_path / "dm13c/core/__pycache__").mkdir()
    with open(tmp_path / "dm13c/ledtrace-files.txt", "a") as record:
        record.write("../other/pd.py\nold.py\n")
    (tmp_path / "dm13c/old.py").write_text("from an earlier version")
    assert install("sigrok", "--dir", tmp_path) == 0
    assert (
        capsys.readouterr().out.count("Replaced") == 7 and not (tmp_path / "dm13c/old.py").exists()
    )
    assert install("sigrok", "--dir", tmp_path, "--uninstall") == 0
    left = sorted(path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*"))
    assert left == ["dm13c", "dm13c/notes.txt", "other", "other/pd.py"]


def test_the_saleae_folder_is_fit_to_publish(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert install("saleae") == 0
    folder = tmp_path / "ledtrace-saleae"
    assert {"README.md", "LICENSE", "extension.json"} <= set(os.listdir(folder))
    manifest = json.loads((folder / "extension.json").read_text())
    assert manifest["version"] == ledtrace.__version__
    assert list(manifest["extensions"]) == ["LED shift register", "LED one-wire"]
    assert install("saleae", "--uninstall") == 0 and os.listdir() == []
