import io
from urllib.parse import unquote

import pytest
from lxml import etree
from PIL import Image

from support import SAMPLE, SAMPLE_TEXT, assert_valid_hocr, page_of


def hocr(engine, pages):
    file = io.BytesIO()
    engine.write(pages, file, "hocr")
    return file.getvalue()


def of_class(markup, name):
    return etree.fromstring(markup).xpath("//*[@class=$name]", name=name)


def properties(element):
    return dict(part.split(" ", 1) for part in element.get("title").split("; "))


def test_hocr_has_the_text_boxes_confidences_and_languages(engine):
    (page,) = engine.read(SAMPLE).pages
    markup = hocr(engine, [page])
    elements = of_class(markup, "ocrx_word")
    assert [element.text for element in elements] == SAMPLE_TEXT.split()
    for element, word in zip(elements, page.words, strict=True):
        title = properties(element)
        assert title["bbox"].split() == list(map(str, word.box))
        assert (
            len(title["x_bboxes"].split())
            == 4 * len(title["x_confs"].split())
            == 4 * len(word.glyphs)
        )
        assert int(title["x_wconf"]) == round(100 * word.confidence)
        assert element.get("lang") == word.language
    assert b'name="ocr-langs" content="en ta"' in markup
    assert properties(of_class(markup, "ocr_page")[0])["scan_res"] == "300 300"


@pytest.mark.parametrize("angle", [0, 90, 180])
def test_hocr_is_valid_however_the_page_is_turned(engine, tmp_path, angle):
    (tmp_path / "page.hocr").write_bytes(
        hocr(engine, engine.pages(Image.open(SAMPLE).rotate(angle, expand=True)))
    )
    assert_valid_hocr(tmp_path / "page.hocr")


def test_the_baseline_follows_a_skewed_line(engine):
    image = Image.open(SAMPLE).rotate(-3, Image.Resampling.BICUBIC, fillcolor=255)
    line = of_class(hocr(engine, engine.pages(image)), "ocr_line")[-2]
    assert float(properties(line)["baseline"].split()[0]) == pytest.approx(0.052, abs=0.004)


def test_ids_are_unique_across_pages(engine):
    ids = etree.fromstring(hocr(engine, [page_of("a", "b")] * 3)).xpath("//@id")
    assert len(ids) == len(set(ids)) == 18


def test_text_and_file_names_stay_text(engine, tmp_path):
    name = 'a; bbox 1 "<b>" & 5%\n\udcff நூல்.png'
    markup = hocr(engine, [page_of("<b>&amp;", "]]>\x01", source=name)])
    assert [word.text for word in of_class(markup, "ocrx_word")] == ["<b>&amp;", "]]>\ufffd"]
    image = properties(of_class(markup, "ocr_page")[0])["image"]
    assert unquote(image[1:-1], errors="surrogateescape") == name
    (tmp_path / "page.hocr").write_bytes(markup)
    assert_valid_hocr(tmp_path / "page.hocr")
