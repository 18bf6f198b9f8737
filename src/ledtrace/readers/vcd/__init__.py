"""Value change dumps: `reader` gives the capture, from its `header`, `changes` and `clock`."""
