"""ledtrace's speed and memory, as whole processes. docs/performance.md has the figures.

It measures the `ledtrace` beside the Python that runs it. The part `peers` needs sigrok-cli. It and
`short` need LEDTRACE_OUTSIDE, for public captures.
"""

import argparse
import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
LEDTRACE = Path(sys.executable).with_name("ledtrace")
FLOOR = """
import sys, zipfile, numpy
with zipfile.ZipFile(sys.argv[1]) as archive:
    for name in archive.namelist():
        archive.read(name)
"""
LOADTXT = "import sys, numpy; numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1)"
RATE = 24_000_000
CHAIN = ["--raw", "8", "--map", "clk=0,sdi=1,le=2,oe=3,sdo=4"]
PANEL = ["--raw", "16", "--map", "clk=0,le=1,oe=2,sdi=3+4+5+6+7+8,row=9+10+11"]
TRAFFIC = {
    "healthy": CHAIN,
    "word-short": CHAIN,
    "word-long": CHAIN,
    "led-test": CHAIN,
    "spi-mode": CHAIN,
    "early-latch": CHAIN,
    "dead-chip": CHAIN,
    "dead-sdo": CHAIN,
    "floating-le": CHAIN,
    "panel": [*PANEL[:-1], PANEL[-1] + "+12"],
    "shifted-panel": PANEL,
}
# The rows of `peers`; `jobs` is the line under that table.
PEERS = ("ring", "icn2053", "healthy", "jobs")
# The rows of `memory`: each kind of signal, with its chip and the commands that are run on it.
MEMORY = {
    "one-wire": ("sm16813ph", ("decode", "check", "report")),
    "one-wire-one-member": ("sm16813ph", ("decode",)),
    "healthy": ("dm13c", ("decode", "check", "check -", "report")),
    "healthy-one-member": ("dm13c", ("decode",)),
    "panel": ("mbi5026", ("decode", "picture", "report")),
    "no-reset": ("sm16813ph", ("decode",)),
    "no-latch": ("dm13c", ("decode",)),
}
SHORT = ("chain", "strip", "ring", "icn2053")
ROWS = {"traffic": TRAFFIC, "short": SHORT, "peers": PEERS, "memory": MEMORY}
LONG_RUN = 5  # seconds; such a run evens out by itself, and is not repeated


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    status: int


