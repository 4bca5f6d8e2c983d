"""The glyph segmenter that all the engines share."""
