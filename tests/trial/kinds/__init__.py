"""Every kind of board, by name. A kind takes a random generator and gives a Board."""

from . import (
    any_board,
    everyday,
    firmware,
    habits,
    installed,
    installed_strips,
    mishaps,
    probing,
    senders,
    signs,
    strip_mishaps,
    strips,
    waveforms,
    workshop,
)

FAMILIES = (
    firmware,
    habits,
    installed,
    installed_strips,
    waveforms,
    workshop,
    everyday,
    signs,
    mishaps,
    probing,
    strips,
    senders,
    strip_mishaps,
    any_board,
)
KINDS = {kind.__name__: kind for family in FAMILIES for kind in family.KINDS}
