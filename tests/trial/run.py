"""Measure `ledtrace check` on simulated boards: python -m tests.trial.run --help"""

import argparse
import contextlib
import io
import json
import random
import runpy
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from . import analyzer
from .kinds import KINDS
from .truth import Board, Outcome, score

NAMINGS = [
    {},
    {"CLK": "DCK", "SDI": "DAI", "LE": "LAT", "OE": "EN", "SDO": "DAO", "DIN": "DATA"},
    {"CLK": "SCK", "SDI": "MOSI", "LE": "LATCH", "SDO": "MISO"},
]
ROW_LINES = {*"ABCDE", *(f"ROW{n}" for n in range(8))}


class Trial(NamedTuple):
    board: Board
    channel_names: dict
    options: list
    answer: dict
    outcome: Outcome
    reason: str


def capture(rng, board, named, path):
    """Clip the probes on in any order, but the row lines in theirs. Return each wire's channel."""
    order = [name for name in board.wires if name not in ROW_LINES]
    rng.shuffle(order)
    order += [name for name in board.wires if name in ROW_LINES]
    naming = rng.choice(NAMINGS)
    names = [naming.get(name, name) if named else f"D{n}" for n, name in enumerate(order)]
    wires = [board.wires[name] for name in order]
    samples = analyzer.sample(rng, wires, board.rate, board.start, board.end)
    analyzer.save(path, samples, board.rate, names)
    return dict(zip(order, names, strict=True))


def check(path, options):
    """Run the command line as a user would, but in this process."""
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(
            sys, "argv", ["ledtrace", "check", str(path), "--format=jsonl", *options]
        ),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        contextlib.suppress(SystemExit),
    ):
        runpy.run_module("ledtrace", run_name="__main__")
    if out.getvalue():
        return json.loads(out.getvalue())
    verdict = "crash" if "internal error" in err.getvalue().lower() else "refused"
    return {"verdict": verdict, "findings": [], "error": err.getvalue().strip()}


def try_board(kind, seed, run, path):
    """Each four runs have channels named or not, with the chip named or not."""
    rng = random.Random(f"{kind} {seed} {run}")
    board = KINDS[kind](rng)
    channels_named = run % 2 == 0
    channel_names = capture(rng, board, channels_named, path)
    chip_named = run % 4 < 2 or board.needs_chip
    options = ["--chip", board.chip, *board.options] if chip_named else []
    answer = check(path, options)
    outcome, reason = score(board, answer, channel_names, chip_named, channels_named)
    return Trial(board, channel_names, options, answer, outcome, reason)


def describe(name, trial):
    board, answer = trial.board, trial.answer
    codes = Counter(finding["code"] for finding in answer["findings"])
    wiring = " ".join(f"{wire}={channel}" for wire, channel in trial.channel_names.items())
    broken = sorted(tuple(led) for led in board.broken)
    return (
        f"{trial.outcome.name} {name} {' '.join(trial.options)}: {trial.reason}\n"
        f"    truth: {board.chip} {board.state.name} {broken}, {board.rate / 1e6:g} MS/s\n"
        f"    wiring: {wiring}\n"
        f"    check: {answer['verdict']} {dict(codes)} {answer.get('error', '')}"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=28, help="boards of each kind")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", nargs="+", choices=KINDS, default=KINDS, metavar="KIND")
    parser.add_argument("--keep", type=Path, help="a folder for the captures that were missed")
    args = parser.parse_args()
    outcomes = Counter()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "board.sr")
        for kind in args.only:
            for run in range(args.runs):
                trial = try_board(kind, args.seed, run, path)
                outcomes[trial.outcome] += 1
                if trial.outcome is Outcome.RIGHT:
                    continue
                name = f"{kind}-{args.seed}-{run}.sr"
                print(describe(name, trial), flush=True)
                if args.keep:
                    args.keep.mkdir(parents=True, exist_ok=True)
                    shutil.copy(path, args.keep / name)
    total = outcomes.total()
    print(f"{total} checks of {len(args.only)} kinds")
    for outcome in Outcome:
        print(f"{outcomes[outcome]:6} {outcomes[outcome] / total:7.2%}  {outcome.value}")


if __name__ == "__main__":
    main()
