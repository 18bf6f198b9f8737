"""ledtrace beside sigrok-cli, as whole processes: python tests/benchmarks/run.py [PART...]

The parts are speed, stages and memory. It measures the `ledtrace` beside the Python that runs it.
The first two need LEDTRACE_OUTSIDE for public captures. docs/performance.md has the figures.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
LEDTRACE = Path(sys.executable).with_name("ledtrace")
FLOOR = """
import sys, zipfile, numpy
with zipfile.ZipFile(sys.argv[1]) as archive:
    for name in archive.namelist():
        archive.read(name)
"""
EXIT = "\nimport gc; gc.freeze()"  # as the command does, to exit quickly
ROUNDS = 3  # of the slow commands; each round runs a quick one five times


def measure(command, **environment):
    """Seconds, peak megabytes and exit status."""
    began = time.perf_counter()
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=os.environ | environment
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return time.perf_counter() - began, megabytes, process.returncode


def medians(commands, **environment):
    """The commands take turns, so that a busy spell slows them all."""
    times = {name: [] for name in commands}
    for _ in range(ROUNDS):
        for name, command in commands.items():
            for _ in range(1 if command[0] == "sigrok-cli" else 5):
                seconds, _, status = measure(command, **environment)
                if status:
                    sys.exit(f"exit status {status} from {command}")
                times[name].append(seconds)
    return {name: statistics.median(seconds) for name, seconds in times.items()}


def make(folder, kind, samples):
    path = folder / f"{kind}-{samples}.sr"
    subprocess.run([sys.executable, HERE / "make_capture.py", kind, str(samples), path], check=True)
    return path


def decode(path, chip, *flags):
    return [LEDTRACE, "decode", path, "--chip", chip, "--format", "jsonl", *flags]


def outside(name):
    return next(
        Path(os.environ.get("LEDTRACE_OUTSIDE") or sys.exit("set LEDTRACE_OUTSIDE")).rglob(name)
    )


def stages(_):
    """Where the time goes on the panel capture: each process does one stage more than the last."""
    panel = outside("64x64_50fps.sr")
    start = "import gc, sys; gc.disable(); bytes(24 << 20)\n"  # as the command does
    start += "from ledtrace.engine.decoding import Decoding, Job\n"
    opened = start + "run = Decoding(sys.argv[1], Job.of('sm16237', 'sdi=R1'), print)\n"
    scripts = {
        "Start Python and import numpy": "import numpy",
        "Import ledtrace": start,
        "Inflate and find the edges": opened
        + "for _ in run.capture.chunks([*run.wiring.values()]): pass",
        "Decode, with reading on the second core": opened + "for _ in run.batches(): pass",
    }
    commands = {
        name: [sys.executable, "-c", script + EXIT, panel] for name, script in scripts.items()
    }
    commands["Write JSON Lines"] = decode(panel, "sm16237", "--map", "sdi=R1")
    print("| Up to and including | Time |\n|---|---|")
    for name, seconds in medians(commands, OPENBLAS_NUM_THREADS="1").items():
        print(f"| {name} | {seconds:.2f} s |", flush=True)
    print()


def speed(folder):
    ring, panel = outside("ws2812b_neopixel24_6mhz.sr"), outside("64x64_50fps.sr")
    dense = make(folder, "dm13c", 20_000_000)
    subprocess.run([LEDTRACE, "install", "sigrok", "--dir", folder / "pd"], capture_output=True)
    bus = "led_shift:clk=CLK:sdi=R1:le=LAT"
    # Capture, ledtrace's words, the peer's stack and annotations, and ours in the same host.
    rows = (
        (
            ring,
            ["ws2812b"],
            ("rgb_led_ws281x:din=DATA_IN", "rgb_led_ws281x=rgb"),
            {"": ("led_rz:din=DATA_IN,sm16813:chip=ws2812b", "sm16813=pixel")},
        ),
        (
            panel,
            ["sm16237", "--map", "sdi=R1"],
            ("spi:clk=CLK:mosi=R1:wordsize=16", "spi=mosi-data"),
            {
                "": (f"{bus},sm16237", "sm16237=word"),
                ", with OE": (f"{bus}:oe=OE,sm16237", "sm16237=word"),
            },
        ),
        (
            dense,
            ["dm13c"],
            ("spi:clk=CLK:mosi=SDI:miso=SDO:wordsize=16", "spi=mosi-data:miso-data"),
            {
                "": (
                    "led_shift:clk=CLK:sdi=SDI:le=LE:oe=OE:sdo=SDO,dm13c",
                    "dm13c=word:readback:fault",
                )
            },
        ),
    )
    print("| Capture | Work | Time | Peer | Speed-up | Floor |\n|---|---|---|---|---|---|")
    for path, words, peer, stacks in rows:

        def host(stack, shown, path=path):
            return ["sigrok-cli", "-i", path, "-P", stack, "-A", shown]

        ours = {"`decode`": decode(path, *words)}
        ours |= {"stack in sigrok-cli" + name: host(*stack) for name, stack in stacks.items()}
        commands = {"peer": host(*peer), "floor": [sys.executable, "-c", FLOOR, path], **ours}
        took = medians(commands, SIGROKDECODE_DIR=str(folder / "pd"), OPENBLAS_NUM_THREADS="1")
        for name in ours:
            floor = f"{took['floor']:.2f} s" if name == "`decode`" else ""
            print(
                f"| {path.name} | {name} | {took[name]:.2f} s | {took['peer']:.1f} s "
                f"| {took['peer'] / took[name]:.1f}x | {floor} |",
                flush=True,
            )
    many = {jobs: decode(dense, "dm13c", "--jobs", str(jobs)) for jobs in (1, 2)}
    took = medians({jobs: [*words[:2], *[dense] * 7, *words[2:]] for jobs, words in many.items()})
    print(
        f"\nEight copies of {dense.name}: {took[1]:.2f} s with --jobs 1, {took[2]:.2f} s with 2\n"
    )


def memory(folder):
    print("| Signal | Command | 60 million samples | 600 million samples |\n|---|---|---|---|")
    for kind, chip, commands in (
        ("one-wire", "sm16813ph", ("decode", "report")),
        ("one-wire-one-member", "sm16813ph", ("decode",)),
        ("dm13c", "dm13c", ("decode", "report")),
        ("dm13c-one-member", "dm13c", ("decode",)),
        ("no-reset", "sm16813ph", ("decode",)),
        ("no-latch", "dm13c", ("decode",)),
    ):
        paths = [make(folder, kind, samples) for samples in (60_000_000, 600_000_000)]
        for command in commands:
            cells = []
            for path in paths:
                report = [LEDTRACE, "report", path, "--chip", chip, "-o", folder / "page.html"]
                seconds, megabytes, status = measure(
                    report if command == "report" else decode(path, chip)
                )
                cells.append(f"{seconds:.2f} s, {megabytes:.0f} MB" + ", refused" * (status == 2))
            print(f"| {kind} | `{command}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in sys.argv[1:] or ("speed", "stages", "memory"):
            {"speed": speed, "stages": stages, "memory": memory}[part](Path(scratch))
