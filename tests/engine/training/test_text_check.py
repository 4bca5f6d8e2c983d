import re
from pathlib import Path

import pytest

import vaasi
from support import numbered
from vaasi.plugin import Script
from vaasi.scaffold import write_project
from vaasi.training.job import Job
from vaasi.training.rendering import normalizer_of, plan_rendering
from vaasi.training.sources import scanned_lines

FONT = Path("/usr/share/fonts/truetype/malayalam/Meera-Regular.ttf")
needs_fonts = pytest.mark.skipif(not FONT.exists(), reason="needs the fonts in .ci/packages.txt")
TEXT = "അവന്\u200d അവള്\u200d വന്നു പോയി English"


@pytest.fixture
def description(tmp_path):
    write_project(tmp_path / "new", "Mlym", None)
    return tmp_path / "new/vaasi_new/script.toml"


def forget_chillus(description):
    text = re.sub(r'(?m)^".*200D" = .*', "", description.read_text("utf-8"))
    description.write_text(text, "utf-8")


def job_for(description, text):
    (path := description.with_name("text.txt")).write_text(text, "utf-8")
    return Job(str(description), path.with_name("model.onnx"), fonts=[FONT], text=[path])


def planned(description, text):
    script, said = Script(description), []
    plan = plan_rendering(job_for(description, text), script, script.recognizer(), said.append)
    return plan, " ".join(" ".join(said).split())


@needs_fonts
def test_chillus_that_are_typed_with_joiners_are_learnt(description):
    plan, said = planned(description, TEXT)
    assert {"ൻ", "ൾ"} <= set(plan.training.syllables) and plan.lost_share == 0
    assert "left out 1 words in other scripts all 4 words can be learnt" in said


@needs_fonts
def test_a_joiner_that_is_not_described_is_reported_with_its_share(description):
    forget_chillus(description)
    plan, said = planned(description, TEXT)
    assert plan.lost_share == 0.5
    assert "2 50.0% U+200D ZERO WIDTH JOINER after ന് ള്: not in joiners or normalize" in said


@needs_fonts
@pytest.mark.parametrize(
    ("word", "report"),
    [
        ("വില₹", "₹ U+20B9 INDIAN RUPEE SIGN: not in the description"),
        ("ാവ", "◌ാ U+0D3E MALAYALAM VOWEL SIGN AA: follows no letter"),
        ("വുു", "വുു: read back as വു"),
        ("വ" * 41, "words: longer than 40 characters"),
        ("ഄ", "ഄ U+0D04 MALAYALAM LETTER VEDIC ANUSVARA: in no font"),
    ],
)
def test_each_other_loss_is_reported_by_character(description, word, report):
    plan, said = planned(description, "വന്നു " * 99 + word)
    assert plan.lost_share == 0.01 and f"1 1.0% {report}" in said


@needs_fonts
def test_the_check_fails_only_when_much_is_lost(description):
    run = pytest.importorskip("vaasi.training.run", reason="needs the train extra")
    run.check_job(job_for(description, TEXT), print)
    forget_chillus(description)
    with pytest.raises(vaasi.InputError, match=r"text\.txt: 50\.0% of the words cannot be learnt"):
        run.check_job(job_for(description, TEXT), print)


def test_scanned_lines_are_respelt_too(description, tmp_path):
    numbered(1).save(tmp_path / "line.png")
    (tmp_path / "line.gt.txt").write_text("അവന്\u200d", "utf-8")
    recognizer = Script(description).recognizer()
    (line,) = scanned_lines(tmp_path, recognizer.to_visual, normalizer_of(recognizer))
    assert line.labels == "അവൻ"


def test_right_to_left_text_and_lines_are_refused(description, tmp_path):
    with pytest.raises(vaasi.InputError, match=r"text\.txt: .*from right to left"):
        planned(description, "שלום עולם")
    numbered(1).save(tmp_path / "line.png")
    (tmp_path / "line.gt.txt").write_text("سلام", "utf-8")
    with pytest.raises(vaasi.InputError, match="from right to left"):
        scanned_lines(tmp_path, str)
