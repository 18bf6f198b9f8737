"""The commands and their options."""

import argparse
import sys
from functools import partial
from typing import Any, NoReturn

from ..api import Options
from ..core import VERSION
from ..core.chips import CHIPS
from ..core.errors import LedtraceError
from ..core.settings import MODES, ROW_DRIVERS
from .console import terminal_columns

DECODER_OPTIONS = list(Options.__annotations__)  # passed on under the same names


class _Parser(argparse.ArgumentParser):
    def __init__(self, **texts: Any) -> None:  # noqa: ANN401
        # This is the width that argparse would choose, but it imports shutil to find it.
        formatter = partial(argparse.HelpFormatter, width=terminal_columns(80) - 2)
        super().__init__(allow_abbrev=False, formatter_class=formatter, **texts)

    def error(self, message: str) -> NoReturn:
        raise LedtraceError(f"{message} (see {self.prog} --help)")


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--map",
        action="append",
        metavar="ROLE=CHANNEL,...",
        help="roles: clk, sdi, le, oe, sdo, row, or din, dout; a channel is a name, an index or "
        "none, and several lines are joined by + (default: by name, else from the signals)",
    )
    add("--negate", metavar="ROLE,...", help="these lines are inverted between probe and chip")
    add("--samplerate", metavar="RATE", help="such as 24MHz, if the file has none")
    add("--level", metavar="VOLTS", help="where analog channels switch (default: measured)")
    add("--raw", type=int, metavar="BITS", help="bare samples of 8, 16 or 32 channels")


def _add_fail_on(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--fail-on",
        choices=("fault", "warning", "untested"),
        help="exit with 1 on any fault; or also on any warning; or also on any untested LED",
    )


def _add_decoder_options(parser: argparse.ArgumentParser, needs_chip: bool = True) -> None:
    add = parser.add_argument
    add("--chip", required=needs_chip, help=", ".join(chip.id for chip in CHIPS))
    add("--chips", type=int, metavar="N", help="chips in the chain (default: from the data)")
    _add_reading_options(parser)
    add("--vdd", metavar="VOLTS", help="the chip's supply, to judge an analog high level")
    add = parser.add_argument_group("shift-register chips").add_argument
    add("--width", type=int, metavar="BITS", help="bits in each chip, for shift (default: 8)")
    add("--mode", choices=MODES, help="detection mode at the start (default: open)")
    add("--rext", metavar="OHMS", help="the current-setting resistor, such as 2.2k, to show mA")
    add(
        "--unused",
        action="append",
        metavar="CHIP:OUTPUTS,...",
        help="outputs with no LED, as in 1:14-15,all:7",
    )
    add = parser.add_argument_group("signs and panels").add_argument
    add(
        "--row-driver",
        choices=ROW_DRIVERS,
        help="how the row lines choose a row (default: from the signals)",
    )
    add(
        "--fold",
        metavar="LINE:COUNT,...",
        help="how each row is laid over several lines of LEDs, as in 1:64,0:64 or 0:8r,1:8",
    )
    add = parser.add_argument_group("SM16237, whose datasheet omits its commands").add_argument
    add(
        "--assume-commands",
        action="store_true",
        help="read 3, 11 and 12 clocks under LE as latch, register 1 and register 2",
    )
    add("--gain-clocks", type=int, metavar="N", help="clocks under LE that write the gain")
    add("--gain-bit", type=int, metavar="BIT", help="the bit of that word that holds G0")
    add = parser.add_argument_group("one-wire chips").add_argument
    add("--order", help="colour order on the wire, such as GRB or GRBW (default: the chip's)")
    add("--invert", action="store_true", help="the probed line is inverted")
    add("--threshold-ns", type=float, metavar="NS", help="shortest high of a 1 (default: measured)")
    add("--reset-us", type=float, metavar="US", help="shortest reset (default: the chip's)")


def _add_paths(parser: argparse.ArgumentParser) -> None:
    paths = "captures (.sr, .sal, .dsl, CSV, VCD and more), folders of them, or - for stdin"
    parser.add_argument("paths", nargs="+", metavar="PATH", help=paths)


