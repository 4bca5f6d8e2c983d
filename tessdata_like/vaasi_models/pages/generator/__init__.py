"""Draws pages of every kind, with the maps that the page network should give for them."""
