from dataclasses import replace

import numpy as np
import pytest

import vaasi
from support import PROSE, Sheet, lines_of
from vaasi.imaging.decode import decode
from vaasi.pipeline.reader import Reader
from vaasi.plugin import hookimpl
from vaasi_plugins.layout import Columns


def large_page():
    return Sheet(1800, 1000).write(PROSE, size=50).write(["a note in small type"], y=900, size=22)


def test_large_type_is_reduced_and_small_type_beside_it_is_not():
    regions = Columns().reducing_to(13).segment_grey(np.asarray(large_page().image), "page")
    *text, note = (line for region in regions if not region.aside for line in region.lines)
    assert len(text) == len(PROSE)
    assert max(line.scale for line in text) < 0.6
    assert [line.body for line in text] == pytest.approx([13] * len(text), abs=3)
    assert note.scale == 1


def test_reduced_lines_give_the_same_words_in_the_same_places():
    pipeline, scan = Reader().pipeline, next(decode(large_page().image))
    reduced, images = pipeline.read_as_printed(scan)
    whole = replace(pipeline, enough_x_height=None).read(scan)
    assert images[0].shape[1] >= whole.lines[0].box.width
    assert reduced.text == whole.text
    for part in (lambda page: [w.box for w in page.words], lambda p: [e.baseline for e in p.lines]):
        assert np.abs(np.subtract(part(reduced), part(whole))).max() <= 3


def test_a_recognizer_that_is_no_line_network_gets_full_size_lines():
    class Measuring:
        name, script, engine = "size", "Zsym", "measuring"

        def recognize(self, spans):
            glyphs = (vaasi.Glyph(f"{span.line.scale:g}", span.box, 1.0) for span in spans)
            return [[vaasi.Word((each,), script="Zsym", language="und")] for each in glyphs]

    class Plugin:
        @hookimpl
        def vaasi_recognizers(self):
            return [Measuring()]

    document = vaasi.read(large_page().image, plugins=[Plugin()], languages="size")
    assert set(lines_of(document)) == {"1"}
