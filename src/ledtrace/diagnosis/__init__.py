"""What a capture amounts to: facts, with no formatting."""
