"""What the signals show before they are decoded, so that it need not be assumed."""
