"""Script descriptions, as `vaasi new-plugin` writes them and as they were released."""

import pytest

import devanagari
import vaasi
from vaasi.plugin import Script
from vaasi.scaffold import write_project

ZWNJ, ZWJ = "\u200c", "\u200d"
HEAD = 'format = 2\nname = "x"\nscript = "Mlym"\nlanguage = "ml"\n'


def described(code, folder):
    write_project(folder / "new", code, None)
    return Script(folder / "new/vaasi_new/script.toml")


def read_back(script, text):
    return [text for text, _ in script.order.spell(script.recognizer().to_visual(text))]


@pytest.mark.parametrize(
    ("code", "text", "syllables"),
    [
        ("Mlym", f"അവന്{ZWJ}", ["അ", "വ", "ൻ"]),
        ("Mlym", "അവൻ", ["അ", "വ", "ൻ"]),
        ("Mlym", "അവന്", ["അ", "വ", "ന്"]),
        ("Mlym", f"നേര്{ZWJ}ക്കേ", ["നേ", "ർ", "ക്കേ"]),
        ("Mlym", f"ബസ്{ZWNJ}\u200b", ["ബ", "സ്"]),
        ("Sinh", f"ශ්{ZWJ}රී", [f"ශ්{ZWJ}රී"]),
        ("Sinh", f"ප්{ZWJ}රේම", [f"ප්{ZWJ}රේ", "ම"]),
        ("Sinh", "පුස්තක", ["පු", "ස්", "ත", "ක"]),
        ("Sinh", f"ධර්{ZWJ}මෙ", ["ධ", f"ර්{ZWJ}මෙ"]),
        ("Sinh", f"බුද{ZWJ}්ධ", ["බු", f"ද{ZWJ}්ධ"]),
        ("Beng", f"হঠাত্{ZWJ}", ["হ", "ঠা", "ৎ"]),
        ("Beng", f"র{ZWJ}্যাব", [f"র{ZWJ}্যা", "ব"]),
        ("Beng", "কার্যে", ["কা", "র্যে"]),
        ("Knda", f"ಬಸ್{ZWNJ}ನ", ["ಬ", f"ಸ್{ZWNJ}", "ನ"]),
        ("Knda", f"ಬಸ್{ZWNJ}", ["ಬ", "ಸ್"]),
        ("Knda", "ಬಸ್ನ", ["ಬ", "ಸ್ನ"]),
    ],
)
def test_joiners_are_kept_respelt_or_dropped_as_described(tmp_path, code, text, syllables):
    assert read_back(described(code, tmp_path), text) == syllables


def test_a_leading_sign_goes_before_all_that_a_joiner_links(tmp_path):
    order = described("Sinh", tmp_path).order
    assert order.to_visual(f"ක්{ZWJ}රෙ")[0] == order.to_visual("ක්රෙ")[2] == "ෙ"


def test_bengali_has_the_full_stop_of_another_block(tmp_path):
    assert "।" in described("Beng", tmp_path).marks


def test_a_non_joiner_that_is_kept_ends_its_syllable(tmp_path):
    path = tmp_path / "script.toml"
    path.write_text(HEAD + 'letters = "സകെ്"\nconjuncts = "half"\njoiners = ["◌്\\u200C"]', "utf-8")
    assert read_back(Script(path), f"സ്{ZWNJ}കെസ്കെ") == [f"സ്{ZWNJ}", "കെ", "സ്കെ"]


def test_a_description_of_format_1_keeps_its_labels_and_drops_joiners():
    path = devanagari.PLUGIN.with_name("script.toml")
    assert path.read_text("utf-8").startswith("format = 1")
    to_visual = Script(path).recognizer().to_visual
    assert to_visual("र्क्षि") == "ि\U000f0915ष\U00100000"
    assert to_visual(f"क्{ZWJ}ष") == to_visual("क्ष")


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ('letters = "ابت"', "from right to left"),
        ('letters = "ക്"\njoiners = ["ZWJ"]', "the virama with"),
        ('letters = "ab"\njoiners = ["\\u200D"]', "the virama with"),
        ('letters = "ab"\nnormalize = {"" = "a"}', "empty spelling"),
        ('letters = "ab"\nfont = "lost.ttf"', "there is no file .*lost.ttf"),
        ('letters = "ab"\nsecond_script = {script = "Latn"}', "must have script, language"),
        ('letters = "ab"\nnormalize = {"a" = "aa"}', "would itself be changed"),
    ],
)
def test_a_description_that_cannot_work_is_refused(tmp_path, settings, cause):
    (tmp_path / "script.toml").write_text(HEAD + settings, "utf-8")
    with pytest.raises(vaasi.InputError, match=rf"script\.toml: .*{cause}"):
        Script(tmp_path / "script.toml")


@pytest.mark.parametrize("code", ["Arab", "hebr", "Thaa"])
def test_no_project_is_started_for_a_right_to_left_script(tmp_path, code):
    with pytest.raises(vaasi.UsageError, match="from right to left"):
        described(code, tmp_path)
    assert not any(tmp_path.iterdir())
