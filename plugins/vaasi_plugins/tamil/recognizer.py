"""The Tamil line recognizer, and the choice between digits and letters of the same shape."""

import re
import string
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from vaasi import Word
from vaasi.plugin import LineRecognizer, Span
from vaasi_models import FOLDER
from vaasi_plugins.tamil.line_ends import unmarked_break_odds
from vaasi_plugins.tamil.proofreading import ProofreadingAids
from vaasi_plugins.tamil.spelling import PULLI, to_visual
from vaasi_plugins.tamil.syllables import spell

SURE = 0.98  # the network is so sure only in a face whose digits differ from its letters
_AS_LETTERS = str.maketrans("௧௨௭௮", "கஉஎஅ")
_SHORT_WORD = re.compile("[௨௮]௧")  # உக and அக
_INITIAL = re.compile(r"[௧௨௭௮]\.")
_TAMIL_WORD = re.compile("[அ-ஹ]")
_LATIN_LETTER = re.compile("[A-Za-z]")
_COUNTING = re.compile("ஆ?ம்|ஆ?வது|இ?ல்|முதல்|வரை")


class TamilRecognizer(LineRecognizer, ProofreadingAids):
    """Reads Tamil, with the Latin letters that stand among it."""

    def __init__(self) -> None:
        model, ngrams = FOLDER / "tamil" / "model.onnx", FOLDER / "tamil" / "ngrams.npz"
        super().__init__(
            "tam",
            script="Taml",
            language="ta",
            model=model,
            ngrams=ngrams,
            spell=spell,
            to_visual=to_visual,
            faint_labels=PULLI,
            faint_twins={"ா": "ர"},  # ர has no tail under a pulli
        )

    @property
    def other_scripts(self) -> tuple[str, ...]:
        """Latin, unless the model is one that a user trained without its letters."""
        return ("Latn",) if set(string.ascii_letters) <= set(self.model.alphabet) else ()

    def word_break_odds(self, before: str, after: str) -> float | None:
        if before.endswith("-"):
            return super().word_break_odds(before, after)
        return unmarked_break_odds(self.text_cost, before, after)

    def recognize(self, spans: Sequence[Span]) -> list[list[Word]]:
        readings = super().recognize(spans)
        return [list(map(_with_own_script, prefer_letters(words))) for words in readings]


def _with_own_script(word: Word) -> Word:
    is_latin = _LATIN_LETTER.search(word.text) and not _TAMIL_WORD.search(word.text)
    return replace(word, script="Latn", language="en") if is_latin else word


def prefer_letters(words: list[Word]) -> list[Word]:
    """Read doubtful digits as the letters of the same outline where they make a word or initial."""
    settled = list(words)
    for index, (word, following) in enumerate(pairwise(words)):
        if word.confidence >= SURE or not _TAMIL_WORD.match(following.text):
            continue
        is_word = _SHORT_WORD.fullmatch(word.text) and not _COUNTING.fullmatch(following.text)
        # At the head of a line, "௧." more likely numbers a paragraph.
        if is_word or (index and _INITIAL.fullmatch(word.text)):
            glyphs = (replace(g, text=g.text.translate(_AS_LETTERS)) for g in word.glyphs)
            settled[index] = replace(word, glyphs=tuple(glyphs))
    return settled
