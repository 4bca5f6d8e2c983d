"""What a recipe's second script, variants and height make of the training lines."""

import unicodedata
from pathlib import Path
from random import Random

import pytest

import vaasi
from vaasi.scaffold import write_project
from vaasi.training.fonts import Face
from vaasi.training.job import plan_job
from vaasi.training.variants import Variants

NOTO = Path("/usr/share/fonts/truetype/noto")
pytestmark = pytest.mark.skipif(not NOTO.exists(), reason="needs the fonts in .ci/packages.txt")
ZWJ = "\u200d"
RECIPE = f"""
script = "vaasi_new/script.toml"
output = "vaasi_new/model.onnx"
fonts = ["{NOTO}/NotoSansKannada-Regular.ttf"]
text = ["text.txt"]
"""
SECOND = f'second_fonts = ["{NOTO}/NotoSans-Regular.ttf"]\nsecond_text = ["english.txt"]\n'


def planned(folder, version, settings=""):
    pytest.importorskip("torch", reason="needs the train extra")
    from vaasi.training.planning import make_plan

    write_project(folder := folder / "new", "Knda", None)
    (folder / "text.txt").write_text("ನಮ್ಮ ಊರಿನ ಶಾಲೆ ಚಿಕ್ಕದು " * 200, "utf-8")
    (folder / "english.txt").write_text("wooden box", "utf-8")
    (folder / "recipe.toml").write_text(f"format = {version}{RECIPE}{settings}", "utf-8")
    return make_plan(plan_job(folder / "recipe.toml", {}), print).recipe


def labels_of(recipe):
    rng = Random(0)
    return " ".join(recipe.training(rng).labels for _ in range(80))


def test_a_recipe_of_format_1_still_plans_lines_of_one_script(tmp_path):
    recipe = planned(tmp_path, 1)
    assert recipe.geometry.height == 32 and "w" not in recipe.alphabet
    assert "ಊ" in labels_of(recipe)


def test_a_second_script_variants_and_height_reach_the_lines(tmp_path):
    recipe = planned(tmp_path, 2, SECOND + 'height = 40\n[variants]\n"ಶ" = "ಷ"')
    labels = labels_of(recipe)
    assert recipe.geometry.height == 40 and set(labels) <= set(recipe.alphabet)
    assert "wooden" in labels.lower() and "ಷ" in labels and "ಶ" in labels


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("height = 33", "height must be one of 32, 40, 48"),
        ('favoured = ["Gubbi"]', "no usable font family 'Gubbi' to favour"),
        ('second_text = ["english.txt"]', "go together"),
        ('[variants]\n"(" = ""', "variants: .*unterminated"),
    ],
)
def test_a_faulty_setting_is_refused_with_the_cause(tmp_path, settings, cause):
    with pytest.raises(vaasi.VaasiError, match=cause):
        planned(tmp_path, 2, settings)


@pytest.mark.parametrize(("word", "is_joined"), [("පක්ෂය", True), ("ගල්ෂය", False)])
def test_a_variant_is_used_only_where_the_font_has_a_shape_for_it(word, is_joined):
    face = Face(NOTO / "NotoSansSinhala-Regular.ttf", "", "ය")
    variants, word = Variants({"්(?=ෂ)": f"්{ZWJ}"}), unicodedata.normalize("NFD", word)
    assert (ZWJ in variants.apply(word, Random(0), face)) == is_joined
