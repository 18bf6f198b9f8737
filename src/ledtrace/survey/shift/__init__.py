"""Finding the lines of a shift bus from what they do. `discovery` says how, with an example."""
