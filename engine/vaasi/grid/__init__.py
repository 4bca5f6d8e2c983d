"""A table's stored cells, and a way to find them from the places of its words and rules."""
