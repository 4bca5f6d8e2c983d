"""Assemble the classified top, bottom, side and centre parts of Hindi into syllables."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from vaasi_plugins.glyph_engines.alphabets import (
    ABOVE,
    BOTTOM_SIGNS,
    HINDI_VOWELS,
    JOINER,
    SIDE_BAR,
)
from vaasi_plugins.glyph_engines.reading import ClassifiedGlyph

REPH = "र्"
NASALS = "ंँ"
ON_A_BAR = {"": "ा", "े": "ो", "ै": "ौ", "ॅ": "ॉ", "ी": "ी"}
# Where a sign meets the headline, as a share of its width.
FEET = {"ि": 0.1, "ी": 0.9, "े": 0.9, "ै": 0.9, REPH: 0.25, "ं": 0.5, "ँ": 0.5, "ॅ": 0.5}
VOWELS = {"अा": "आ", "अो": "ओ", "अौ": "औ", "अॉ": "ऑ", "एे": "ऐ", "र्इ": "ई"}


@dataclass
class _Syllable:
    readings: list[ClassifiedGlyph] = field(default_factory=list)
    letters: str = ""
    has_left_bar: bool = False
    has_right_bar: bool = False
    tops: str = ""

    @property
    def is_open(self) -> bool:
        return not self.letters or self.letters.endswith(JOINER)

    @property
    def text(self) -> str:
        if not self.letters:
            return "।" if self.has_right_bar else ""
        letters, tops = self.letters.replace(JOINER, ""), self.tops
        if letters[-1] not in BOTTOM_SIGNS:
            sign = next((sign for sign in "ीैेॅ" if sign in tops), "")
            letters += "ि" if self.has_left_bar else ON_A_BAR[sign] if self.has_right_bar else sign
        # The hook of ई is cut off like a reph.
        text = REPH * (REPH in tops and letters[0] not in set(HINDI_VOWELS) - {"इ"}) + letters
        return VOWELS.get(text, text) + next((nasal for nasal in NASALS if nasal in tops), "")


def hindi_syllables(
    readings: Sequence[ClassifiedGlyph],
) -> list[tuple[str, Sequence[ClassifiedGlyph]]]:
    hanging = [each for each in readings if not each.label.startswith(ABOVE)]
    tops: dict[int, list[ClassifiedGlyph]] = {}
    for sign in readings:
        if sign.label.startswith(ABOVE) and hanging:
            tops.setdefault(_base_of(sign, hanging), []).append(sign)
    syllables: list[_Syllable] = []
    for index, reading in enumerate(hanging):
        above, is_bar = (
            "".join(each.label for each in tops.get(index, [])),
            reading.label == SIDE_BAR,
        )
        is_left_bar = is_bar and "ि" in above and index < len(hanging) - 1
        above = above if is_left_bar else above.replace("ि", "ी")  # the two arches look alike
        closes = is_bar and not is_left_bar and syllables and not syllables[-1].has_right_bar
        if not closes and (is_bar or not syllables or not syllables[-1].is_open):
            syllables.append(_Syllable())
        last = syllables[-1]
        if is_left_bar:
            last.has_left_bar = True
        elif is_bar and last.letters.endswith(JOINER):  # a half form and its bar are the letter
            last.letters = last.letters[:-2]
        elif is_bar:
            last.has_right_bar = True
        else:
            last.letters += reading.label
        last.tops += above
        last.readings += [reading, *tops.get(index, [])]
    return [(syllable.text, syllable.readings) for syllable in syllables]


def _base_of(sign: ClassifiedGlyph, hanging: Sequence[ClassifiedGlyph]) -> int:
    """Return the glyph on which a sign stands. An arch or a flag has its foot at one end."""
    label = sign.label.removeprefix(ABOVE)
    foot = sign.box.left + FEET.get(label, 0.6) * sign.box.width
    bars = [index for index, each in enumerate(hanging) if each.label == SIDE_BAR]
    candidates = bars if bars and ("ि" in label or "ी" in label) else range(len(hanging))
    return min(
        candidates, key=lambda i: max(hanging[i].box.left - foot, foot - hanging[i].box.right)
    )
