"""The command line. Each command imports what it needs, as start-up is most of a short run."""
