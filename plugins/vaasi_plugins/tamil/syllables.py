"""From the shapes of a word, left to right, to its syllables in Unicode."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from vaasi_plugins.tamil.spelling import (
    CONSONANTS,
    LEADING_SIGNS,
    LETTERS,
    NUMERALS,
    PULLI,
    VOWEL_SIGNS,
)

_TRAILING_SIGNS = "ாிீுூ" + PULLI
_BARE_LLA = f"ள(?![{_TRAILING_SIGNS}])"  # with a sign of its own it is a letter, not half of ௌ
_SYLLABLE = re.compile(
    f"""(?P<sri>[ஸஶ]்ரீ) | (?P<au>ஒ{_BARE_LLA})
    | (?P<k>க்(?=[{LEADING_SIGNS}]?ஷ))?
      (?: ெ(?P<au_base>[{CONSONANTS}]){_BARE_LLA}
        | (?P<o>[ெே])(?P<o_base>[{CONSONANTS}])ா
        | (?P<leading>[{LEADING_SIGNS}])(?P<base>[{CONSONANTS}])
        | (?P<plain>[{CONSONANTS}][{_TRAILING_SIGNS}]?) )
    | (?P<stray_aa>ா) | (?P<stray>[{VOWEL_SIGNS}{PULLI}]) | .""",
    re.VERBOSE,
)
# ர loses its tail before these signs, and ா can take none of them.
_TAILLESS_RA = re.compile(f"ா(?=[ிீ{PULLI}])|(?<=[{LEADING_SIGNS}])ா")

_LETTER_LIKE = {"௧": "க", "௨": "உ", "௩": "ங", "௪": "ச", "௫": "ரு", "௬": "சு", "௭": "எ"}
_LETTER_LIKE |= {"௮": "அ", "௯": "கூ", "௰": "ய", "௱": "ள", "௲": "சூ", "௦": "ம"}
_DIGIT_LIKE = {letter: digit for digit, letter in _LETTER_LIKE.items() if digit != "௦"}
_SAME_OUTLINE = "௧௨௭௮"
_RUN = re.compile(f"[{LETTERS}{NUMERALS}]+")
_NUMERAL = re.compile(f"[{NUMERALS}]")
_COUNTED = re.compile(f"([{NUMERALS}]+)(?:ஆ?ம்|ஆ?வது|இ?ல்)")


def spell(shapes: str) -> Iterator[tuple[str, int]]:
    """Yield each syllable in NFC with the number of its shapes. Stray signs come out empty."""
    shapes, position = _TAILLESS_RA.sub("ர", shapes), 0
    for run in _RUN.finditer(shapes):
        yield from ((mark, 1) for mark in shapes[position : run.start()])
        yield from _spell_run(run.group())
        position = run.end()
    yield from ((mark, 1) for mark in shapes[position:])


def _spell_run(shapes: str) -> list[tuple[str, int]]:
    """Spell a run of Tamil shapes as a number or as a word, never as a mixture."""
    syllables = [_syllable(match[0]) for match in _SYLLABLE.finditer(shapes)]
    if not _NUMERAL.search(shapes):
        return syllables
    if all(text in _DIGIT_LIKE or text in set(NUMERALS) for text, _ in syllables):
        return [(_DIGIT_LIKE.get(text, text), count) for text, count in syllables]
    if (counted := _COUNTED.fullmatch(shapes)) and counted[1] not in _SAME_OUTLINE:
        return syllables
    letters = [_LETTER_LIKE.get(shape, shape) for shape in shapes]
    counts = [int(i == 0) for letter in letters for i in range(len(letter))]
    matches = _SYLLABLE.finditer("".join(letters))
    return [(_logical(match), sum(counts[match.start() : match.end()])) for match in matches]


@cache
def _syllable(shapes: str) -> tuple[str, int]:
    return _logical(next(_SYLLABLE.finditer(shapes))), len(shapes)


def _logical(match: re.Match[str]) -> str:
    parts = match.groupdict("")
    match match.lastgroup:
        case "sri":
            return "ஸ்ரீ"
        case "au":
            return "ஔ"
        case "au_base":
            return parts["k"] + parts["au_base"] + "ௌ"
        case "o_base":
            return unicodedata.normalize("NFC", parts["k"] + parts["o_base"] + parts["o"] + "ா")
        case "base":
            return parts["k"] + parts["base"] + parts["leading"]
        case "stray_aa":
            return "ர"
        case "stray":
            return ""
    return match.group()
