"""Every kind of board, by name. A kind takes a random generator and gives a Board."""

from . import (
    any_board,
    bad_contacts,
    defects,
    everyday,
    firmware,
    habits,
    installed,
    installed_strips,
    mishaps,
    probing,
    products,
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
    products,
    defects,
    bad_contacts,
)
KINDS = {kind.__name__: kind for family in FAMILIES for kind in family.KINDS}
