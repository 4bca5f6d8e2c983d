"""With method=published, the paper's features and decision give the answer, and nothing else."""

import re
import string
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from PIL import Image

import vaasi
from specimens import set_letter
from support import run
from vaasi.plugin import TrainingData
from vaasi.training.glyph_data import open_fonts
from vaasi_models.typefaces import system_fonts
from vaasi_plugins.glyph_engines import RECOGNIZERS, reading
from vaasi_plugins.glyph_engines.alphabets import REJECTED, alphabet_of
from vaasi_plugins.glyph_engines.classifiers.published import routed, runs, subspace
from vaasi_plugins.glyph_engines.classifiers.published.routing_tests import Character
from vaasi_plugins.glyph_engines.classifiers.routing_tests import Route
from vaasi_plugins.glyph_engines.crops import GlyphCrop
from vaasi_plugins.glyph_engines.features import masks
from vaasi_plugins.glyph_engines.training import trainer

LABELS = {
    **dict.fromkeys(["svm", "mlp", "rules"], tuple("அஈடபமயலண")),
    "subspace": tuple("டபயகறnxp"),
    "som": tuple("01478"),
    "runs": tuple("01247−"),
    "routed": (*"BEHabe", "क", "का", "कि", "कु", "के", "ल", "ली", "ग", "गा"),
}


@pytest.fixture(scope="module")
def sans(font):
    """Plain faces for English, Tamil and Hindi."""
    try:
        hindi = system_fonts("Lohit-Devanagari.ttf")[0]
    except vaasi.InputError:
        pytest.skip("needs fonts-lohit-deva")
    return font("Mukta-Malar"), hindi


@pytest.fixture(scope="module")
def trained(sans):
    """Return a small model of an engine, and glyphs that it has not seen with their classes."""

    @cache
    def train(engine):
        alphabet = replace(alphabet_of(engine, published=True), smallest=20)
        data = TrainingData(fonts=open_fonts(sans if engine == "routed" else sans[:1]))
        variants = trainer.gather_variants(engine, alphabet, data)
        variants = {label: variants[label][:1] for label in LABELS[engine]}
        samples, tested = (
            trainer.augment_samples(variants, alphabet, count, seed)
            for count, seed in ((60, 0), (1, 1))
        )
        settings = trainer.complete_settings(engine, {"method": "published"})
        return trainer.fit_model(engine, settings, variants, samples, 0), tested

    return train


def answers(model, crops):
    rows = model.classifier.classify(crops)
    return [model.labels[row.argmax()] if row.any() else REJECTED for row in rows]


def share_right(model, tested):
    return np.mean(np.array(answers(model, tested.crops)) == np.take(tested.labels, tested.classes))


def disable_papers_part(engine, monkeypatch):
    """Make the paper's measurement the same for every glyph."""
    if engine == "routed":
        monkeypatch.setattr(Character, "route", lambda self: (Route.CAPITAL, ""))
    elif engine == "runs":
        monkeypatch.setattr(runs, "signatures", lambda matrix: ("1 1", "L1 L1"))
    elif engine == "subspace":
        monkeypatch.setattr(subspace, "skeletons", lambda c, side: np.zeros((len(c), side, side)))
    elif engine in ("svm", "mlp"):  # these also take the ink in each region
        monkeypatch.setattr(masks, "resize_to_squares", lambda c, s: np.zeros((len(c), s, s)))
    else:
        monkeypatch.setattr(masks, "responses", lambda images, mask: np.zeros(images.shape))


@pytest.mark.slow
@pytest.mark.parametrize("engine", RECOGNIZERS)
def test_an_engine_reads_by_the_papers_part_and_fails_without_it(engine, trained, monkeypatch):
    model, tested = trained(engine)
    assert share_right(model, tested) >= 0.85
    disable_papers_part(engine, monkeypatch)
    assert share_right(model, tested) <= 0.6


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["svm", "mlp", "rules", "som", "runs"])
def test_height_above_the_baseline_is_no_feature(engine, trained):
    model, tested = trained(engine)
    raised = [replace(crop, top=crop.top + 1, bottom=crop.bottom + 1) for crop in tested.crops]
    assert np.allclose(
        model.classifier.classify(raised), model.classifier.classify(tested.crops), atol=1e-2
    )


@pytest.mark.slow
def test_subspace_looks_only_in_the_group_of_a_glyphs_zones(trained):
    model, tested = trained("subspace")
    middle = tested.where(tested.classes == model.labels.index("ட")).crops
    assert set(answers(model, middle)) == {"ட"}
    assert "ட" not in answers(model, [replace(crop, bottom=-0.6) for crop in middle])


@pytest.mark.slow
def test_a_misrouted_letter_gets_no_second_try(trained, monkeypatch):
    model, tested = trained("routed")
    monkeypatch.setattr(routed.Character, "route", lambda self: (Route.SMALL, ""))
    assert set(answers(model, tested.crops)) <= set("abe")


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["rules", "runs"])
def test_a_glyph_that_fits_nothing_is_rejected(engine, trained):
    model, _ = trained(engine)
    lattice = GlyphCrop((np.indices((40, 40)) % 12 < 4).any(axis=0).astype(np.float32), 1, 0)
    assert answers(model, [lattice]) == [REJECTED]
    assert re.search("no rule fires|fit nothing", model.classifier.explain(lattice).reasons[0].text)


