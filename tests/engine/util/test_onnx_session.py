import shutil
from pathlib import Path

import numpy as np
import pytest

from vaasi import ModelError
from vaasi.plugin import LineModel, open_onnx
from vaasi_models import FOLDER

STORED = Path(__file__).parents[2] / "data" / "format-1.onnx"


def test_a_model_opens_with_its_metadata():
    session, metadata = open_onnx(STORED)
    assert [each.name for each in session.get_inputs()] == ["strips"]
    assert metadata["format"] == 1


def test_a_newer_format_is_refused():
    with pytest.raises(ModelError, match="format 1 needs a newer vaasi"):
        open_onnx(STORED, max_format=0)


def test_weights_in_another_file_are_refused_even_in_the_current_folder(tmp_path, monkeypatch):
    onnx = pytest.importorskip("onnx", reason="needs the train extra")
    monkeypatch.chdir(tmp_path)
    onnx.save(onnx.load(STORED), "split.onnx", save_as_external_data=True, size_threshold=0)
    with pytest.raises(ModelError, match="its weights are in another file"):
        open_onnx(Path("split.onnx"))
    onnx.save(onnx.load("split.onnx"), "joined.onnx")
    assert open_onnx(Path("joined.onnx")).metadata["format"] == 1


def test_errors_name_the_file_and_the_cause(tmp_path):
    path = tmp_path / "page.onnx"
    with pytest.raises(ModelError, match=r"page\.onnx: No such file"):
        open_onnx(path)
    path.write_bytes(STORED.read_bytes()[:100])
    with pytest.raises(ModelError, match=r"page\.onnx: damaged, or not a vaasi page model"):
        open_onnx(path, kind="page model")


def test_a_line_model_in_use_is_not_changed_by_replacing_its_file(tmp_path):
    shutil.copy(FOLDER / "roman/model.onnx", tmp_path)
    model = LineModel(tmp_path / "model.onnx")
    classes = 1 + len(model.alphabet)
    shutil.copy(FOLDER / "numerals/model.onnx", model.path)
    for width in (40, 800):
        assert model.probabilities(np.zeros((32, width), np.float32)).shape[1] == classes