def _add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=int, metavar="N", help="files at once (default: all cores)")


def _check(parser: argparse.ArgumentParser) -> None:
    _add_paths(parser)
    _add_decoder_options(parser, needs_chip=False)
    _add_fail_on(parser)
    parser.add_argument("--format", choices=("text", "jsonl"), default="text")
    _add_jobs(parser)


def _decode(parser: argparse.ArgumentParser) -> None:
    _add_paths(parser)
    _add_decoder_options(parser)
    _add_fail_on(parser)
    parser.add_argument("--format", choices=("text", "jsonl", "csv"), default="text")
    parser.add_argument("-o", "--output", metavar="FILE", help="instead of standard output")
    _add_jobs(parser)


def _info(parser: argparse.ArgumentParser) -> None:
    _add_paths(parser)
    _add_reading_options(parser)
    parser.add_argument("--format", choices=("text", "jsonl"), default="text")


def _report(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", metavar="PATH", help="one capture")
    _add_decoder_options(parser, needs_chip=False)
    _add_fail_on(parser)
    parser.add_argument("-o", "--output", metavar="FILE.html", required=True)


def _picture(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("path", metavar="PATH", help="one capture")
    _add_decoder_options(parser, needs_chip=False)
    add("-o", "--output", metavar="FILE.png", required=True)
    add("--scale", metavar="N", help="pixels for each LED; 1 gives the bare picture")
    add("--linear", action="store_true", help="255 times the share of lit time, in place of sRGB")
    add("--from", dest="start", metavar="TIME", help="such as 20ms; a bare number is seconds")
    add("--to", dest="end", metavar="TIME", help="such as 1.5s")


def _compare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("a", metavar="A", help="a capture, such as of a controller that works")
    parser.add_argument("b", metavar="B", help="another, such as of your own")
    _add_decoder_options(parser, needs_chip=False)
    parser.add_argument("--format", choices=("text", "jsonl"), default="text")


def _install(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("host", choices=("sigrok", "saleae", "dsview", "examples"))
    add(
        "--dir", help="default: the host's decoder folder, ./ledtrace-saleae or ./ledtrace-examples"
    )
    add("--uninstall", action="store_true", help="remove what install wrote")


# Each command's name, what adds its arguments, and what it does.
_COMMANDS = (
    ("check", _check, "give the verdict on a capture: what is wrong, and what to do"),
    ("decode", _decode, "print what the chips were told and what they answered"),
    ("info", _info, "show channels, rate and length, and the bus, wiring and chips that fit"),
    ("report", _report, "write a self-contained HTML page that leads with the verdict"),
    ("picture", _picture, "draw what the LEDs showed, as a PNG file"),
    ("compare", _compare, "show what two captures of a board differ in"),
    ("chips", None, "list the supported chips and their options"),
    ("install", _install, "write the decoders for PulseView, DSView or Logic 2, or examples"),
)


def parse(argv: list[str] | None) -> argparse.Namespace:
    words = sys.argv[1:] if argv is None else argv
    parser = _Parser(
        prog="ledtrace",
        description="Decode logic-analyzer captures of LED driver chips.",
        epilog="Start with: ledtrace check CAPTURE. Exit status: 0 done, 1 the verdict of check is "
        "fail or doubt, --fail-on matched, or compare found a difference, 2 bad usage or an "
        "unreadable file.",
    )
    parser.add_argument("--version", action="version", version=f"ledtrace {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    named = [row for row in _COMMANDS if words and row[0] == words[0]]
    for name, add_arguments, about in named or _COMMANDS:  # all of them take milliseconds to add
        command = commands.add_parser(name, help=about, description=about)
        if add_arguments:
            add_arguments(command)

    args = parser.parse_args(words)
    if getattr(args, "map", None):
        args.map = ",".join(args.map)
    if getattr(args, "jobs", None) is not None and args.jobs < 1:
        raise LedtraceError(f"--jobs must be 1 or more, not {args.jobs}")
    return args
