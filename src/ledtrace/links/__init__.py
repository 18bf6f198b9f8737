"""The link layers for files: numpy over chunks of edges, equal to the plain ones in `core`."""
