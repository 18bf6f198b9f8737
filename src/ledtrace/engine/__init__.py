"""Captures to events, in numpy: one capture in `decoding`, and many in `batch`."""
