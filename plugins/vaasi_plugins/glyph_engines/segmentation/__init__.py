"""Segmentation of a line into glyphs, which all the engines share, and of a page by profiles."""
