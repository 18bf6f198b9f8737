"""`ledtrace chips`."""

from argparse import Namespace

from rich.console import Console
from rich.table import Table

from ..core.chips import CHIPS

_WIDTH_IN_A_PIPE = 1000  # more than any line needs, so that each chip has one


def command(args: Namespace) -> int:
    table = Table("Chip", "About", "Roles", "Options", box=None, pad_edge=False)
    for chip in CHIPS:
        roles = " ".join([*chip.roles, *(f"[{role}]" for role in chip.optional_roles)])
        options = " ".join("--" + option.replace("_", "-") for option in chip.options)
        table.add_row(chip.id, chip.about, roles, options)
    console = Console(markup=False, highlight=False)
    if not console.is_terminal:
        console.width = _WIDTH_IN_A_PIPE
    console.print(table)
    return 0
