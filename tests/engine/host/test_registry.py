import io
from dataclasses import replace

import pytest

import vaasi
from support import EXAMPLES, SAMPLE, SAMPLE_TEXT, Sheet, offering, provider
from vaasi import Glyph, Word
from vaasi.plugin import OTHER_SCRIPT, Span

IMAGE = Sheet(500, 160).write(["Hello there"], y=50).image


def recognizer(name, script, confidence=0.99, engine="line"):
    def recognize(spans):
        return [
            [Word((Glyph(name, s.box, confidence),), script=script, language="und")] for s in spans
        ]

    return provider(name, script=script, engine=engine, recognize=recognize)


def read_as_other_script(*recognizers):
    def identify(line, words):
        return [Span(line, tuple(words), script=OTHER_SCRIPT)]

    identifier = provider("stub", scripts=["Taml", "Latn"], identify=identify)
    plugins = [
        offering("vaasi_script_identifiers", identifier),
        offering("vaasi_recognizers", *recognizers),
    ]
    return vaasi.read(IMAGE, plugins=plugins, script_identifier="stub").pages[0]


def test_the_example_plugins_work():
    plugins = [EXAMPLES / "shouting_writer.py", EXAMPLES / "fixed_binarizer.py"]
    engine, file = vaasi.Engine(plugins=plugins, binarizer="fixed"), io.BytesIO()
    engine.write(engine.pages(IMAGE), file, "shout")
    assert file.getvalue() == b"HELLO THERE\n"


def test_installing_plugins_changes_no_default():
    plugins = [
        offering("vaasi_binarizers", provider("aaa", binarize=lambda grey: grey * 0)),
        offering("vaasi_recognizers", recognizer("old", "Taml"), recognizer("tel", "Telu")),
        offering("vaasi_text_filters", provider("wipe", option="wipe", apply=lambda *_: None)),
    ]
    assert vaasi.read(SAMPLE, plugins=plugins).text == SAMPLE_TEXT


def test_the_most_confident_new_recognizer_reads_an_unknown_script():
    page = read_as_other_script(recognizer("tel", "Telu", 0.8), recognizer("kan", "Knda", 0.95))
    assert page.text == "kan\n"


def test_a_new_recognizer_that_reads_poorly_leaves_a_page_to_the_bundled_ones():
    assert read_as_other_script(recognizer("tel", "Telu", 0.2)).text == "Hello there\n"


def test_an_engine_is_picked_by_name():
    plugins = [offering("vaasi_recognizers", recognizer("eng", "Latn", engine="toy"))]
    assert vaasi.read(IMAGE, plugins=plugins, engine="toy").text == "eng\n"
    assert vaasi.read(IMAGE, plugins=plugins, languages="eng").text == "Hello there\n"


def test_a_filter_runs_when_its_option_is_set():
    def keep_first(page, value):
        return page.map_words(lambda word: replace(word, glyphs=word.glyphs[: int(value)]))

    plugins = [offering("vaasi_text_filters", provider("cut", option="keep", apply=keep_first))]
    assert vaasi.read(IMAGE, plugins=plugins, settings={"keep": "2"}).text == "He th\n"


def test_a_provider_that_raises_is_named():
    plugins = [offering("vaasi_binarizers", provider("flaky", binarize=lambda grey: 1 / 0))]
    with pytest.raises(
        vaasi.PluginError, match=r"sample\.png: plugin FakePlugin: binarizer 'flaky' failed: Zero"
    ):
        vaasi.read(SAMPLE, plugins=plugins, binarizer="flaky")


def test_a_name_that_is_taken_gives_a_warning():
    with pytest.warns(
        RuntimeWarning, match="FakePlugin offers the binarizer 'otsu', which is left out"
    ):
        engine = vaasi.Engine(
            plugins=[offering("vaasi_binarizers", provider("otsu", binarize=None))],
            binarizer="otsu",
        )
    assert engine.read(IMAGE).text == "Hello there\n"
