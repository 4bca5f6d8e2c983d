"""The glyph engines' default models."""
