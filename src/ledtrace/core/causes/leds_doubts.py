"""Evidence that all of a lane's faults can lack, which only the whole capture shows."""

from ..cause import Doubt
from . import shift

OFTEN_MISMATCHED = Doubt(
    "SDO so often differs from the data in ways that no LED can cause, that this may be one more",
    [shift.READBACK_MISMATCH],
)
MAY_BE_INVERTED = Doubt(
    "nearly all LEDs fail and the data never varies, as when SDO is inverted: send one varied "
    "pattern"
)
