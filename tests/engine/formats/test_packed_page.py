import json
import zlib
from dataclasses import replace

import numpy as np

from support import SAMPLE, page_of, word_of
from vaasi import Block, Box, Line, Omission
from vaasi.formats.packed_page import pack_page, unpack_page


def test_a_page_comes_back_whole(engine):
    (page,) = engine.read(SAMPLE).pages
    page = page.map_words(lambda w: replace(w, bold=True, printed="௧") if len(w.text) > 5 else w)
    stamp = Line((word_of("seal"),), baseline=((0, 18), (40, 18)))
    page = replace(
        page,
        source="two\nlines \udce9.png",
        blocks=(Block(Box(1, 2, 3, 4), kind="picture"), *page.blocks),
        omissions=(Omission(stamp.box, "illegible", (stamp,)),),
    )
    assert unpack_page(pack_page(page)) == page


def test_a_blank_page_comes_back():
    blank = replace(page_of("a"), blocks=())
    assert unpack_page(pack_page(blank)) == blank


def test_numpy_values_of_a_plugin_come_back_plain():
    page = page_of("one").map_words(lambda word: replace(word, italic=np.True_))
    assert unpack_page(pack_page(page)).words[0].italic is True


def test_format_1_is_read():
    page = page_of("ஒன்று", "two")
    assert unpack_page(zlib.compress(json.dumps(page.to_data()).encode())) == page
