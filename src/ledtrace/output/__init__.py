"""Events as text for people, and as JSON Lines and CSV for programs."""
