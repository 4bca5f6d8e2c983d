"""The structure network's recipe: its examples, its training step, and its exported file."""

from itertools import islice

import numpy as np
import pytest

pytest.importorskip("torch", reason="needs the train extra")

from vaasi.plugin import open_onnx
from vaasi_models.structure import recipe
from vaasi_models.structure.features import features_of
from vaasi_models.structure.generator.batches import examples
from vaasi_models.structure.generator.sampler import Sampler
from vaasi_models.structure.generator.text import load_languages
from vaasi_models.structure.tokens import Label, Output, Relation

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def pages(shared):
    return list(islice(examples(Sampler(0), load_languages(shared)), 300))


def test_the_examples_have_every_label_and_finite_features(pages):
    assert {owner.label for page in pages for owner in page.owners} == set(Label)
    assert all(np.isfinite(each).all() for page in pages for each in features_of(page.page))


def test_training_resumes_and_exports_a_network_for_any_number_of_tokens(shared, pages, tmp_path):
    reports = []
    for steps in (1, 2):
        network = recipe.train(shared, tmp_path / "structure.npz", steps, reports.append)
    assert [report.split()[1] for report in reports] == ["1/1", "2/2"]
    recipe.export(network, tmp_path / "model.onnx")
    page = pages[0].page
    inputs = {name: each[None] for name, each in features_of(page)._asdict().items()}
    answers, relations = open_onnx(tmp_path / "model.onnx").session.run(None, inputs)
    count = len(page.tokens)
    assert answers.shape == (1, count, Output.COUNT)
    assert relations.shape == (1, len(Relation), count, count)
