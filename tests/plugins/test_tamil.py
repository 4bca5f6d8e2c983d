import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

import vaasi
from support import lines_of, shaped, word_of
from vaasi_plugins.tamil import spelling
from vaasi_plugins.tamil.recognizer import TamilRecognizer, prefer_letters
from vaasi_plugins.tamil.syllables import spell

SIGNS = ["", *spelling.VOWEL_SIGNS, spelling.PULLI]
SYLLABLES = [base + sign for base in [*spelling.CONSONANTS, "க்ஷ"] for sign in SIGNS]
SHAPES = sorted(set(spelling.to_visual(spelling.LETTERS + spelling.NUMERALS + "1.")))


def spelled(shapes):
    return [text for text, _ in spell(shapes)]


def test_every_letter_is_one_glyph_after_the_round_trip():
    for letter in [*spelling.VOWELS, spelling.AYTHAM, *SYLLABLES, "ஸ்ரீ"]:
        assert spelled(spelling.to_visual(letter)) == [letter]


@pytest.mark.parametrize("word", ["ஔவை", "ஒளி", "கௌதமன்", "வெளியே", "கொள்", "தெள்ளு", "வேளை", "மௌலி"])
def test_spelling_tells_au_from_lla(word):
    assert "".join(spelled(spelling.to_visual(word))) == word


@pytest.mark.parametrize(
    ("shapes", "word"),
    [("அவா்", "அவர்"), ("பாிசு", "பரிசு"), ("ாசம்", "ரசம்"), ("௧டல்", "கடல்"), ("ம௧ன்", "மகன்"),
     ("௧ல்", "கல்"), ("வ௫ம்", "வரும்"), ("க௯௪எ", "௧௯௪௭"), ("௧௯ஆம்", "௧௯ஆம்"), ("௫ம்", "௫ம்")],
)  # fmt: skip
def test_look_alike_shapes_are_settled_by_their_place(shapes, word):
    assert "".join(spelled(shapes)) == word


@settings(derandomize=True, max_examples=500, deadline=None)
@given(st.text(SHAPES, max_size=9))
def test_any_shapes_make_well_formed_nfc_and_are_all_used(shapes):
    text = "".join(spelled(shapes))
    assert spelling.is_well_formed(text) and unicodedata.is_normalized("NFC", text)
    assert sum(count for _, count in spell(shapes)) == len(shapes)
    assert all(count > 0 for text, count in spell(shapes) if text)


@pytest.mark.parametrize(
    ("read", "meant"),
    [("௮௧ உலகம்", "அக உலகம்"), ("திரு ௧. பெருமாள்", "திரு க. பெருமாள்"), ("௮௧ ஆம் நாள்", "௮௧ ஆம் நாள்"),
     ("௧. முன்னுரை", "௧. முன்னுரை"), ("பக்கம் ௮௧", "பக்கம் ௮௧")],
)  # fmt: skip
def test_neighbours_settle_digit_or_letter(read, meant):
    words = prefer_letters([word_of(text) for text in read.split()])
    assert " ".join(word.text for word in words) == meant


@pytest.mark.slow
@pytest.mark.parametrize("font", ["Noto-Serif-Tamil.ttf", "Lohit-Tamil-Classical.ttf"])
def test_the_whole_alphabet_is_read_in_new_and_old_shapes(shared, font):
    rows = [" ".join(base + sign for sign in SIGNS) for base in spelling.CONSONANTS]
    rows += [" ".join(spelling.VOWELS), "அஃது க்ஷ ஸ்ரீ", "இன்று ௳ மாதம் ௴ வருடம் ௵ விலை ௹ இலக்கம் ௺"]
    document = vaasi.read(
        shaped(rows, shared / "fonts/tamil" / font),
        layout="block",
        numerals="keep",
        languages="tam",
    )
    read, printed = "".join(document.text.split()), "".join(rows).replace(" ", "")
    # Alone, with no word to go by, a few letters are the very shapes of digits or of each other.
    assert Levenshtein.distance(read, printed) <= 0.04 * len(printed)
    assert set(spelling.SIGNS) <= set(read)


def test_tamil_and_english_mix_within_a_line(engine, shared):
    lines = ["இந்த bus மதுரை வரை செல்லும்", "She said வணக்கம் and sat down", "அவர் 25 books வாங்கினார்"]
    assert lines_of(engine.read(shaped(lines, shared / "fonts/tamil/Mukta-Malar.ttf"))) == lines


def test_the_language_tells_whether_a_line_ends_within_a_word():
    cost = TamilRecognizer().text_cost
    assert cost("அவர் சென்னைக்குச் சென்றார்") < cost("அவர் சென்னைக்குச்சென்றார்")
    assert cost("மாணவர்கள் படிக்கிறார்கள்") < cost("மாணவர்கள் படிக் கிறார்கள்")


def test_tamil_and_latin_mix_within_a_word(engine, shared):
    lines = [
        "அந்த file-ஐ Windows-இல் திறந்தேன்",
        "வீட்டு எண் 27-B என்று எழுதுங்கள்",
        "சுட்டி(mouse) வேலை செய்யவில்லை",
    ]
    assert lines_of(engine.read(shaped(lines, shared / "fonts/tamil/Mukta-Malar.ttf"))) == lines
