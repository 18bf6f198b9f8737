"""The sketch, compiled for an Uno and run in simavr, with the Verilog chip model on its pins."""

import re
import subprocess
from pathlib import Path

import pytest
from support.places import CAPTURES, ROOT, program

import ledtrace
from ledtrace.cli.main import main

HERE = Path(__file__).parent
ARDUINO = Path("/usr/share/arduino/hardware/arduino/avr")
CORE = ARDUINO / "cores/arduino"
CORE_FILES = (
    "main.cpp hooks.c wiring.c wiring_digital.c HardwareSerial.cpp HardwareSerial0.cpp Print.cpp "
    "abi.cpp"
).split()
FLAGS = [
    *"-mmcu=atmega328p -DF_CPU=16000000L -Os -ffunction-sections -fdata-sections".split(),
    "-DDECIMAL_DIG=9",  # Debian's core wants it, and its compiler has it only for C
    f"-I{CORE}",
    f"-I{ARDUINO / 'variants/standard'}",
]
CPP = ["-std=gnu++11", "-fno-exceptions", "-fno-threadsafe-statics"]


def run(*command, folder):
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def tools(tmp_path_factory):
    """A folder with the Arduino core's objects, and the simulator `uno`."""
    for name in ("avr-gcc", "iverilog", "cc"):
        program(name)
    if not (CORE.is_dir() and Path("/usr/include/simavr").is_dir()):
        pytest.skip("arduino-core-avr or libsimavr-dev is not installed")
    folder = tmp_path_factory.mktemp("tools")
    for name in CORE_FILES:
        language = CPP if name.endswith(".cpp") else []
        run("avr-gcc", *FLAGS, *language, "-c", CORE / name, folder=folder)
    run("cc", "-O2", HERE / "uno.c", "-o", "uno", "-lsimavr", folder=folder)
    return folder


def compile_sketch(tools, folder, **settings):
    sketch = (ROOT / "examples/led_test/led_test.ino").read_text()
    for name, value in settings.items():
        sketch, count = re.subn(rf"\b{name} = \d+;", f"{name} = {value};", sketch)
        assert count == 1
    (folder / "sketch.cpp").write_text("#include <Arduino.h>\n" + sketch)
    strict = ["-Wall", "-Wextra", "-Werror"]
    run("avr-gcc", *FLAGS, *CPP, *strict, "-c", "sketch.cpp", folder=folder)
    objects = ["sketch.o", *tools.glob("*.o")]
    run("avr-gcc", *FLAGS, "-Wl,--gc-sections", *objects, "-o", "sketch.elf", folder=folder)


def capture(tools, folder, chips, width, rows, faults, again=False):
    """`faults` are (kind, row, chip, output). With `again`, a line is typed after the test."""
    compile_sketch(tools, folder, CHIPS=chips, OUTPUTS_PER_CHIP=width, ROWS=rows, START_MS=2)
    test_ms = 5 + rows * 5 * chips * width * 25 // 1000  # five bursts of under 25 us a bit
    times = [2 * test_ms, test_ms] if again else [test_ms]
    printed = run(tools / "uno", "sketch.elf", *times, folder=folder)
    (folder / "pins.txt").write_text("".join(re.findall(r"pins \d+ \d+\n", printed)))

    masks = {"open": 0, "short": 0}
    for kind, row, chip, output in faults:
        masks[kind] |= 1 << (row * chips + chip) * width + output
    board = {"CHIPS": chips, "WIDTH": width, "ROWS": rows}
    board |= {f"{kind.upper()}S": f"{rows * chips * width}'h{masks[kind]:x}" for kind in masks}
    parameters = [f"-Pboard.{name}={value}" for name, value in board.items()]
    sources = [HERE / "board.v", CAPTURES / "sim/models/dm_chip.v"]
    run("iverilog", "-g2012", "-o", "board", *parameters, *sources, folder=folder)
    run("vvp", "board", folder=folder)
    return folder / "board.vcd"


def led_findings(verdict):
    """Any other finding comes out as it is, and so fails the comparison."""
    return sorted(
        (x["kind"], x.get("row") or 0, x["chip"], x["output"])
        if x["code"] == "fault"
        else (x["message"],)
        for x in verdict["findings"]
    )


BOARDS = {
    "as shipped": ("dm13c", 2, 16, 1, [("open", 0, 0, 3), ("short", 0, 1, 15)]),
    "one chip": ("se13c", 1, 16, 1, [("open", 0, 0, 15), ("short", 0, 0, 0)]),
    "five of eight outputs": ("dm11c", 5, 8, 1, [("open", 0, 4, 7), ("open", 0, 0, 0)]),
    "four rows": ("dm13c", 3, 16, 4, [("open", 0, 2, 1), ("short", 3, 0, 9), ("open", 2, 1, 4)]),
    "seven rows": ("dm13c", 1, 16, 7, [("short", 6, 0, 2)]),
}


@pytest.mark.parametrize("broken", [True, False], ids=["broken", "healthy"])
@pytest.mark.parametrize("board", BOARDS)
def test_check_finds_exactly_the_broken_leds(board, broken, tools, tmp_path):
    chip, chips, width, rows, faults = BOARDS[board]
    faults = faults if broken else []
    path = capture(tools, tmp_path, chips, width, rows, faults)
    for samplerate in (None, "2MHz", "24MHz"):
        verdict = ledtrace.check(path, chip, samplerate=samplerate)
        assert led_findings(verdict) == sorted(faults)
        assert verdict["verdict"] == ("fail" if broken else "pass")
    if not broken:
        assert main(["check", str(path), "--chip", chip, "--fail-on", "untested"]) == 0


def test_a_line_from_the_serial_monitor_runs_it_again(tools, tmp_path):
    chip, chips, width, rows, faults = BOARDS["as shipped"]
    path = capture(tools, tmp_path, chips, width, rows, faults, again=True)
    assert [event.type for event in ledtrace.decode(path, chip)].count("latch") == 10
    assert led_findings(ledtrace.check(path, chip)) == sorted(faults)
