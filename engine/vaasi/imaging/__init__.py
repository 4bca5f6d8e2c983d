"""Pixels: decoding files, turning pages and cutting lines out of them."""
