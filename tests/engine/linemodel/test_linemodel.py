from pathlib import Path

import numpy as np
import pytest

from support import Sheet
from vaasi import ModelError
from vaasi.imaging.strip import Geometry, prepare_strip, trace_centre_line
from vaasi.linemodel.ctc import decode
from vaasi.linemodel.hints import WithUserWords
from vaasi.linemodel.ngrams import NgramModel
from vaasi.plugin import LineImage, LineModel
from vaasi.training.ngrams import build_ngrams

STORED = Path(__file__).parents[2] / "data"
ALPHABET = " 1acotz"


def frames(*choices):
    """Make a network's output from a dictionary of labels' chances for each letter."""
    chances = np.zeros((2 * len(choices), len(ALPHABET) + 1), np.float32)
    for index, choice in enumerate(choices):
        for label, chance in ({choice: 1} if isinstance(choice, str) else choice).items():
            chances[2 * index, ALPHABET.index(label) + 1] = chance
    chances[:, 0] = 1 - chances.sum(axis=1)
    return chances


def text_of(labels):
    return "".join(label.text for label in labels)


@pytest.fixture
def language(tmp_path):
    build_ngrams({"cat": 900, "act": 50, "too": 50}, "acot", tmp_path / "ngrams.npz")
    return NgramModel(tmp_path / "ngrams.npz")


def test_language_settles_a_doubtful_letter(language):
    chances = frames(*"too c", {"o": 0.6, "a": 0.4}, "t")
    assert text_of(decode(chances, ALPHABET, None)) == "too cot"
    labels = decode(chances, ALPHABET, language)
    assert text_of(labels) == "too cat"
    assert [round(label.confidence, 2) for label in labels] == [1, 1, 1, 1, 1, 0.4, 1]


def test_language_settles_a_doubtful_space(language):
    assert text_of(decode(frames(*"ca", {" ": 0.6}, "t"), ALPHABET, language)) == "cat"


def test_language_leaves_clear_print_alone(language):
    chances = frames("c", {"o": 0.98, "a": 0.02}, *"t 11 zzo")
    assert text_of(decode(chances, ALPHABET, language)) == "cot 11 zzo"


def test_a_curved_line_comes_out_straight_and_to_size():
    x, y = np.meshgrid(np.arange(1500), np.arange(140))
    ink = ((abs(y - 40 - 0.03 * x - 12 * np.sin(x / 400)) < 16) & (x % 12 < 6)).astype(np.uint8)
    strip = prepare_strip(200 - 150 * ink, ink, trace_centre_line(ink), Geometry())
    columns = strip.pixels[:, strip.pixels.sum(axis=0) > 10]
    assert np.abs(np.arange(32) @ columns / columns.sum(axis=0) - 15.5).max() < 1.2
    assert np.percentile(columns.sum(axis=0), 80) == pytest.approx(12.5 / 0.76, abs=1)


def test_files_of_format_1_still_open():
    grey = np.asarray(Sheet(200, 60).write(["ab"], 10, 10).image)
    model = LineModel(STORED / "format-1.onnx")
    chances, positions = model.score(LineImage(grey, (grey < 128).view(np.uint8)))
    assert model.alphabet == "ab" and chances.shape == (len(positions), 3)
    assert chances.sum(axis=1) == pytest.approx(1, abs=1e-4)
    ngrams = NgramModel(STORED / "format-1.npz")
    assert ngrams.follow(" c", "a")[0] < 0.5 < ngrams.follow(" c", "t")[0]


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda data: data[:500], "damaged"),
        (lambda data: data.replace(b'"format": 1', b'"format": 2'), "needs a newer vaasi"),
    ],
)
def test_an_unusable_model_is_refused_with_the_reason(tmp_path, damage, reason):
    path = tmp_path / "bad.onnx"
    path.write_bytes(damage((STORED / "format-1.onnx").read_bytes()))
    with pytest.raises(ModelError, match=rf"bad\.onnx: .*{reason}"):
        _ = LineModel(path).alphabet


def test_pickled_language_data_are_refused(tmp_path):
    np.savez(tmp_path / "bad.npz", version=np.array(1, object))
    with pytest.raises(ModelError, match=r"bad\.npz"):
        NgramModel(tmp_path / "bad.npz")


def test_user_words_win_where_the_print_is_doubtful(language):
    chances = frames("c", {"o": 0.6, "a": 0.4}, "t")
    assert text_of(decode(chances, ALPHABET, WithUserWords(language, ["cot"]))) == "cot"
    assert text_of(decode(chances, ALPHABET, WithUserWords(language, ["zoo"]))) == "cat"
    assert text_of(decode(chances, ALPHABET, WithUserWords(None, ["cat"]))) == "cat"
