"""What becomes of the text that a PDF holds already."""

import pytest
from pikepdf import Dictionary, Name

import vaasi
from pdf_support import (
    BAMINI,
    ENGLISH,
    TAMIL,
    as_pdf,
    assert_same_look,
    assert_sound,
    new_pdf,
    pdfium_words,
    poppler_words,
    result,
    saved,
    typed,
    unicode_font,
)
from support import needs

pytestmark = [needs("qpdf"), needs("pdftotext"), pytest.mark.filterwarnings("error")]

BOX = "20 20 50 50 re f "


def in_form(*pages):
    """Return pages that all draw one form, whose text takes its mode from the page."""
    pdf = new_pdf(*pages)
    form = pdf.make_stream(
        f"BT /F 12 Tf 20 150 Td ({BAMINI}) Tj ET".encode(), Subtype=Name.Form, BBox=[0, 0, 400, 200]
    )
    for page in pdf.pages:
        page.Resources.XObject = Dictionary(X=form)
    return pdf


JUNK = {
    "invisible": lambda: new_pdf(BOX + typed(BAMINI, 3)),
    "drawn": lambda: new_pdf(typed(BAMINI)),
    "under the scan": lambda: new_pdf(typed(BAMINI) + "0.5 g 0 0 400 200 re f"),
    "moving the pen": lambda: new_pdf(f"BT /F 9 Tf 20 90 Td 3 Tr ({BAMINI}) Tj 0 Tr (f;) Tj ET"),
    "as actual text": lambda: new_pdf(f"/Span <</ActualText ({BAMINI})>> BDC {typed('x')} EMC"),
    "in a form": lambda: in_form("3 Tr /X Do"),
    "drawn in a form": lambda: in_form("/X Do"),
}


@pytest.mark.parametrize("kind", JUNK)
def test_text_in_a_legacy_font_is_replaced_with_a_warning(engine, tmp_path, kind):
    before = saved(JUNK[kind]())
    with pytest.warns(UserWarning, match=r"in\.pdf, page 1: .* was replaced"):
        after = as_pdf(engine, [result(before, TAMIL)])
    assert pdfium_words(after) == poppler_words(after) == [TAMIL.split()]
    assert_same_look(before, after, scale=2)
    assert_sound(after, tmp_path)


def test_damaged_content_is_not_written_anew(engine):
    before = saved(new_pdf(typed(BAMINI) + "<zz> ) " + BOX))
    with pytest.warns(UserWarning, match="page 1: the page's content is damaged"):
        after = as_pdf(engine, [result(before, TAMIL)])
    assert set(TAMIL.split()) <= set(pdfium_words(after)[0])
    assert_same_look(before, after)


def test_a_little_legacy_tamil_among_right_english_is_noticed(engine):
    before = saved(new_pdf("".join(typed(ENGLISH, 3, y) for y in (150, 130, 110)) + typed(BAMINI)))
    with pytest.warns(UserWarning, match="was replaced"):
        after = as_pdf(engine, [result(before, *[ENGLISH] * 3, TAMIL)])
    assert pdfium_words(after) == [ENGLISH.split() * 3 + TAMIL.split()]


def test_a_form_keeps_its_text_on_a_page_that_agrees_with_it(engine):
    before = saved(in_form("/X Do", "/X Do"))
    with pytest.warns(UserWarning, match="page 1: "):
        after = as_pdf(engine, [result(before, TAMIL), result(before, BAMINI, number=2)])
    assert pdfium_words(after) == [TAMIL.split(), BAMINI.split()]


def test_a_better_layer_than_ours_is_kept(engine):
    before = saved(new_pdf(typed(ENGLISH, 3)))
    assert as_pdf(engine, [result(before, ENGLISH.replace("river", "rivcr"))]) == before


def test_an_unsure_reading_replaces_nothing(engine):
    before = saved(new_pdf(typed(ENGLISH)))
    with pytest.warns(UserWarning, match="was kept"):
        assert as_pdf(engine, [result(before, TAMIL, confidence=0.4)]) == before


def test_a_stamp_is_kept_and_not_doubled(engine):
    before = saved(new_pdf(typed("Digitized by the town library", y=10)))
    after = as_pdf(engine, [result(before, TAMIL, "Digitized by the town library")])
    assert pdfium_words(after) == [f"{TAMIL} Digitized by the town library".split()]


def test_keep_keeps_and_replace_replaces():
    before = saved(new_pdf(*[typed(BAMINI, 3)] * 3))
    pages = [result(before, TAMIL, number=number) for number in (1, 2, 3)]
    with pytest.warns(UserWarning, match="pages 1-3: .* was kept"):
        assert as_pdf(vaasi.Engine(existing_text="keep"), pages) == before
    before, corrected = saved(new_pdf(typed(ENGLISH, 3))), ENGLISH.replace("ferry", "boat")
    after = as_pdf(vaasi.Engine(existing_text="replace"), [result(before, corrected)])
    assert pdfium_words(after) == [corrected.split()]
    with pytest.raises(vaasi.UsageError, match="keep, replace, auto"):
        vaasi.Engine(existing_text="drop")


def in_fonts(*texts, mode=0):
    """Return a page with a line for each text, each in a font of its own."""
    codes = (bytes(range(1, len(text) + 1)).hex() for text in texts)
    lines = (
        f"BT /U{n} 12 Tf {mode} Tr 20 {150 - 20 * n} Td <{c}> Tj ET" for n, c in enumerate(codes)
    )
    pdf = new_pdf(" ".join(lines))
    for n, text in enumerate(texts):
        pdf.pages[0].Resources.Font[f"/U{n}"] = unicode_font(pdf, text)
    return saved(pdf)


