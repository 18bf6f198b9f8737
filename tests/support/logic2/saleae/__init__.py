"""A strict stand-in for the part of Logic 2's Python API that an extension may use."""
