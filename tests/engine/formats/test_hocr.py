import pytest

import vaasi

CHOICES = """<span class="ocrx_cinfo" id="choice_1_1_1">o</span>
 <span class="ocrx_cinfo" id="choice_1_1_2">0</span>"""
BY_LETTER = f'<span class="ocrx_cinfo" id="lstm_choices_1_1_1">\n {CHOICES}</span>\n'
BY_FRAME = f"""<span class="ocr_symbol" id="symbol_1_1_1">
 <span class="ocrx_cinfo" id="timestep1_1_1">{CHOICES}</span></span>\n"""


@pytest.mark.parametrize(
    "word",
    [
        f"ox\n {BY_LETTER}",
        f"ox\n {BY_FRAME}",
        f'<span class="ocrx_cinfo">o</span>\n {BY_LETTER} <span class="ocrx_cinfo">x</span>',
        '<span class="alternatives">\n <ins>o</ins>\n <del>0</del>\n</span>x',
    ],
)
def test_readings_that_were_not_chosen_are_not_text(tmp_path, word):
    (path := tmp_path / "page.hocr").write_text(
        '<html><div class="ocr_page" title="bbox 0 0 90 30"><span class="ocr_line" '
        f'title="bbox 0 0 40 20"><span class="ocrx_word" title="bbox 0 0 40 20">{word}</span>'
        "</span></div></html>"
    )
    assert vaasi.load(path).text == "ox\n"