def words_of(pdf):
    (by_pdfium,), (by_poppler,) = pdfium_words(pdf), poppler_words(pdf)
    assert sorted(by_pdfium) == sorted(by_poppler)
    return sorted(by_pdfium)


TSCII = "Áì¸û ¦º¡ýÉ ¦º¡ø ¦À¡ý §À¡ýÈÐ"
RUSSIAN = "Библиотека в нашем городе открылась", "Bubnuoteka B Hawem ropoge otkpbinacb"
MISREAD = {
    "Russian": RUSSIAN,
    "Polish": (
        "Jej najstarsze książki są ostrożnie złożone",
        "Jej najstarsze ksiazki sq ostroznie ztozone",
    ),
    "Icelandic": (
        "Það þarf að skoða bækurnar þeirra áður",
        "Pad parf ad skoda baekurnar peirra adur",
    ),
    "Malayalam": ("കടലാസ പഴയ പട വലിയ മരം കനക പവിഴ", "கடலாஸ பழய பட வலிய மரம கனக பவிழ"),
}


@pytest.mark.usefixtures("recwarn")
@pytest.mark.parametrize("mode", [0, 3], ids=["drawn", "invisible"])
@pytest.mark.parametrize("language", MISREAD)
def test_text_that_we_cannot_read_is_kept_however_sure_the_misreading(engine, language, mode):
    text, misread = MISREAD[language]
    before = in_fonts(text, mode=mode)
    assert as_pdf(engine, [result(before, misread)]) == before


def test_only_the_legacy_font_is_replaced_on_a_page_of_several(engine, tmp_path):
    before = in_fonts(ENGLISH, BAMINI, RUSSIAN[0], "1954 + 7")
    page = result(before, ENGLISH.replace("river", "rivcr"), TAMIL, RUSSIAN[1], "1954 + 7")
    with pytest.warns(UserWarning, match="was replaced"):
        after = as_pdf(engine, [page])
    assert words_of(after) == sorted(f"{ENGLISH} {TAMIL} {RUSSIAN[0]} 1954 + 7".split())
    assert_same_look(before, after, scale=2)
    assert_sound(after, tmp_path)


@pytest.mark.parametrize("count", [1, 5])
def test_a_line_in_two_fonts_has_each_word_once(engine, count):
    codes, tamil = (" ".join(text.split()[:count]) for text in (BAMINI, TAMIL))
    before = in_fonts(BAMINI, f"{ENGLISH} Łódź", codes)
    with pytest.warns(UserWarning, match="was replaced"):
        after = as_pdf(engine, [result(before, TAMIL, f"{ENGLISH} Lodz {tamil}")])
    assert sorted(pdfium_words(after)[0]) == sorted(f"{TAMIL} {ENGLISH} Łódź {tamil}".split())


def test_figures_of_another_font_keep_their_place_in_a_line(engine):
    line = TAMIL.replace(" ", " 1954 ", 1)
    with pytest.warns(UserWarning, match="was replaced"):
        after = as_pdf(engine, [result(in_fonts(BAMINI, "1954"), line)])
    assert pdfium_words(after) == poppler_words(after) == [line.split()]


@pytest.mark.parametrize(
    "codes",
    [
        TSCII,
        "மக்கள் ெசான்ன ெசால் ெபான் ேபான்றது",
        "மக்கǁ ெசான்ன ெசாǖ ெபான் ேபான்றƢ",
        "".join(char if char == " " else chr(0xF000 + ord(char)) for char in BAMINI),
    ],
    ids=["TSCII", "visual order", "odd letters", "symbol font"],
)
def test_each_kind_of_legacy_encoding_is_replaced(engine, codes):
    with pytest.warns(UserWarning, match="was replaced"):
        after = as_pdf(engine, [result(in_fonts(codes, ENGLISH), TAMIL, ENGLISH)])
    assert words_of(after) == sorted(f"{TAMIL} {ENGLISH}".split())


def test_a_bilingual_legacy_font_is_replaced_although_its_english_is_right(engine):
    before = in_fonts(f"{ENGLISH} {ENGLISH} {TSCII}")
    with pytest.warns(UserWarning, match="was replaced"):
        after = as_pdf(engine, [result(before, ENGLISH, ENGLISH, TAMIL)])
    assert pdfium_words(after) == [f"{ENGLISH} {ENGLISH} {TAMIL}".split()]


def test_a_page_of_text_that_was_not_read_is_not_given_up_for_a_picture_s_caption(engine):
    before = saved(new_pdf("".join(typed(ENGLISH, y=y) for y in (110, 90, 70, 50))))
    with pytest.warns(UserWarning, match="was kept beside"):
        after = as_pdf(engine, [result(before, TAMIL)])
    assert words_of(after) == sorted(TAMIL.split() + ENGLISH.split() * 4)


def test_actual_text_in_named_properties_goes_too(engine):
    pdf = new_pdf(f"/Span /M BDC {typed('x')} EMC")
    pdf.pages[0].Resources.Properties = Dictionary(M=Dictionary(ActualText=BAMINI))
    with pytest.warns(UserWarning, match="was replaced"):
        assert words_of(as_pdf(engine, [result(saved(pdf), TAMIL)])) == sorted(TAMIL.split())
