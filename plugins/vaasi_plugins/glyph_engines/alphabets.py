"""What each engine reads. A *label* is the text of one glyph, in the order of print."""

import string
import unicodedata
from dataclasses import dataclass, replace

from vaasi_plugins.glyph_engines.crops import Part

TAMIL_VOWELS = "அஆஇஈஉஊஎஏஐஒஓஔ"
TAMIL_CONSONANTS = "கஙசஞடணதநபமயரலவழளறன"
GRANTHA = (*"ஜஷஸஹ", "க்ஷ")
JOINED_SIGNS = "்ிீுூ"  # they stand on their consonant, or change its shape
TAMIL_NUMERALS = "௦௧௨௩௪௫௬௭௮௯௰௱௲"
OPERATORS = "+−×/"
MARKS = ".,;:!?-()"

HINDI_CONSONANTS = "कखगघङचछजझञटठडढणतथदधनपफबभमयरलवशषसह"
HINDI_VOWELS = "अइउऊऋए"  # the others are these with signs
CONJUNCTS = ("क्ष", "त्र", "ज्ञ", "श्र", "प्र", "क्र", "ग्र", "द्र", "ब्र", "द्ध", "द्व", "द्य", "त्त", "ड़", "ढ़")
HALF_FORMS = "कखगचजणतथधनपबभमलवशषस"
BOTTOM_SIGNS = "ुूृ्"
TOP_SIGNS = ("ि", "ी", "े", "ै", "ं", "ँ", "ॅ", "ें", "ैं", "ीं", "र्", "र्ी", "र्े")
SYLLABLE_VOWELS = "अआइईउऊऋएऐओऔ"
SYLLABLE_SIGNS = "ािीुूृेैोौं"
SIDE_BAR = "ा"
JOINER = "\u200d"  # after a virama it asks for a half form
REJECTED = "\ufffd"  # stands for a glyph that fits no rule or signature
ABOVE = "◌"  # begins the label of a sign above the headline


@dataclass(frozen=True)
class Alphabet:
    """The glyphs that an engine learns from a font, and the smallest size it learns them at."""

    characters: str  # each one glyph
    tamil: bool = False
    hindi: bool = False  # in parts, without the headline
    hindi_syllables: bool = False  # whole
    probes: str = "பxन"  # the first that a font has is one x-height tall
    smallest: float = 11.0  # pixels to an x-height


_TAMIL = Alphabet(string.digits + MARKS + "‘’", tamil=True)
ALPHABETS = {
    "svm": _TAMIL,
    "mlp": _TAMIL,
    "rules": _TAMIL,
    "subspace": Alphabet(string.digits + string.ascii_letters + MARKS + "‘’", tamil=True),
    "som": Alphabet(string.digits + TAMIL_NUMERALS + OPERATORS + "÷=.,()", probes="0௧", smallest=8),
    "runs": Alphabet(string.digits + OPERATORS + "÷=.()", probes="0", smallest=16),
    "routed": Alphabet(
        string.digits + string.ascii_letters + MARKS + "‘’", hindi=True, probes="xन"
    ),
}
PUBLISHED_ALPHABETS = ALPHABETS | {
    "som": replace(ALPHABETS["som"], characters=string.digits + TAMIL_NUMERALS[:10]),
    "runs": replace(ALPHABETS["runs"], characters=string.digits + OPERATORS),
    "routed": Alphabet(string.ascii_letters, hindi_syllables=True, probes="xन"),
}


def alphabet_of(engine: str, published: bool) -> Alphabet:
    return (PUBLISHED_ALPHABETS if published else ALPHABETS)[engine]


def script_of(label: str) -> str:
    """Return the ISO 15924 code of a label's letters, or "" for figures and marks."""
    if label in set(TAMIL_NUMERALS):
        return ""
    name = unicodedata.name(label.removeprefix(ABOVE)[0], "").partition(" ")[0]
    return {"TAMIL": "Taml", "LATIN": "Latn", "DEVANAGARI": "Deva"}.get(name, "")


def part_of(label: str) -> Part:
    if label.startswith(ABOVE):
        return Part.ABOVE
    return Part.HANGING if script_of(label) == "Deva" else Part.WHOLE
