from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import vaasi
from support import SAMPLE, run
from vaasi_plugins.glyph_engines.commands.arithmetic import (
    MalformedError,
    evaluate,
    format_value,
    tokenize,
)


@pytest.fixture
def calc(printed, tmp_path):
    def solve(text, *options, **printing):
        rows = [printed(line, **printing) for line in text.splitlines()]
        width = max(row.shape[1] for row in rows)
        page = np.vstack(
            [np.pad(r, ((0, 0), (0, width - r.shape[1])), constant_values=230) for r in rows]
        )
        Image.fromarray(page).save(tmp_path / "sum.png")
        return run("vaasi", "calc", "sum.png", *options, cwd=tmp_path)

    return solve


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "engine"),
    [
        ("1870 X 15 + 63", "line"),
        ("1870 × 15 + 63", "runs"),
        ("௧௮௭௦ × ௧௫ + ௬௩", "som"),
        ("௲௮௱௭௰ × ௰௫ + ௬௰௩", "line"),
    ],
)
def test_the_papers_sum_is_read_and_worked(calc, text, engine):
    assert calc(text, "--engine", engine).stdout == "1870 × 15 + 63 = 28113\n"


@pytest.mark.slow
def test_each_line_is_worked_and_no_distant_sign_is_lost(calc):
    result = calc("− 5 + 3\n(12 − 5) ÷ 4\n1 / 3 =", space=2)
    assert result.stdout.splitlines() == ["−5 + 3 = −2", "(12 − 5) ÷ 4 = 1.75", "1 / 3 = 1/3"]


@pytest.mark.slow
@pytest.mark.parametrize(("text", "answer"), [("1870 × 15 + 63", "28113"), ("௧ − ௫ / ௨", "−1.5")])
def test_the_picture_of_the_answer_reads_as_the_answer(calc, text, answer, tmp_path):
    assert calc(text, "--picture", "out.png").returncode == 0
    assert vaasi.read(tmp_path / "out.png", languages="num", layout="word").text == f"{answer}\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "options", "status", "message"),
    [
        ("7 / (3 − 3)", [], 1, "divides by zero"),
        ("12 + × 3", [], 1, "expected a number at “×”"),
        ("1 + 2", ["--picture", "sum.png"], 2, "would replace the input"),
    ],
)
def test_a_bad_sum_gets_a_clear_error(calc, text, options, status, message):
    result = calc(text, *options)
    assert (result.returncode, result.stdout) == (status, "")
    assert result.stderr.startswith("vaasi: sum.png: ") and message in result.stderr


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("2 + 3 × 4", "14"),
        ("8 / 4 / 2", "1"),
        ("10 - 3 - 2", "5"),
        ("0.1 + 0.2", "0.3"),
        ("2 × −(1 + .5)", "−3"),
        ("1,00,000 + 1,000.", "101000"),
        ("−2^2 + 2^3^2 × 2^−1", "252"),
        ("99999999999999999999 × 10", "999999999999999999990"),
    ],
)
def test_arithmetic_is_exact_with_the_usual_precedence(text, answer):
    assert format_value(evaluate(tokenize(text))) == answer


@pytest.mark.parametrize(
    "text",
    ["", "1 +", "(1", "1)", "1 2", "2,5", "1 = 1", "௰௰", "(" * 400 + "1", "9" * 5000, "__import__"],
)
def test_what_is_no_expression_is_refused(text):
    with pytest.raises(MalformedError):
        evaluate(tokenize(text))


@given(st.fractions(max_denominator=10**6, min_value=-(10**9), max_value=10**9))
def test_an_answer_reads_back_as_its_value(value: Fraction):
    assert evaluate(tokenize(format_value(value))) == value


@pytest.mark.slow
@pytest.mark.parametrize(
    ("engine", "text", "reason"),
    [
        ("svm", "கடல்", "c-SVM with rbf kernel: wins"),
        ("mlp", "கடல்", "preferred to"),
        ("rules", "கடல்", "then க"),
        ("subspace", "கடல்", "group S5: middle zone, with a loop"),
        ("som", "௫45", "it stands for ௫"),
        ("runs", "247", "condensed row and column runs 121"),
        ("routed", "Bad", "so "),
    ],
)
def test_explain_names_the_letter_its_reason_and_the_runners_up(
    engine, text, reason, printed, tmp_path
):
    Image.fromarray(printed(text)).save(tmp_path / "word.png")
    result = run(
        "vaasi", "explain", "word.png", "--engine", engine, "--layout", "word", cwd=tmp_path
    )
    first = result.stdout.partition("\n2: ")[0]
    assert first.startswith(f"1: {text[0]} (") and "runners-up" in first and reason in first
    assert "Glyphs 1 to 3 of 3" in result.stdout
    assert Image.open(tmp_path / "word-explained.png").height > 3 * 64


@pytest.mark.slow
def test_explain_needs_a_glyph_engine():
    result = run("vaasi", "explain", SAMPLE, "--engine", "line")
    assert result.returncode == 2 and "must be one of svm" in result.stderr
