"""Where each host looks for plugins, and what a user must still do once they are written."""

import os
import shutil
import sys
from pathlib import Path

from ..core.errors import LedtraceError

_SIGROK = Path("libsigrokdecode", "decoders")
_DSVIEW = Path("share", "libsigrokdecode4DSL", "decoders")
_DSVIEW_APP = Path("/Applications/DSView.app")
_FOR_IT = "For it, run: ledtrace install sigrok --dir"
_SIGN_AGAIN = "codesign --force --deep --sign -"


def sigrok_folder() -> Path:
    """libsigrokdecode looks under GLib's user data folder, which on macOS is as on Linux."""
    # In the terminal of a Flatpak app, such as an editor, XDG_DATA_HOME is that app's own.
    base = os.environ.get("HOST_XDG_DATA_HOME" if "FLATPAK_ID" in os.environ else "XDG_DATA_HOME")
    if not base and sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or str(Path.home() / "AppData" / "Local")
    return Path(base or Path.home() / ".local" / "share") / _SIGROK


def _flatpak_folders() -> list[Path]:
    apps = sorted((Path.home() / ".var" / "app").glob("*"))
    return [app / "data" / _SIGROK for app in apps if "pulseview" in app.name.lower()]


def _dsview_folders() -> list[Path]:
    """DSView searches one folder, which it finds from its own place."""
    found = filter(None, map(shutil.which, ("DSView", "dsview")))
    beside = [Path(program).resolve().parent for program in found]
    if sys.platform == "darwin":
        return [_DSVIEW_APP / "Contents" / "MacOS" / "decoders"]
    if sys.platform == "win32":
        tops = filter(None, map(os.environ.get, ("ProgramFiles", "ProgramFiles(x86)")))
        return [folder / "decoders" for folder in beside + [Path(top, "DSView") for top in tops]]
    prefixes = [folder.parent for folder in beside] + [Path("/usr/local"), Path("/usr")]
    return [prefix / _DSVIEW for prefix in prefixes]


def default_folder(host: str, writing: bool) -> Path:
    if host == "sigrok":
        return sigrok_folder()
    if host in ("saleae", "examples"):
        return Path(f"ledtrace-{host}")
    folders = _dsview_folders()
    folder = next(filter(Path.is_dir, folders), None)
    if folder is None:
        tried = " or ".join(dict.fromkeys(map(str, folders))) or "its usual place"
        raise LedtraceError(f"DSView's decoders are not in {tried}: name their folder with --dir")
    if sys.platform == "darwin" and writing:
        raise LedtraceError(
            "DSView reads decoders only from inside its app, and adding them breaks the app's "
            f"signature. To do so all the same, give --dir {folder}"
        )
    return folder


def _redirected(written: Path) -> Path | None:
    """Where Python from the Microsoft Store really put a file that is new under AppData."""
    real = written.resolve()
    private = {"packages", "localcache"}
    was, now = ({part.lower() for part in path.parts} for path in (written, real))
    return real if private <= now and not private <= was else None


def advice(host: str, target: Path, written: Path) -> list[str]:
    """What to do next, now that `written`, among other files, is somewhere under `target`."""
    real = _redirected(written)
    if real:
        hidden = real.parents[len(written.relative_to(target).parts) - 1]
        return [
            f"Not done yet: this Python is from the Microsoft Store, so Windows put the files in "
            f"{hidden}, where no other program looks.",
            f"Copy what is in that folder to {target} with File Explorer, or install again with "
            "Python from python.org.",
        ]
    if host == "saleae":
        return ["In Logic 2: Extensions, Load Existing Extension, and choose its extension.json."]
    return _dsview_advice(target) if host == "dsview" else _sigrok_advice(target)


def _dsview_advice(target: Path) -> list[str]:
    lines = ["Restart DSView to see them. It reads only its own decoders folder."]
    for app in target.parents:
        if app.suffix == ".app":
            lines.append(f'If macOS now refuses the app, sign it again: {_SIGN_AGAIN} "{app}"')
    return lines


def _sigrok_advice(target: Path) -> list[str]:
    flatpaks = _flatpak_folders()
    if target in flatpaks:
        return ["Restart PulseView to see them."]
    if target == sigrok_folder():
        lines = ["Restart PulseView to see them; `sigrok-cli -L` lists them."]
    else:
        lines = [f"Set SIGROKDECODE_DIR={target} for PulseView and sigrok-cli to find them."]
    usual = Path.home() / ".local" / "share" / _SIGROK
    if sys.platform == "darwin" and target != usual:
        lines.append(f'The PulseView app may miss or overwrite your variables. {_FOR_IT} "{usual}"')
    return lines + [
        f'PulseView from Flatpak has its own folder. {_FOR_IT} "{folder}"' for folder in flatpaks
    ]
