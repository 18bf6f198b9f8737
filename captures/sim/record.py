"""Record the simulated sample captures again: python captures/sim/record.py [FOLDER]

Needs iverilog and sigrok-cli. Each file in scenarios/ starts with two comment lines: what it
shows, and a JSON object of the chip, the chain's length, the sample rate in MHz, and optionally
the decoder's `options`, whether `oe` is probed, the `row_bits` of a sign, another `bench` with
its `probes` and `defines`, and whether the events hold only once the capture has been `surveyed`.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent

# Outputs, and the datasheets' typical CLK-to-SDO delays in ns for a rising and a falling SDO.
SHIFT_CHIPS = {
    "dm13c": (16, 18, 16),
    "dm11c": (8, 17, 16),
    "se13c": (16, 25, 20),
    "sm16237": (16, 23, 21),
    "shift": (8, 19, 19),
}


def record(scenario: Path, folder: Path, work: Path) -> None:
    about, header = (line.removeprefix("// ") for line in scenario.read_text().split("\n")[:2])
    setup = json.loads(header)
    chip, rate, probe_oe = setup["chip"], setup["mhz"] * 10**6, setup.get("oe", True)
    defines = {"CHIPS": setup["chips"], "RATE": rate}
    bench, probes = "one_wire_bench.v", "0=DIN"
    if chip in SHIFT_CHIPS:
        defines |= zip(("WIDTH", "TPLH", "TPHL"), SHIFT_CHIPS[chip], strict=True)
        defines |= {"DETECTS": int(chip not in ("sm16237", "shift")), "PROBE_OE": int(probe_oe)}
        defines["ROW_BITS"] = row_bits = setup.get("row_bits", 0)
        bench, probes = "shift_bench.v", "0=CLK,1=SDI,2=LE," + "3=OE," * probe_oe + "4=SDO"
        probes += "".join(f",{5 + bit}=ROW{bit}" for bit in range(row_bits))
    if "bench" in setup:
        defines |= {"ROWS": 16, "PLANES": 4, "FOLD": 0, "WALKING": 0} | setup.get("defines", {})
        bench, probes = setup["bench"], ",".join(f"{n}={x}" for n, x in enumerate(setup["probes"]))
    channels = 16 if probes.count("=") > 8 else 8
    shutil.copy(scenario, work / "scenario.vh")
    sources = [HERE / bench, *sorted(HERE.glob("models/*.v"))]
    flags = [f"-D{name}={value}" for name, value in defines.items()]
    capture = folder / f"{scenario.stem}.sr"
    capture.unlink(missing_ok=True)
    for command in (
        ["iverilog", "-g2012", "-s", "bench", "-I", HERE, "-I", work, *flags, *sources],
        ["vvp", "-n", "a.out"],
        [
            "sigrok-cli",
            "-I",
            f"binary:numchannels={channels}:samplerate={rate}",
            "-i",
            "samples.bin",
        ]
        + ["-C", probes, "-o", capture],
    ):
        subprocess.run(command, cwd=work, check=True)
    head = {"about": about, "simulated": True, "chip": chip, "options": setup.get("options", {})}
    head |= {key: setup[key] for key in ("surveyed",) if key in setup}
    events = ",\n".join("  " + line for line in (work / "events.jsonl").read_text().splitlines())
    capture.with_suffix(".json").write_text(
        f'{json.dumps(head)[:-1]},\n "events": [\n{events}\n]}}\n'
    )


def main() -> None:
    folder = Path(sys.argv[1]).resolve() if sys.argv[1:] else HERE.parent
    if missing := [tool for tool in ("iverilog", "sigrok-cli") if not shutil.which(tool)]:
        sys.exit(f"record.py needs {' and '.join(missing)}")
    folder.mkdir(parents=True, exist_ok=True)
    for scenario in sorted(HERE.glob("scenarios/*.vh")):
        with tempfile.TemporaryDirectory() as work:
            record(scenario, folder, Path(work))
        print(f"recorded {scenario.stem}")


if __name__ == "__main__":
    main()