def measure(command, **environment):
    began = time.perf_counter()
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"} | environment
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(command, stdout=quiet, stderr=quiet, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    seconds = usage.ru_utime + usage.ru_stime if OPTIONS.cpu else time.perf_counter() - began
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Measured(seconds, megabytes, process.returncode)


def medians(commands, **environment):
    """The commands take turns, so that a busy spell slows them all."""
    times = {name: [] for name in commands}
    for _ in range(OPTIONS.rounds):
        for name, command in commands.items():
            if times[name] and times[name][0] > LONG_RUN:
                continue
            seconds, _, status = measure(command, **environment)
            if status not in ((0, 1, 3) if "check" in command else (0,)):
                sys.exit(f"exit status {status} from {command}")
            times[name].append(seconds)
    return {name: statistics.median(seconds) for name, seconds in times.items()}


def chosen(rows):
    return [row for row in rows if not OPTIONS.only or row in OPTIONS.only]


def maker(kind, samples, path):
    return [sys.executable, HERE / "make_capture.py", kind, str(samples), path]


def make(folder, kind, samples, suffix="sr"):
    path = folder / f"{kind}-{samples}.{suffix}"
    subprocess.run(maker(kind, samples, path), check=True)
    return path


def decode(path, chip, *flags):
    return [LEDTRACE, "decode", path, "--chip", chip, "--format", "jsonl", *flags]


def outside(name):
    return next(
        Path(os.environ.get("LEDTRACE_OUTSIDE") or sys.exit("set LEDTRACE_OUTSIDE")).rglob(name)
    )


def piped(path, wiring):
    """`check` on a file of raw samples, through a pipe."""
    words = [LEDTRACE, "check", "-", "--samplerate", str(RATE), *wiring]
    return ["sh", "-c", 'cat "$0" | "$@"', path, *words]


def ratios(commands):
    """Print each command's time against the first one's."""
    took = medians(commands)
    for name, seconds in took.items():
        print(
            f"| {name} | {seconds:.2f} s | {seconds / next(iter(took.values())):.1f} |", flush=True
        )
    print()


def traffic(folder):
    """Each kind of traffic against the floor, and from a pipe against real time."""
    print("| Traffic | Floor | `check` | `decode --format jsonl` | Pipe, of real time |")
    print("|---|---|---|---|---|")
    for kind in chosen(TRAFFIC):
        path, raw = (make(folder, kind, OPTIONS.samples, suffix) for suffix in ("sr", "bin"))
        took = medians(
            {
                "floor": [sys.executable, "-c", FLOOR, path],
                "check": [LEDTRACE, "check", path],
                "decode": decode(path, "mbi5026" if "panel" in kind else "dm13c"),
                "pipe": piped(raw, TRAFFIC[kind]),
            }
        )
        raw.unlink()
        floor, real_time = took["floor"], OPTIONS.samples / RATE
        cells = [f"{took[name]:.2f} s, {took[name] / floor:.1f}x" for name in ("check", "decode")]
        cells.append(f"{took['pipe'] / real_time:.2f}")
        print(f"| {kind} | {floor:.2f} s | {' | '.join(cells)} |", flush=True)


def short(_):
    """Captures whose time is mostly start-up, and with --release against another source tree."""
    samples = HERE.parents[1] / "captures"
    captures = {
        "chain": (samples / "dm13c_faults.sr", "--chip dm13c"),
        "strip": (samples / "sm16813ph_gain.sr", "--chip sm16813ph"),
        "ring": ("ws2812b_neopixel24_6mhz.sr", "--chip ws2812b"),
        "icn2053": ("64x64_50fps.sr", "--chip sm16237 --map sdi=R1"),
    }
    print("| Capture | Command | Floor | Time | Times the release's |\n|---|---|---|---|---|")
    for row in chosen(SHORT):
        path, chip = captures[row]
        path = path if isinstance(path, Path) else outside(path)
        for command in (f"decode {chip} --format jsonl", f"check {chip}", "check", "info"):
            words = ["-m", "ledtrace", *command.split(), path]
            commands = {"floor": [sys.executable, "-c", FLOOR, path]}
            commands["ours"] = ["env", sys.executable, *words]
            if OPTIONS.release:
                commands["release"] = ["env", f"PYTHONPATH={OPTIONS.release}", sys.executable]
                commands["release"] += words
            took = medians(commands)
            ratio = f"{took['ours'] / took['release']:.2f}" if OPTIONS.release else ""
            cells = f"{took['floor']:.2f} s | {took['ours']:.2f} s | {ratio}"
            print(f"| {path.name} | `{command}` | {cells} |", flush=True)


def live(_):
    """Resident memory after each minute of a live signal whose bursts have random lengths."""
    rate = 4_000_000
    minute = 60 * rate
    source = maker("random-lengths", OPTIONS.minutes * minute, "/dev/stdout")
    command = [LEDTRACE, "check", "-", "--samplerate", str(rate), *CHAIN]
    with (
        subprocess.Popen(source, stdout=subprocess.PIPE) as sender,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as checker,
    ):
        sent = 0
        while block := sender.stdout.read(1 << 20):
            checker.stdin.write(block)
            sent += len(block)
            if sent % minute < len(block):
                kilobytes = subprocess.check_output(["ps", "-o", "rss=", "-p", str(checker.pid)])
                print(
                    f"| {sent // minute} min | {int(kilobytes) * 1024 / 1e6:.0f} MB |", flush=True
                )


def text(folder):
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
    dense = make(folder, "healthy", 20_000_000)
    subprocess.run([LEDTRACE, "install", "sigrok", "--dir", folder / "pd"], capture_output=True)
    bus = "led_shift:clk=CLK:sdi=R1:le=LAT"
    # Capture, ledtrace's words, the peer's stack and annotations, and ours in the same host.
    rows = {
        "ring": (
            ring,
            ["ws2812b"],
            ("rgb_led_ws281x:din=DATA_IN", "rgb_led_ws281x=rgb"),
            {"": ("led_rz:din=DATA_IN,sm16813:chip=ws2812b", "sm16813=pixel")},
        ),
        "icn2053": (
            panel,
            ["sm16237", "--map", "sdi=R1"],
            ("spi:clk=CLK:mosi=R1:wordsize=16", "spi=mosi-data"),
            {
                "": (f"{bus},sm16237", "sm16237=word"),
                ", with OE": (f"{bus}:oe=OE,sm16237", "sm16237=word"),
            },
        ),
        "healthy": (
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
    }
    print("| Capture | Work | Time | Peer | Speed-up | Floor |\n|---|---|---|---|---|---|")
    for row in chosen(rows):
        path, words, peer, stacks = rows[row]

        def host(stack, shown, path=path):
            return ["sigrok-cli", "-i", path, "-P", stack, "-A", shown]

        ours = {"`decode`": decode(path, *words)}
        ours |= {"stack in sigrok-cli" + name: host(*stack) for name, stack in stacks.items()}
        commands = {"peer": host(*peer), "floor": [sys.executable, "-c", FLOOR, path], **ours}
        took = medians(commands, SIGROKDECODE_DIR=str(folder / "pd"))
        for name in ours:
            floor = f"{took['floor']:.2f} s" if name == "`decode`" else ""
            print(
                f"| {path.name} | {name} | {took[name]:.2f} s | {took['peer']:.1f} s "
                f"| {took['peer'] / took[name]:.1f}x | {floor} |",
                flush=True,
            )
    if "jobs" in chosen(PEERS):
        side_by_side(dense)


def side_by_side(dense):
    many = {jobs: decode(dense, "dm13c", "--jobs", str(jobs)) for jobs in (1, 2)}
    took = medians({jobs: [*words[:2], *[dense] * 7, *words[2:]] for jobs, words in many.items()})
    print(
        f"\nEight copies of {dense.name}: {took[1]:.2f} s with --jobs 1, {took[2]:.2f} s with 2\n"
    )


def memory(folder):
    print("| Signal | Command | 60 million samples | 600 million samples |\n|---|---|---|---|")
    for kind in chosen(MEMORY):
        chip, commands = MEMORY[kind]
        paths = [make(folder, kind, samples) for samples in (60_000_000, 600_000_000)]
        for command in commands:
            cells = []
            for path in paths:
                words = [LEDTRACE, command, path, "--chip", chip]
                if command == "check -":
                    raw = make(folder, kind, int(path.stem.split("-")[-1]), "bin")
                    words = piped(raw, CHAIN)
                elif command != "check":
                    words += (
                        ["--format", "jsonl"] if command == "decode" else ["-o", folder / "out"]
                    )
                seconds, megabytes, status = measure(words)
                cells.append(
                    f"{seconds:.2f} s, {megabytes:.0f} MB" + (", refused" if status == 2 else "")
                )
            print(f"| {kind} | `{command}` | {' | '.join(cells)} |", flush=True)


PARTS = {part.__name__: part for part in (traffic, short, live, peers, text, lanes, memory)}

if __name__ == "__main__":
    listed = "; ".join(f"{part}: {', '.join(rows)}" for part, rows in ROWS.items())
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--only", nargs="+", metavar="ROW", help=f"of a part; {listed}")
    parser.add_argument("--release", metavar="SRC", help="an earlier release's src, for short")
    parser.add_argument("--samples", type=int, default=72_000_000, help="of each kind of traffic")
    parser.add_argument("--minutes", type=int, default=10, help="of live signal")
    parser.add_argument("--rounds", type=int, default=3, help="each figure is a median of so many")
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a machine that is busy")
    OPTIONS = parser.parse_args()
    parts = OPTIONS.parts or (ROWS if OPTIONS.only else PARTS)
    if unknown := set(OPTIONS.only or ()).difference(*(ROWS.get(part, ()) for part in parts)):
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    for source in filter(None, (Path(find_spec("ledtrace").origin).parent, OPTIONS.release)):
        compileall.compile_dir(source, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        for part in parts:
            PARTS[part](Path(scratch))
