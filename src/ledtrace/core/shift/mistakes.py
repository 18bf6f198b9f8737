"""COMPAT: for engine/plain.py."""

EARLY_CLOCKS, EARLY_PACE, EARLY_PAUSE = 32, 1.25, 3
