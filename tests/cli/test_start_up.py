"""A short run is mostly start-up, so it must not import what it has no use for."""

import subprocess
import sys

import pytest
from support.places import CAPTURES

LIST_MODULES = """
import sys
import numpy
with_numpy = set(sys.modules)
from ledtrace.cli.main import main
main(sys.argv[1:])
print(*sys.modules.keys() - with_numpy, file=sys.stderr)
"""
SLOW_TO_IMPORT = {
    "zipfile",
    "queue",
    "shutil",
    "numpy.ma",
    "dataclasses",
    "ledtrace.engine.fast.passage",
}
OTHER_BUS = {
    "dm13c_faults.sr": {"ledtrace.core.one_wire.chain"},
    "sm16813ph_gain.sr": {"ledtrace.core.shift.chain", "ledtrace.survey.shift.survey"},
}


@pytest.mark.parametrize("capture", OTHER_BUS)
@pytest.mark.parametrize("command", ["check", "info", "decode --format jsonl --chip {chip}"])
def test_a_short_run_imports_only_what_it_needs(command, capture):
    words = [*command.format(chip=capture.split("_")[0]).split(), CAPTURES / capture]
    done = subprocess.run([sys.executable, "-c", LIST_MODULES, *words], capture_output=True)
    modules = set(done.stderr.decode().split())
    assert "ledtrace.readers.sr" in modules
    assert not modules & (SLOW_TO_IMPORT | OTHER_BUS[capture])


def test_what_is_left_to_the_exit_is_still_done():
    """Such as removing the folder that a packed capture was unpacked to."""
    script = (
        "import atexit, ledtrace.cli.main as cli\n"
        "cli.main = lambda: atexit.register(print, 'cleaned up') and 3\n"
        "cli.run()"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (3, "cleaned up\n")
