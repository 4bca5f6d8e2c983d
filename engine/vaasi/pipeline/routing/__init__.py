"""Choosing the recognizer for each span of a page."""
