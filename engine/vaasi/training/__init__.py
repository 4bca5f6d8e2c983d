"""Training of line networks. Needs the `train` extra. Not public."""
