from pathlib import Path
from random import Random

import numpy as np
import pytest

from support import PROSE, Sheet
from vaasi import ModelError
from vaasi.imaging.strip import Geometry, prepare_strip, trace_centre_line
from vaasi.linemodel.ctc import decode, settle_doubts
from vaasi.linemodel.faint_labels import (
    chance_of_failure,
    discount_guesses,
    with_chance_of,
    with_chance_of_twins,
)
from vaasi.linemodel.hints import WithUserWords, allowed_classes, favour_allowed
from vaasi.linemodel.ngrams import NgramModel, follow_text
from vaasi.linemodel.rereading import averaged, is_poor
from vaasi.linemodel.tempering import Tempered, places_in_codes
from vaasi.plugin import Hints, LineImage, LineModel
from vaasi.training.ngrams import build_ngrams, usual_symbols

STORED = Path(__file__).parents[2] / "data"
ALPHABET = " 1acotz"
TEXT = " ".join(Random(0).choices(["cat", "act", "too"], [18, 1, 1], k=1000)) + " "


def frames(*choices, alphabet=ALPHABET):
    """Make a network's output from a dictionary of labels' probabilities for each letter."""
    probabilities = np.zeros((2 * len(choices), len(alphabet) + 1), np.float32)
    for index, choice in enumerate(choices):
        for label, probability in ({choice: 1} if isinstance(choice, str) else choice).items():
            probabilities[2 * index, alphabet.index(label) + 1] = probability
    probabilities[:, 0] = 1 - probabilities.sum(axis=1)
    return probabilities


def searched(probabilities, alphabet, language):
    return settle_doubts(decode(probabilities, alphabet), probabilities, alphabet, language)


def text_of(labels):
    return "".join(label.text for label in labels)


@pytest.fixture
def language(tmp_path):
    build_ngrams(TEXT, usual_symbols(ALPHABET), tmp_path / "ngrams.npz")
    return NgramModel(tmp_path / "ngrams.npz")


def test_language_settles_a_doubtful_letter(language):
    probabilities = frames(*"too c", {"o": 0.6, "a": 0.4}, "t")
    assert text_of(decode(probabilities, ALPHABET)) == "too cot"
    labels = searched(probabilities, ALPHABET, language)
    assert text_of(labels) == "too cat"
    assert [round(label.confidence, 2) for label in labels] == [1, 1, 1, 1, 1, 0.4, 1]


def test_language_settles_a_doubtful_space(language):
    assert text_of(searched(frames(*"ca", {" ": 0.6}, "t"), ALPHABET, language)) == "cat"


def test_language_leaves_clear_print_alone(language):
    probabilities = frames("c", {"o": 0.98, "a": 0.02}, *"t 11 zzo")
    assert text_of(searched(probabilities, ALPHABET, language)) == "cot 11 zzo"


@pytest.mark.parametrize(
    ("choices", "printed"),
    [
        ([*"too 11", {".": 0.7}, *"1 cat"], "too 11.1 cat"),
        ([*"too 11", {"z": 0.995, "1": 0.005}, *" cat"], "too 11z cat"),
        ([*"too ", {"!": 0.97}, *" cat"], "too ! cat"),
    ],
)
def test_language_leaves_numbers_and_clear_marks_as_printed(tmp_path, choices, printed):
    alphabet, text = ALPHABET + ".!", "too 111 cat too 1 cat too cat " * 20_000
    build_ngrams(text, usual_symbols(alphabet), tmp_path / "ngrams.npz", weight=0.45)
    language, probabilities = (
        NgramModel(tmp_path / "ngrams.npz"),
        frames(*choices, alphabet=alphabet),
    )
    assert text_of(searched(probabilities, alphabet, language)) != printed
    assert text_of(searched(probabilities, alphabet, Tempered(language))) == printed


def test_only_a_line_with_several_doubts_is_read_again():
    doubt = {"o": 0.6, "a": 0.4}
    assert is_poor(decode(frames("c", doubt, *"t t", doubt, "o"), ALPHABET))
    assert not is_poor(decode(frames("c", doubt, *"t too"), ALPHABET))
    assert not is_poor(decode(frames("c", doubt, *"t t", doubt, *"o cat" * 5), ALPHABET))


