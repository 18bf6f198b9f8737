"""CSV: `reader` gives the capture, and the rest work out what its table holds."""
