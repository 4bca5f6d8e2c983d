"""Training a glyph model from fonts and labelled images."""
