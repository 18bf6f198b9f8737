"""`-o FILE`: it never overwrites a capture, and a failed run leaves an existing file as it was."""

import os
from collections.abc import Iterable
from contextlib import suppress
from types import TracebackType

from ..core.errors import LedtraceError
from ..readers import SUFFIXES
from ..readers.saleae_files import channel_files
from .console import tell

# CSV is left out, since it is also a format of the output.
_CAPTURE_SUFFIXES = (*(suffix for suffix in SUFFIXES if suffix != ".csv"), ".bin")


def _check_not_input(path: str, inputs: Iterable[str]) -> None:
    for given in filter(os.path.exists, inputs):
        for file in channel_files(given).values() if os.path.isdir(given) else [given]:
            if os.path.exists(file) and os.path.samefile(file, path):
                raise LedtraceError(f"{path} is one of the inputs; write the output elsewhere")
    if path.lower().endswith(_CAPTURE_SUFFIXES):
        raise LedtraceError(
            f"{path} exists and is named like a capture; write the output elsewhere"
        )


class OutputFile:
    """Writes beside `path`, and moves into place at the end.

    Set `failed` if the run did not succeed, and `useful` if it still gave something worth keeping.
    """

    def __init__(self, path: str, inputs: Iterable[str]) -> None:
        self.failed = self.useful = False
        self._path = path
        self._existed = os.path.exists(path)
        if self._existed:
            _check_not_input(path, inputs)
        self._target = os.path.realpath(path)
        self._draft = None
        if not self._existed or os.path.isfile(path):  # not so for a pipe or a device
            folder, name = os.path.split(self._target)
            self._draft = os.path.join(folder, f".{name[:100]}.{os.urandom(6).hex()}")
        try:
            if self._existed and not os.access(path, os.W_OK):
                raise PermissionError(0, "Permission denied")
            mode = "x" if self._draft else "w"
            self.file = open(self._draft or path, mode, encoding="utf-8", newline="")
        except OSError as error:
            raise LedtraceError(f"cannot write {path}: {error.strerror}") from None

    def __enter__(self) -> "OutputFile":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        wanted = False
        try:
            self.file.close()
            wanted = not error and (self.useful or not self.failed)
        finally:
            if self._draft and not wanted:
                os.remove(self._draft)
        if self._draft and wanted:
            self._keep(self._draft)

    def _keep(self, draft: str) -> None:
        if self._existed:
            with suppress(OSError):  # not every file system has modes
                os.chmod(draft, os.stat(self._target).st_mode & 0o777)
        if self._existed and self.failed:
            kept = _move_to_free_name(draft, f"{self._path}.partial", "")
            tell(f"{self._path} is left as it was; what could be decoded is in {kept}")
            return
        try:
            os.replace(draft, self._target)
        except OSError as error:  # as on Windows, while a spreadsheet has the file open
            stem, suffix = os.path.splitext(self._path)
            kept = _move_to_free_name(draft, f"{stem}.new", suffix)
            raise LedtraceError(
                f"cannot replace {self._path} ({error.strerror}): is it open in another program? "
                f"The result is in {kept}"
            ) from None


def _move_to_free_name(draft: str, stem: str, suffix: str) -> str:
    """Return where the draft is now. If it cannot be moved at all, that is where it was."""
    name = stem + suffix
    attempt = 1
    while os.path.lexists(name):
        attempt += 1
        name = f"{stem}{attempt}{suffix}"
    try:
        os.rename(draft, name)
    except OSError:
        return draft
    return name
