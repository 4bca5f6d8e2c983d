from random import Random

import numpy as np
import pytest

pytest.importorskip("torch", reason="needs the train extra")

from vaasi.plugin import open_onnx
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import Face
from vaasi_models.emphasis import recipe
from vaasi_models.emphasis.families import families_of
from vaasi_models.emphasis.generator import Language, draw_page


@pytest.mark.slow
def test_the_recipe_draws_labelled_pages_and_exports_what_it_trains(shared, tmp_path, monkeypatch):
    (text := tmp_path / "text.txt").write_text("அவர் நூல் ஒன்று படித்தார்", "utf-8")
    paths = (shared / "fonts" / "tamil").glob("TAU-Barathi*.ttf")
    (family,) = families_of((Face(path, "Barathi", "ப") for path in paths), "படம்")
    assert len(family.faces) == 4
    language = Language("Tamil", Corpus({text: 1}, bool), [family])
    languages = {name: [language] for name in ("Latin", "Tamil", "other")}
    pages = [draw_page(languages, Random(seed)) for seed in range(8)]
    assert all(len(page.labels) == sum(map(len, page.lines)) for page in pages)
    shares = np.nanmean(np.vstack([page.labels for page in pages]), axis=0)
    assert ((shares > 0) & (shares < 0.4)).all()

    monkeypatch.setattr(recipe, "load_languages", lambda _: languages)
    network = recipe.train(shared, tmp_path / "checkpoint.npz", 2, lambda _: None)
    recipe.export(network, tmp_path / "model.onnx")
    inputs, _ = next(recipe.examples(shared, Random(0)))
    arrays = {name: each.numpy() for name, each in inputs.items()}
    (logits,) = open_onnx(tmp_path / "model.onnx").session.run(["logits"], arrays)
    assert logits == pytest.approx(network(**inputs)[0].detach().numpy(), abs=1e-3)
