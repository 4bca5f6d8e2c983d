"""A CTC line network as a recognizer: decoding, beam search, glyph boxes and visual order."""
