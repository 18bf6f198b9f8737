"""ledtrace beside sigrok-cli, as whole processes: python tests/benchmarks/run.py [PART...]

The parts are peers, floors, lanes and memory. It measures the `ledtrace` beside the Python that
runs it. The first needs LEDTRACE_OUTSIDE for public captures. docs/performance.md has the figures.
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
LOADTXT = "import sys, numpy; numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1)"
PIPED = ["-", "--raw", "8", "--samplerate", "24MHz", "--map", "clk=0,sdi=1,le=2,oe=3,sdo=4"]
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
                if status > ("check" in command):  # it finds the open LED
                    sys.exit(f"exit status {status} from {command}")
                times[name].append(seconds)
    return {name: statistics.median(seconds) for name, seconds in times.items()}


def make(folder, kind, samples, suffix="sr"):
    path = folder / f"{kind}-{samples}.{suffix}"
    subprocess.run([sys.executable, HERE / "make_capture.py", kind, str(samples), path], check=True)
    return path


def decode(path, chip, *flags):
    return [LEDTRACE, "decode", path, "--chip", chip, "--format", "jsonl", *flags]


def outside(name):
    return next(
        Path(os.environ.get("LEDTRACE_OUTSIDE") or sys.exit("set LEDTRACE_OUTSIDE")).rglob(name)
    )


def piped(path, *words):
    """A command that reads a file through a pipe."""
    return ["sh", "-c", 'cat "$0" | "$@"', path, LEDTRACE, *words]


def ratios(commands):
    """Print each command's time against the first one's."""
    took = medians(commands, OPENBLAS_NUM_THREADS="1")
    for name, seconds in took.items():
        print(
            f"| {name} | {seconds:.2f} s | {seconds / next(iter(took.values())):.1f} |", flush=True
        )
    print()


def floors(folder):
    dense = make(folder, "dm13c", 20_000_000)
    ratios(
        {
            "The floor": [sys.executable, "-c", FLOOR, dense],
            "`decode --format jsonl`": decode(dense, "dm13c"),
            "`check`": [LEDTRACE, "check", dense],
            "`check --chip dm13c`": [LEDTRACE, "check", dense, "--chip", "dm13c"],
        }
    )
    raw = make(folder, "dm13c", 240_000_000, "bin")
    seconds = medians({"": piped(raw, "check", *PIPED)})[""]
    print(f"10 s of it from a pipe, `check`: {seconds:.2f} s, {10 / seconds:.1f}x real time\n")
    csv, vcd = (make(folder, "one-wire", 3_000_000, suffix) for suffix in ("csv", "vcd"))
    ratios(
        {
            "`numpy.loadtxt`": [sys.executable, "-c", LOADTXT, csv],
            "`decode` of the CSV": decode(csv, "sm16813ph"),
            "`decode` of the VCD": decode(vcd, "sm16813ph"),
        }
    )


def lanes(folder):
    for kind, chip, one, six in (
        ("panel", "mbi5026", "sdi=R1", "sdi=R1+G1+B1+R2+G2+B2"),
        ("strips", "sm16813ph", "din=D0", "din=D0+D1+D2+D3+D4+D5"),
    ):
        for samples in (20_000_000, 100_000_000):
            path, size = make(folder, kind, samples), f"{kind}, {samples:,} samples"
            ratios(
                {
                    f"{size}, one lane": decode(path, chip, "--map", one),
                    f"{size}, six lanes": decode(path, chip, "--map", six),
                }
            )


def peers(folder):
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
        ("one-wire", "sm16813ph", ("decode", "check", "report")),
        ("one-wire-one-member", "sm16813ph", ("decode",)),
        ("dm13c", "dm13c", ("decode", "check", "check -", "report")),
        ("panel", "mbi5026", ("decode", "picture", "report")),
        ("dm13c-one-member", "dm13c", ("decode",)),
        ("no-reset", "sm16813ph", ("decode",)),
        ("no-latch", "dm13c", ("decode",)),
    ):
        paths = [make(folder, kind, samples) for samples in (60_000_000, 600_000_000)]
        for command in commands:
            cells = []
            for path in paths:
                words = [LEDTRACE, command, path, "--chip", chip]
                if command == "check -":
                    raw = make(folder, kind, int(path.stem.split("-")[-1]), "bin")
                    words = piped(raw, "check", *PIPED)
                elif command != "check":
                    words += (
                        ["--format", "jsonl"] if command == "decode" else ["-o", folder / "out"]
                    )
                seconds, megabytes, status = measure(words)
                cells.append(f"{seconds:.2f} s, {megabytes:.0f} MB" + ", refused" * (status == 2))
            print(f"| {kind} | `{command}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in sys.argv[1:] or ("peers", "floors", "lanes", "memory"):
            globals()[part](Path(scratch))
