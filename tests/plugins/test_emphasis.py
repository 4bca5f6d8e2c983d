import numpy as np
import pytest
from PIL import Image

import vaasi
from support import EXAMPLES, numbered, offering, provider, run

SCAN = EXAMPLES / "library.png"


def having(page, style):
    """The words of running text that have a style. Headings and headers are bold by their own."""
    prose = (p for block in page.blocks for p in block.paragraphs if p.kind == "prose")
    return [w.text for p in prose for line in p.lines for w in line.words if getattr(w, style)]


@pytest.mark.slow
@pytest.mark.parametrize("angle", [0, 98])
def test_bold_and_italic_words_are_found_however_the_page_lies(engine, angle):
    scan = Image.open(SCAN).rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=243)
    (page,) = engine.read(scan).pages
    assert having(page, "bold") == ["பழைய", "புத்தகங்களும்"]
    assert having(page, "italic") == ["The", "Ferry", "and", "Other", "Stories"]


@pytest.mark.slow
@pytest.mark.parametrize(("formats", "is_sought"), [("txt,pdf", False), ("txt,md", True)])
def test_only_a_format_that_shows_emphasis_pays_for_it(tmp_path, formats, is_sought):
    numbered(1).save(tmp_path / "a.png")
    (tmp_path / "costly.py").write_text(
        "from vaasi.plugin import hookimpl\n"
        "class Costly:\n"
        "    name = 'costly'\n"
        "    def detect(self, page, grey): raise ValueError('was asked')\n"
        "@hookimpl\n"
        "def vaasi_emphasis_detectors(): return [Costly()]\n"
    )
    plugins = "--plugin", "costly.py", "--disable-plugin", "emphasis"
    done = run("vaasi", "read", "a.png", "-oa", "-f", formats, *plugins, cwd=tmp_path)
    assert ("was asked" in done.stderr, done.returncode) == (is_sought, is_sought)


def test_a_detector_must_answer_for_every_word():
    plugin = offering("vaasi_emphasis_detectors", provider("mute", detect=lambda *_: []))
    with pytest.raises(vaasi.PluginError, match="0 styles for 2 words"):
        vaasi.read(numbered(1), plugins=[plugin], emphasis="mute")
    assert vaasi.read(numbered(1), plugins=[plugin], emphasis=False).text == "Page 1\n"


def test_a_page_of_many_words_is_taken_in_parts_with_the_same_result(engine, monkeypatch):
    from vaasi_plugins.emphasis import detector

    (page,) = engine.read(SCAN).pages
    monkeypatch.setattr(detector, "MAX_WORDS", len(page.words) // 2 + 1)
    found = detector.NetworkDetector().detect(page, np.asarray(Image.open(SCAN)))
    italic = [word.text for word, (_, leans) in zip(page.words, found, strict=True) if leans]
    assert italic == ["The", "Ferry", "and", "Other", "Stories"]
