"""What a capture is, when nothing is known of it: its bus, wiring and possible chips."""
