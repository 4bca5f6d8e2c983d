from random import Random

import numpy as np
import pytest

from support import Sheet
from vaasi.plugin import LineImage, LineModel
from vaasi.training.recipe import Recipe, Sample, Shape

torch = pytest.importorskip("torch", reason="needs the train extra")

from vaasi.linemodel.ctc import decode  # noqa: E402
from vaasi.training.augment import degrade  # noqa: E402
from vaasi.training.export import export  # noqa: E402
from vaasi.training.trainer import Trainer  # noqa: E402
from vaasi.training.typeset import HEIGHT  # noqa: E402


def draw(text):
    return np.asarray(Sheet(110, 44).write([text], 6, 4, size=24).image)


def noughts_and_crosses(rng):
    text = "".join(rng.choices("ox", k=rng.randint(2, 5)))
    return Sample(draw(text), text)


def recipe(steps):
    shape = Shape((8, 8, 16), frame=24, memory=8)
    return Recipe("toy", "ox", noughts_and_crosses, noughts_and_crosses, steps, shape)


@pytest.mark.slow
def test_a_trained_model_reads(tmp_path):
    trainer = Trainer(recipe(300), tmp_path / "run.npz")
    trainer.run(print)
    export(trainer.network, trainer.recipe, tmp_path / "toy.onnx")
    grey = draw("oxxox")
    chances, _ = LineModel(tmp_path / "toy.onnx").score(
        LineImage(grey, (grey < 128).view(np.uint8))
    )
    assert "".join(label.text for label in decode(chances, "ox")) == "oxxox"


@pytest.mark.slow
def test_a_resumed_run_ends_with_the_weights_of_an_unbroken_one(tmp_path):
    unbroken = Trainer(recipe(12), tmp_path / "unbroken.npz")
    unbroken.run(print)
    Trainer(recipe(12), tmp_path / "broken.npz").run(print, until=5)
    resumed = Trainer(recipe(12), tmp_path / "broken.npz")
    assert resumed.step == 5
    resumed.run(print)
    torch.testing.assert_close(resumed.network.state_dict(), unbroken.network.state_dict())


def test_no_damage_takes_away_a_dot():
    line = np.zeros((HEIGHT, 200), np.float32)
    line[26:46, 20:180] = np.arange(160) % 12 < 4
    line[16:20, 98:102] = 1
    for seed in range(60):
        grey = degrade(line, Random(seed), slanted=0).astype(int)
        above = grey[: round(len(grey) * 22 / HEIGHT)]
        assert np.median(grey) - above.min() > 0.15 * (np.median(grey) - grey.min()), seed


def test_a_font_whose_stop_and_comma_have_changed_places_draws_neither(shared):
    from vaasi_models.typefaces import tamil_faces

    characters = {face.family: face.characters for face in tamil_faces(shared)}
    assert characters["ATM-066"].isdisjoint(".,")
    assert characters["ATM-067"].issuperset(".,")


@pytest.mark.slow
def test_tamil_lines_are_seeded_and_within_the_alphabet(shared, monkeypatch):
    from vaasi_models import typefaces
    from vaasi_models.tamil import real_type, text
    from vaasi_models.tamil import recipe as tamil

    free_serif = typefaces.Face(shared / "fonts/tamil/FreeSerif.ttf", "FreeSerif")
    monkeypatch.setattr(tamil, "latin_faces", lambda: [free_serif])
    monkeypatch.setattr(text, "TEXT_SHARES", {"ta_storyweaver": 1})
    monkeypatch.setattr(text, "ENGLISH_SHARES", {"en_xquad": 1})
    monkeypatch.setattr(real_type, "PAGES", ["tamil-pages-train/music_1985.png"])
    words = (shared / "scans/tamil-pages-train/music_1985.gt.txt").read_text("utf-8").split()
    monkeypatch.setattr(tamil, "cut_founts", lambda data, _: real_type.cut_founts(data, words))
    lines = tamil.recipe(shared).training
    assert {"க", "ம்"} <= set(lines.founts[0])
    for seed in range(100):
        first, second = lines(Random(seed)), lines(Random(seed))
        assert np.array_equal(first.grey, second.grey)
        assert first.labels and set(first.labels) <= set(tamil.ALPHABET)
