"""Reading many pages: in parallel, in order, and without losing work."""