def test_other_heights_outvote_a_misreading():
    class HeightReader:
        def probabilities(self, pixels):
            heights.append(pixels[:, 0].sum())
            return frames({"a": 0.9, "o": 0.1})

    heights, pixels = [], np.pad(np.ones((10, 4), np.float32), ((11, 11), (0, 0)))
    mean = averaged(HeightReader(), pixels, frames({"o": 0.7, "a": 0.3}))
    assert text_of(decode(mean, ALPHABET)) == "a"
    assert heights == pytest.approx([9, 11], abs=0.2)


def test_an_even_line_gives_the_strip_that_any_line_would():
    grey = np.asarray(Sheet(900, 50).write([PROSE[0]], 10, 8, size=26, fill=70).image)
    ink = (grey < 160).view(np.uint8)
    usual, even = (LineImage(grey, ink, is_even=e).strip(Geometry()) for e in (False, True))
    assert even.columns[[0, -1]] == pytest.approx(usual.columns[[0, -1]], abs=2)
    assert even.pixels.sum(axis=1) == pytest.approx(usual.pixels.sum(axis=1), abs=40)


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
    probabilities, positions = model.score(LineImage(grey, (grey < 128).view(np.uint8)))
    assert model.alphabet == "ab" and probabilities.shape == (len(positions), 3)
    assert probabilities.sum(axis=1) == pytest.approx(1, abs=1e-4)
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
    probabilities = frames("c", {"o": 0.6, "a": 0.4}, "t")
    assert text_of(searched(probabilities, ALPHABET, WithUserWords(language, ["cot"]))) == "cot"
    assert text_of(searched(probabilities, ALPHABET, WithUserWords(language, ["zoo"]))) == "cat"
    assert text_of(searched(probabilities, ALPHABET, WithUserWords(None, ["cat"]))) == "cat"


def test_the_word_before_and_the_punctuation_have_a_say(tmp_path):
    text = " ".join(Random(0).choices(["too cat", "act. cot"], k=1000))
    build_ngrams(text, usual_symbols(ALPHABET + "."), tmp_path / "ngrams.npz")
    language = NgramModel(tmp_path / "ngrams.npz")
    for before, word in [("too ", "cat"), ("act. ", "cot")]:
        costs = {each: follow_text(language, " ", before + each)[0] for each in ("cat", "cot")}
        assert min(costs, key=costs.get) == word and max(costs.values()) > costs[word] + 3


@pytest.mark.parametrize("size", [40, 10_000])
@pytest.mark.parametrize("context", ["", "t c", "zz1", "too too ca"])
def test_the_probabilities_after_any_context_add_up_to_one(tmp_path, size, context):
    build_ngrams(TEXT + "z1* ", usual_symbols(ALPHABET), tmp_path / "ngrams.npz", size=size)
    language = NgramModel(tmp_path / "ngrams.npz")
    _, state = follow_text(language, " ", context)
    total = sum(np.exp(-language.follow(state, label)[0]) for label in ALPHABET + "*")
    assert total == pytest.approx(1, abs=0.05)  # costs are rounded to bytes


def test_a_doubled_letter_beside_a_doubt_stays_double(language):
    probabilities = frames("t", "o", {"o": 0.6, "a": 0.4}, *" ", {"c": 0.7, "z": 0.3}, *"att")
    assert text_of(searched(probabilities, ALPHABET, language)) == "too catt"


def test_cut_off_language_data_are_refused(tmp_path, language):
    (tmp_path / "bad.npz").write_bytes((tmp_path / "ngrams.npz").read_bytes()[:-2000])
    with pytest.raises(ModelError, match=r"bad\.npz: .*damaged"):
        NgramModel(tmp_path / "bad.npz")


def test_a_whitelist_settles_a_doubtful_digit_but_makes_none_of_a_word():
    allowed = allowed_classes(ALPHABET, Hints(whitelist="1"), str)
    doubtful = {"t": 0.8, "1": 0.2}
    probabilities = frames("1", doubtful, *" ca", doubtful)
    steered = favour_allowed(probabilities, ALPHABET, allowed)
    assert text_of(decode(steered, ALPHABET)) == "11 cat"


