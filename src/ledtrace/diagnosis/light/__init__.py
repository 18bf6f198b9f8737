"""What the LEDs showed: rows, on-time, and the moments that make a picture."""
