"""Every row of the table of causes."""

import importlib
import pkgutil

from ledtrace.core import causes
from ledtrace.core.cause import Cause, Doubt

_PARTS = [
    importlib.import_module(f"{causes.__name__}.{part.name}")
    for part in pkgutil.iter_modules(causes.__path__)
]
_ROWS = [row for part in _PARTS for row in vars(part).values()]

CAUSES = list(dict.fromkeys(row for row in _ROWS if isinstance(row, Cause)))
DOUBTS = list(dict.fromkeys(row for row in _ROWS if isinstance(row, Doubt)))
