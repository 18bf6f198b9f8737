"""What the sigrok plugins in decoders/ share. Like the core, it runs on Python 3.4."""
