"""The Tamil alphabet, its rule of form, and the order in which its shapes are printed."""

import re
import unicodedata

VOWELS = "அஆஇஈஉஊஎஏஐஒஓஔ"
CONSONANTS = "கஙசஞடணதநபமயரலவழளறனஜஶஷஸஹ"
VOWEL_SIGNS = "ாிீுூெேைொோௌ"
LEADING_SIGNS = "ெேை"  # printed before their consonant
PULLI = "்"
AYTHAM = "ஃ"
NUMERALS = "௦௧௨௩௪௫௬௭௮௯௰௱௲"
SIGNS = "௳௴௵௹௺"
LETTERS = VOWELS + CONSONANTS + VOWEL_SIGNS + PULLI + AYTHAM

_AU_MARK = "\u0bd7"
_SIGN_AFTER = re.compile(f"([{CONSONANTS}])([{LEADING_SIGNS}])")
_WELL_FORMED = re.compile(f"(?:[{CONSONANTS}][{VOWEL_SIGNS}{PULLI}]?|[^{VOWEL_SIGNS}{PULLI}])*")


def is_well_formed(text: str) -> bool:
    """Tell whether every vowel sign and pulli follows a consonant of its own."""
    return _AU_MARK not in text and _WELL_FORMED.fullmatch(text) is not None


def to_visual(text: str) -> str:
    """Return a text's shapes from left to right. The second half of ஔ and ௌ is a ள in print."""
    shapes = unicodedata.normalize("NFD", text).replace(_AU_MARK, "ள")
    return _SIGN_AFTER.sub(r"\2\1", shapes)
