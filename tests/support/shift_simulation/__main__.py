"""Prints how often `ledtrace.check` is wrong, for each kind of board."""

import argparse
import logging
import shutil
import tempfile
from collections import Counter
from pathlib import Path

from .judge import trial
from .kinds import KINDS

FLAWS = ("wrong", "alarm", "missed")
COLUMNS = ("pass", "fail", "doubt", "unchecked", "asks", *FLAWS)


def run(kind, seeds, folder, keep):
    counts = Counter()
    for seed in seeds:
        tried = trial(kind, seed, folder)
        counts[tried.result["verdict"]] += 1
        for flaw in FLAWS:
            if text := getattr(tried, flaw):
                counts[flaw] += 1
                print(f"{flaw} {kind}-{seed}: {text[:150]} [{tried.board}]")
                if keep:
                    shutil.copy(folder / "board.sr", keep / f"{kind}-{seed}.sr")
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=20, help="boards of each kind")
    parser.add_argument("--seed", type=int, default=0, help="that of each kind's first board")
    parser.add_argument("--only", nargs="+", choices=KINDS, default=KINDS, metavar="KIND")
    parser.add_argument("--keep", type=Path, help="a folder for the captures that went wrong")
    args = parser.parse_args()
    logging.getLogger("ledtrace").setLevel(logging.ERROR)
    seeds = range(args.seed, args.seed + args.runs)
    with tempfile.TemporaryDirectory() as folder:
        table = {kind: run(kind, seeds, Path(folder), args.keep) for kind in args.only}
    total = sum(table.values(), Counter())
    print(" " * 16 + "".join(f"{column:>10}" for column in COLUMNS))
    for kind, counts in [*table.items(), ("all", total)]:
        print(f"{kind:16}" + "".join(f"{counts[column] or '.':>10}" for column in COLUMNS))
    boards = len(table) * args.runs
    print(f"Of {boards} boards:", ", ".join(f"{x} {total[x] / boards:.2%}" for x in FLAWS))


main()
