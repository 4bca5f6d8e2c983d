"""Telling print from the marks that only look like it to a segmenter."""

from collections.abc import Sequence

from vaasi.page import Word
from vaasi.routing import typical_confidence

LEGIBLE = 0.5  # ornaments, stamps and handwriting read below this; worn print reads above it
LEGIBLE_ALONE = 0.7  # a glyph or two have no neighbours to vouch for them
FEW_GLYPHS = 3


def is_print(words: Sequence[Word]) -> bool:
    glyphs = [glyph.text for word in words for glyph in word.glyphs]
    if len(glyphs) > FEW_GLYPHS:
        return typical_confidence(words) >= LEGIBLE
    return any(text[0].isalnum() for text in glyphs) and typical_confidence(words) >= LEGIBLE_ALONE
