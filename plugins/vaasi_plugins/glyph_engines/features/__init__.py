"""The feature extractors that the engines share. Each works on many glyphs at once."""
