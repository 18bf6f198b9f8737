"""Commands, which chips take as clocks under LE: what was `sent`, its `folding` and `words`."""
