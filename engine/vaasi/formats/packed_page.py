"""A page as compressed bytes, in which workers return it and resume state keeps it.

They hold a line of JSON, then every glyph's box, then every glyph's confidence. The JSON has the
page without its words, and the rest of the words. Format 1 had only JSON, of the whole page.
"""

import json
import zlib
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from vaasi.formats.page_json import page_from_data
from vaasi.glyph_arrays import GlyphArrays, join_glyphs, split_glyphs
from vaasi.page import Block, Line, Page, attributes_of, word_of_arrays

EDGE, CONFIDENCE = np.dtype("<i4"), np.dtype("<f8")


def pack_page(page: Page) -> bytes:
    """Return a page in the newest format."""
    words = page.words
    texts, boxes, confidences = join_glyphs(parts := [word.glyph_arrays for word in words])
    head = {
        "page": replace(page, blocks=tuple(map(_without_words, page.blocks))).to_data(),
        "word_counts": [len(line.words) for line in page.lines],
        "words": list(map(attributes_of, words)),
        "glyph_counts": [len(part.texts) for part in parts],
        "texts": texts,
    }
    numbers = boxes.astype(EDGE).tobytes() + np.array(confidences, CONFIDENCE).tobytes()
    return zlib.compress(json.dumps(head, default=_plain).encode() + b"\n" + numbers, 1)


def unpack_page(packed: bytes) -> Page:
    """Rebuild a page from either format."""
    text, has_numbers, numbers = zlib.decompress(packed).partition(b"\n")
    head = json.loads(text)
    if not has_numbers:
        return page_from_data(head)
    count = len(head["texts"])
    boxes = np.frombuffer(numbers, EDGE, 4 * count).reshape(-1, 4).astype(int)
    confidences = np.frombuffer(numbers[4 * count * EDGE.itemsize :], CONFIDENCE).tolist()
    glyphs = GlyphArrays(tuple(head["texts"]), boxes, tuple(confidences))
    words = map(word_of_arrays, split_glyphs(glyphs, head["glyph_counts"]), head["words"])
    word_counts = iter(head["word_counts"])
    return page_from_data(head["page"], lambda _: islice(words, next(word_counts)))


def _without_words(block: Block) -> Block:
    paragraphs = (
        replace(each, lines=tuple([Line((), baseline=line.baseline) for line in each.lines]))
        for each in block.paragraphs
    )
    return replace(block, paragraphs=tuple(paragraphs))


def _plain(number: Any) -> Any:
    return number.item()  # a plugin may well leave NumPy's numbers in a page
