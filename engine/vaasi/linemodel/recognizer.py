"""A recognizer made of a line model, for any script."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from pathlib import Path

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.decoding import Label, decode
from vaasi.linemodel.model import LineModel
from vaasi.linemodel.ngrams import NgramModel
from vaasi.linemodel.placing import place_glyphs
from vaasi.page import Glyph, Word
from vaasi.stages import Span

Spelled = tuple[str, Sequence[Label]]  # a glyph's text, and the labels that it was made of


def _letter_by_letter(labels: str) -> Iterable[tuple[str, int]]:
    return ((label, 1) for label in labels)


class LineRecognizer:
    """Reads spans with a line model.

    `spell` turns one word's labels, which are in visual order, into glyphs. It yields each
    glyph's text and the number of labels that it uses up; empty text drops those labels.
    `ngrams` is a file of language data, which is consulted for doubtful words.
    """

    engine = "line"

    def __init__(
        self,
        name: str,
        *,
        script: str,
        language: str,
        model: Path,
        ngrams: Path | None = None,
        spell: Callable[[str], Iterable[tuple[str, int]]] = _letter_by_letter,
    ) -> None:
        self.name, self.script, self.language = name, script, language
        self._model, self._ngrams_path, self._spell = LineModel(model), ngrams, spell

    @cached_property
    def _ngrams(self) -> NgramModel | None:
        return NgramModel(self._ngrams_path) if self._ngrams_path else None

    def recognize(self, spans: Sequence[Span]) -> list[list[Word]]:
        return [self._read(span) for span in spans]

    def _read(self, span: Span) -> list[Word]:
        chances, positions = self._model.score(span.line, span.box)
        labels = decode(chances, self._model.alphabet, self._ngrams)
        if span.layout in ("word", "glyph"):
            labels = [label for label in labels if label.text != " "]
        groups = groupby(labels, lambda label: label.text == " ")
        spelled = (list(self._glyphs(list(group))) for is_space, group in groups if not is_space)
        words = list(filter(None, spelled))
        if span.layout == "glyph" and words:
            surest = max(words[0], key=lambda glyph: _confidence(glyph[1]))
            words = [[surest]]
        return self._place(span, words, positions) if words else []

    def _glyphs(self, labels: list[Label]) -> Iterator[Spelled]:
        used = 0
        for text, count in self._spell("".join(label.text for label in labels)):
            if text:
                yield text, labels[used : used + count]
            used += count

    def _place(self, span: Span, words: list[list[Spelled]], positions: Floats) -> list[Word]:
        glyphs = [glyph for word in words for glyph in word]
        owners = [index for index, (_, labels) in enumerate(glyphs) for _ in labels]
        frames = np.array([label.frame for _, labels in glyphs for label in labels])
        shapes = [shape for word in span.words for shape in word.glyphs]
        boxes = iter(place_glyphs(span.line, shapes, positions[frames], owners))
        return [
            Word(
                tuple(Glyph(text, next(boxes), _confidence(labels)) for text, labels in word),
                script=self.script,
                language=self.language,
            )
            for word in words
        ]


def _confidence(labels: Sequence[Label]) -> float:
    return min(label.confidence for label in labels)
