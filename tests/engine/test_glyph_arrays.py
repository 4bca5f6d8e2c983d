import copy
import dataclasses
import io
import pickle

import pytest

import vaasi
from support import SAMPLE, word_of
from vaasi import Box, Glyph, Word
from vaasi.page import has_glyph_objects


def with_objects(word):
    texts, boxes, confidences = word.glyph_arrays
    glyphs = tuple(map(Glyph, texts, (Box(*row) for row in boxes.tolist()), confidences))
    return Word(glyphs, script=word.script, language=word.language)


@pytest.fixture
def word(engine):
    return engine.read(SAMPLE).pages[0].words[0]


def test_text_hocr_and_json_are_written_without_glyph_objects():
    engine = vaasi.Engine(numerals="keep", emphasis=False, languages="eng")
    pages = engine.read(SAMPLE).pages
    for name in ("txt", "hocr", "json"):
        engine.write(pages, io.BytesIO(), name)
    assert pages[0].words and not any(map(has_glyph_objects, pages[0].words))


@pytest.mark.parametrize(
    "view",
    [
        lambda word: word,
        hash,
        repr,
        type,
        dataclasses.asdict,
        Word.to_data,
        copy.deepcopy,
        lambda word: pickle.loads(pickle.dumps(word)),
        lambda word: dataclasses.replace(word, bold=True),
        lambda word: (word.text, word.box, word.confidence, word.glyphs),
    ],
)
def test_a_word_of_arrays_is_like_a_word_of_objects(word, view):
    other = with_objects(word)
    assert not has_glyph_objects(word)
    assert view(word) == view(other)


def test_a_changed_word_keeps_nothing_of_the_old_one(word):
    changed = dataclasses.replace(word, glyphs=word_of("ab").glyphs)
    assert (changed.text, changed.box) == ("ab", Box(0, 0, 19, 20))
    assert changed.glyph_arrays.texts == ("a", "b")


def test_a_word_cannot_be_changed(word):
    with pytest.raises(dataclasses.FrozenInstanceError):
        word.glyphs = ()
    for each in (word, word_of("ab")):
        with pytest.raises(ValueError, match="read-only"):
            each.glyph_arrays.boxes[0, 0] = 1