def test_a_guess_at_a_faint_label_stands_only_where_many_are_guessed():
    def read_last(others):
        lines = [frames("c", {"o": odds}) for odds in [*others, 0.6]]
        discount_guesses(lines, ALPHABET.index("o") + 1)
        assert np.allclose(lines[-1].sum(axis=1), 1)
        return text_of(decode(lines[-1], ALPHABET)), lines[0][2].max()

    assert read_last([0.99] * 60) == ("c", pytest.approx(0.99))
    assert read_last([0.99] * 40 + [0.5] * 20) == ("co", pytest.approx(0.99))


def test_a_label_is_failing_only_where_many_are_doubtful_or_missing(language):
    def fails(*choices):
        lines = [frames(*"too c", choice, *"t too") for choice in choices]
        return chance_of_failure("a", lines, ALPHABET, language) > 0

    assert fails(*[{"a": 0.5}] * 8, *"a" * 40)
    assert fails(*[{}] * 20, *"a" * 40)
    assert not fails(*[{}] * 8, *"a" * 40)  # as odd spellings are
    assert not fails({"a": 0.5}, {}, "a")


@pytest.mark.parametrize(("chance", "text"), [(0.45, "too cat too"), (0, "too ct too")])
def test_the_language_restores_only_a_failing_label_and_with_low_confidence(language, chance, text):
    probabilities = frames(*"too c", {"a": 0.05}, *"t too")
    changed = with_chance_of("a", chance, probabilities, ALPHABET, language)
    labels = searched(changed, ALPHABET, language)
    assert text_of(labels) == text
    assert all(label.confidence < 0.6 for label in labels if label.text == "a")
    assert np.allclose(changed.sum(axis=1), 1)


def test_the_language_vouches_for_a_doubtful_letter_only_in_a_usual_word(language):
    doubt = {"o": 0.6, "a": 0.4}
    assert searched(frames(*"too c", doubt, "t"), ALPHABET, language)[5].support > 0.7
    assert searched(frames(*"zz z", doubt, *"zz"), ALPHABET, language)[4].support < 0.65


def test_a_letter_becomes_its_twin_where_the_language_expects_a_failed_label(language):
    def read(text):
        changed = with_chance_of_twins("a", {"z": "c"}, frames(*text), ALPHABET, language)
        changed = with_chance_of("a", 0.45, changed, ALPHABET, language)
        return text_of(searched(changed, ALPHABET, language))

    assert read("cat zt cat") == "cat cat cat"
    assert read("cat zat cat") == "cat zat cat"


def test_a_clear_stop_stays_where_the_language_expects_none(language):
    line = frames(*"cat c", {".": 0.97}, *"at cat", alphabet=ALPHABET + ".")
    assert text_of(searched(line, ALPHABET + ".", language)) == "cat c.at cat"


def test_a_space_after_a_lines_end_casts_no_doubt_on_its_last_letter(language):
    assert searched(frames(*"cat", {" ": 0.45}), ALPHABET, language)[-1].confidence == 1
    assert decode(frames(*"ca", {" ": 0.45}, "t"), ALPHABET)[-1].confidence < 0.6


@pytest.mark.parametrize(
    ("text", "code"),
    [("bus N096 left", "N096"), ("if (days[i] >", "(days[i]"), ("in I941, or 194l, 3rd", "")],
)
def test_codes_are_told_from_words_and_misread_numbers(text, code):
    assert "".join(text[place] for place in sorted(places_in_codes(text))) == code


def test_the_language_has_no_say_in_a_code(tmp_path):
    alphabet = ALPHABET + "_"
    build_ngrams(TEXT, usual_symbols(alphabet), tmp_path / "ngrams.npz")
    probabilities = frames("c", {"o": 0.6, "a": 0.4}, *"t_cat", alphabet=alphabet)
    labels = searched(probabilities, alphabet, NgramModel(tmp_path / "ngrams.npz"))
    assert text_of(labels) == "cot_cat"
