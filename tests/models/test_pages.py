"""The page network's recipe: its examples, its training step, and its exported file."""

from itertools import islice
from random import Random

import numpy as np
import pytest

pytest.importorskip("torch", reason="needs the train extra")

from vaasi.plugin import open_onnx
from vaasi.training.fonts import Face
from vaasi_models.pages import recipe
from vaasi_models.pages.generator.batches import CROP_EVERY, batches
from vaasi_models.pages.generator.words import Font, render
from vaasi_models.pages.maps import CELL, CHANNELS, INPUT_NAME, Map

pytestmark = pytest.mark.slow


class OneFont:
    """Stands in for the font library, whose fonts a test machine lacks."""

    def __init__(self, data):
        face = Face(data / "fonts/tamil/Anek-Tamil.ttf", "Anek", probe="ப")
        self._font = Font(face, lambda rng: rng.choice(["கடல்", "வணிகம்", "ferry"]), face)
        self.ornaments = [render("*", face)]

    def pick_script(self, rng):
        return "Tamil"

    def pick(self, script, rng):
        return self._font


def test_examples_have_cores_where_they_have_print(shared):
    on_cores, elsewhere = [], []
    for pages, targets in islice(batches(OneFont(shared), Random(0)), CROP_EVERY + 1):
        count, _, height, width = pages.shape
        assert targets.shape == (count, CHANNELS, height // CELL, width // CELL)
        detail = pages.reshape(count, -1, CELL, width // CELL, CELL).std(axis=(2, 4))
        has_core = targets[:, :CELL].min(axis=1) > 0.5
        assert np.isfinite(targets[:, Map.HEIGHT][has_core]).mean() > 0.9
        on_cores += detail[has_core].tolist()
        elsewhere += detail[~has_core].tolist()
    assert np.mean(on_cores) > 2 * np.mean(elsewhere)


def test_training_resumes_and_exports_a_network_of_any_size(shared, tmp_path, monkeypatch):
    monkeypatch.setattr(recipe, "FontLibrary", OneFont)
    reports = []
    for steps in (1, 2):
        network = recipe.train(shared, tmp_path / "pages.npz", steps, reports.append)
    assert [report.split()[1] for report in reports] == ["1/1", "2/2"]
    recipe.export(network, tmp_path / "model.onnx")
    page = np.zeros((1, 1, 96, 160), np.float32)
    (maps,) = open_onnx(tmp_path / "model.onnx").session.run(None, {INPUT_NAME: page})
    assert maps.shape == (1, CHANNELS, 24, 40)