@pytest.mark.slow
def test_a_rejected_glyph_stays_in_the_text(trained, printed, sans, tmp_path):
    trained("runs")[0].save(tmp_path / "runs.npz")
    text = vaasi.read(printed("27ண10", sans[0]), models=[tmp_path / "runs.npz"], layout="line").text
    assert re.fullmatch(f"27.*{REJECTED}.*0\n", text)


@pytest.mark.slow
def test_the_rest_of_a_word_has_no_say(trained, printed, sans, tmp_path, monkeypatch):
    trained("routed")[0].save(tmp_path / "routed.npz")
    monkeypatch.delattr(reading, "_favour_one_script")
    image = printed("Hae किला गाल", *sans).copy()
    words = vaasi.read(image, models=[tmp_path / "routed.npz"], layout="line").text.split()
    assert (words[0], words[2]) == ("Hae", "गाल")


def test_symbolic_runs_break_a_tie_of_condensed_ones():
    def ring(hole_rows):
        image = np.ones((56, 32), np.float32)
        image[hole_rows, 10:22] = 0
        return GlyphCrop(image, 1, 0)

    crops, both = [ring(np.s_[10:46]), ring(np.s_[20:34])], np.arange(2)
    samples = trainer.Samples(crops, both, both, "04")
    classifier = runs.PublishedRuns(runs.PublishedRuns.fit(samples, {}, 0), "04", {})
    assert classifier.classify(crops).tolist() == [[1, 0], [0, 1]]
    assert classifier.explain(crops[1]).reasons == [
        ("condensed row and column runs 121 121 fit 0 4", True),
        ("symbolic runs S1S2S1 S1S2S1 leave 4", True),
    ]


@pytest.mark.parametrize(
    ("letters", "route", "tests"),
    [
        ("ETZ", Route.CAPITAL, "tests C and A-3"),
        ("HL", Route.CAPITAL, "tests B-1 and A-4"),
        ("BDPRY", Route.CAPITAL, "test A-1"),
        ("Q", Route.CAPITAL, "test A-5"),
        ("bdhikl", Route.SMALL, "test B-1, not A-4"),
        ("aeq", Route.SMALL, "tests C, B-1, A-1 and A-5 all fail"),
        ("कगटनरह", Route.HINDI, "test C, not A-3"),
    ],
)
def test_each_class_of_the_paper_is_routed_by_its_own_test(letters, route, tests, sans):
    (face,) = open_fonts([sans[letters[0] not in string.ascii_letters]])
    found = {letter: Character(set_letter(face, letter)).route() for letter in letters}
    named = {letter: (way, rule.partition(":")[0]) for letter, (way, rule) in found.items()}
    assert named == dict.fromkeys(letters, (route, tests))


@pytest.mark.parametrize(
    ("letter", "counts"),
    [
        ("H", {"long vertical lines": 2, "circles": 0}),
        ("E", {"long vertical lines": 1, "long horizontal lines": 3}),
        ("8", {"circles": 2}),
        ("U", {"horizontal arcs": 1, "vertical arcs": 0}),
        ("ப்", {"dots": 1, "long horizontal lines": 1}),
    ],
)
def test_the_masks_count_what_a_reader_would(letter, counts, font):
    ink = set_letter(open_fonts([font("Catamaran")])[0], letter)
    (features,) = masks.MASKS.extract([GlyphCrop(ink, 1, 0)])
    found = dict(zip(masks.MASKS.names, features.tolist(), strict=True))
    assert {name: found[name] for name in counts} == counts


@pytest.mark.slow
def test_explain_marks_the_signatures_as_deciding_only_where_they_do(
    trained, printed, sans, tmp_path
):
    trained("runs")[0].save(tmp_path / "runs.npz")
    Image.fromarray(printed("7", sans[0])).save(tmp_path / "7.png")
    published, extended = (
        run("vaasi", "explain", "7.png", "--layout", "word", *options, cwd=tmp_path).stdout
        for options in (["--model", "runs.npz"], ["--engine", "runs"])
    )
    assert "[decided] condensed row and column runs" in published
    assert "[did not decide] condensed row and column runs" in extended
    assert "[decided] the uncondensed runs are nearest to 7" in extended


@pytest.mark.slow
def test_explain_marks_features_by_whether_the_answer_needs_them(trained):
    def share_decided(model, tested):
        reasons = [model.classifier.explain(crop).reasons for crop in tested.crops[::7]]
        return np.mean([[reason.decided for reason in each] for each in reasons], axis=0)

    counts, _ = share_decided(*trained("som"))
    assert counts > 0.5
    counts, _, zones, _ = share_decided(RECOGNIZERS["rules"].model, trained("rules")[1])
    assert counts < 0.2 < zones
