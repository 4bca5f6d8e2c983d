"""The network that finds bold and italic words."""
