import json
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

import pytest
from support.goldens import Golden
from support.sigrok import in_dsview, in_sigrok_cli, sigrok_cli, stack_for

import ledtrace
from ledtrace.cli.main import main
from ledtrace.plugins import DECODERS, examples, folders, places
from ledtrace.plugins.places import sigrok_folder


def install(*words):
    return main(["install", *map(str, words)])


def test_sigrok_cli_finds_what_was_installed_for_the_user(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.delenv("SIGROKDECODE_DIR", raising=False)
    assert install("sigrok") == 0
    assert capsys.readouterr().out.count("Wrote") == len(DECODERS)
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
    assert capsys.readouterr().out.count("Replaced") == len(DECODERS)
    assert not (tmp_path / "dm13c/old.py").exists()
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


@pytest.fixture
def home(tmp_path, monkeypatch):
    for name in ("XDG_DATA_HOME", "FLATPAK_ID", "HOST_XDG_DATA_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    return tmp_path


def last_line(capsys):
    return capsys.readouterr().out.splitlines()[-1]


def test_a_folder_that_store_python_redirected_is_noticed(home, monkeypatch, capsys):
    local = home / "AppData/Local"
    private = local / "Packages/PythonSoftwareFoundation.Python.3.12/LocalCache/Local"
    (private / "libsigrokdecode").mkdir(parents=True)
    (local / "libsigrokdecode").symlink_to(private / "libsigrokdecode")
    monkeypatch.setenv("LOCALAPPDATA", str(local))
    monkeypatch.setattr(sys, "platform", "win32")
    assert install("sigrok") == 0
    text = capsys.readouterr().out
    assert (
        f"Microsoft Store, so Windows put the files in {private}/libsigrokdecode/decoders," in text
    )
    assert "Restart" not in text


def test_an_ordinary_link_is_no_redirection(home, capsys):
    (home / "disk").mkdir()
    (home / ".local").symlink_to(home / "disk")
    assert install("sigrok") == 0 and last_line(capsys).startswith("Restart")


def test_advice_for_flatpak(home, monkeypatch, capsys):
    app = home / ".var/app/org.sigrok.PulseView"
    app.mkdir(parents=True)
    folder = app / "data/libsigrokdecode/decoders"
    assert install("sigrok") == 0 and last_line(capsys).endswith(f'--dir "{folder}"')
    assert install("sigrok", "--dir", folder) == 0 and last_line(capsys).startswith("Restart")
    monkeypatch.setenv("FLATPAK_ID", "an.editor")
    monkeypatch.setenv("XDG_DATA_HOME", str(home / ".var/app/an.editor/data"))
    assert sigrok_folder() == home / ".local/share/libsigrokdecode/decoders"


def test_advice_for_the_macos_app(home, monkeypatch, capsys):
    monkeypatch.setattr(sys, "platform", "darwin")
    usual = home / ".local/share/libsigrokdecode/decoders"
    assert install("sigrok", "--dir", home / "x") == 0
    assert last_line(capsys).endswith(f'--dir "{usual}"')
    assert install("sigrok", "--dir", usual) == 0 and last_line(capsys).startswith("Restart")


def test_dsview_is_found_from_its_program(home, monkeypatch):
    folder = home / "share/libsigrokdecode4DSL/decoders"
    (folder / "0-spi").mkdir(parents=True)
    (home / "bin").mkdir()
    (home / "bin/DSView").touch(0o755)
    monkeypatch.setenv("PATH", str(home / "bin"))
    assert install("dsview") == 0
    golden = Golden("dm13c_faults")
    annotations = in_dsview(golden.path, stack_for(golden), folder).annotations
    assert "Chip 2 OUT15 open" in [annotation.texts[0] for annotation in annotations]
    assert install("dsview", "--uninstall") == 0 and os.listdir(folder) == ["0-spi"]


def test_dsview_on_windows(home, monkeypatch, capsys):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(shutil, "which", lambda name: None)
    monkeypatch.setenv("ProgramFiles", str(home))
    assert install("dsview") == 2 and "name their folder with --dir" in capsys.readouterr().err
    (home / "DSView/decoders").mkdir(parents=True)
    assert install("dsview") == 0 and (home / "DSView/decoders/led_shift/pd.py").is_file()

    def refuse(folder, files):
        raise PermissionError

    monkeypatch.setattr(folders, "write", refuse)
    assert install("dsview") == 2 and "as an administrator" in capsys.readouterr().err


def test_dsviews_macos_app_is_changed_only_if_named(home, monkeypatch, capsys):
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(places, "_DSVIEW_APP", home / "DSView.app")
    folder = Path(home, "DSView.app/Contents/MacOS/decoders")
    folder.mkdir(parents=True)
    assert install("dsview") == 2 and "signature" in capsys.readouterr().err
    assert os.listdir(folder) == []
    assert install("dsview", "--dir", folder) == 0 and "codesign" in last_line(capsys)


def test_an_upgrade_leaves_no_module_that_became_a_package(tmp_path):
    folder = tmp_path / "dm13c"
    folders.write(folder, {"core/chips.py": b"", "core/gone/old.py": b""})
    (folder / "core/gone/__pycache__").mkdir()
    (folder / "core/gone/__pycache__/old.cpython-34.pyc").touch()
    assert install("sigrok", "--dir", tmp_path) == 0
    found = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    assert found == {folders.RECORD, *folders.plan("sigrok", tmp_path)[folder]}
    assert not (folder / "core/gone").exists()


def test_staging_needs_no_tempfile_and_a_full_disk_changes_nothing(tmp_path, monkeypatch):
    monkeypatch.delattr(tempfile, "mkdtemp")
    assert install("saleae", "--dir", tmp_path / "x") == 0
    before = sorted(tmp_path.rglob("*"))

    def full(path, content):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    assert install("saleae", "--dir", tmp_path / "x") == 2
    assert sorted(tmp_path.rglob("*")) == before


def test_the_examples_work_as_their_page_says(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert install("examples") == 0
    monkeypatch.chdir("ledtrace-examples")
    assert all(Path(f"{name}.pvs").is_file() for name in examples.SAMPLES)
    commands = re.findall(r"\| `ledtrace ([^`]*)`", Path("README.md").read_text())
    assert [main(command.split()) for command in commands] == [1, 0, 0]


def test_an_edited_sketch_is_kept_and_said_to_be(tmp_path, capsys):
    assert install("examples", "--dir", tmp_path) == 0
    sketch = tmp_path / "led_test/led_test.ino"
    sketch.write_text(edited := sketch.read_text().replace("CHIPS = 2", "CHIPS = 9"))
    for more in ([], ["--uninstall"]):
        capsys.readouterr()
        assert install("examples", "--dir", tmp_path, *more) == 0
        assert f"Kept {sketch}" in capsys.readouterr().out and sketch.read_text() == edited
    assert sorted(tmp_path.rglob("*")) == [sketch.parent, sketch]
