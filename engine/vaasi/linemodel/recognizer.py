"""A recognizer made of a line model, for any script."""

import copy
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain, pairwise
from pathlib import Path
from statistics import median

from vaasi.glyph_arrays import GlyphArrays, box_array, split_glyphs
from vaasi.imaging.arrays import Floats
from vaasi.linemodel.ctc import Label, decode, rated_without_spaces, settle_doubts
from vaasi.linemodel.faint_labels import (
    chance_of_failure,
    discount_guesses,
    with_chance_of,
    with_chance_of_twins,
)
from vaasi.linemodel.glyph_boxes import place_glyphs
from vaasi.linemodel.hints import WithUserWords, allowed_classes, favour_allowed
from vaasi.linemodel.line_ends import hyphen_odds
from vaasi.linemodel.model import LineModel
from vaasi.linemodel.ngrams import SPACE, LanguageModel, NgramModel, follow_text
from vaasi.linemodel.rereading import averaged, is_poor
from vaasi.linemodel.tempering import Tempered
from vaasi.page import Word, WordAttributes, word_of_arrays
from vaasi.stages import COMMON_SCRIPT, Hints, Span

CLEAR_GLYPH = 0.8  # confidence
WIDE_GAP = 3.0  # bodies; no letters of one word stand so far apart

# A glyph's text, its confidence, and the frames of the labels that it was made of.
Spelled = tuple[str, float, Sequence[int]]


def _letter_by_letter(labels: str) -> Iterable[tuple[str, int]]:
    return ((label, 1) for label in labels)


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


class LineRecognizer:
    """Reads spans with a line model.

    `spell` turns one word's labels, which are in visual order, into glyphs. It yields each
    glyph's text and the number of labels that it uses up; empty text drops those labels.
    `to_visual` is its inverse, which `vaasi train` needs to make labels from text.
    `ngrams` is a file of language data, which is consulted for doubtful words.
    `faint_labels` are those that worn type often loses. The language data may restore one where
    the lines that are read together show them failing. `faint_twins` maps a letter to another that
    looks the same once it has lost such a label.
    """

    engine = "line"
    description: Path | None = None  # its script.toml, if it was made from one

    def __init__(
        self,
        name: str,
        *,
        script: str,
        language: str,
        model: Path,
        ngrams: Path | None = None,
        spell: Callable[[str], Iterable[tuple[str, int]]] = _letter_by_letter,
        to_visual: Callable[[str], str] = _composed,
        faint_labels: str = "",
        faint_twins: Mapping[str, str] | None = None,
    ) -> None:
        self.name, self.script, self.language = name, script, language
        self.to_visual, self._faint_labels = to_visual, faint_labels
        self._twins = faint_twins
        self._heeded: dict[Hints, tuple[Floats | None, LanguageModel | None]] = {}
        self.model, self._ngrams_path, self._spell = LineModel(model), ngrams, spell

    @property
    def version(self) -> str:
        return self.model.version

    def text_cost(self, text: str) -> float | None:
        """Return how unlikely some text is in the language, in nats; None without language data.

        Spaces count, so the costs of "ab cd" and "abcd" tell whether a line ends within a word.
        """
        if self._ngrams is None:
            return None
        return follow_text(self._ngrams, SPACE, self.to_visual(text))[0]

    def word_break_odds(self, before: str, after: str) -> float | None:
        """Return the log-odds that a printer broke a word between two lines, with a hyphen."""
        return hyphen_odds(self.text_cost, before, after)

    def other_readings(self, span: Span) -> list[str]:
        """Return the likeliest texts of a span that holds one word, the best first."""
        from vaasi.linemodel.n_best import n_best

        probabilities, _ = self.model.score(span.line, span.box)
        return [
            " ".join("".join(text for text, _ in self._spell(word)) for word in labels.split())
            for labels in n_best(probabilities, self.model.alphabet, self._ngrams)
        ]

    def using_model(self, model: LineModel) -> "LineRecognizer":
        """Return a copy that reads with another model of the same script."""
        other = copy.copy(self)
        other.model, other._heeded = model, {}
        return other

    @cached_property
    def _ngrams(self) -> NgramModel | None:
        return NgramModel(self._ngrams_path) if self._ngrams_path else None

    def _heed(self, hints: Hints) -> tuple[Floats | None, LanguageModel | None]:
        """Return the classes that the hints allow, and the language model that they ask for."""
        if hints not in self._heeded:
            is_narrowed = hints.whitelist or hints.blacklist
            allowed = (
                allowed_classes(self.model.alphabet, hints, self.to_visual) if is_narrowed else None
            )
            words = map(self.to_visual, hints.user_words)
            language = Tempered(self._ngrams) if self._ngrams else None
            self._heeded[hints] = (
                allowed,
                WithUserWords(language, words) if hints.user_words else language,
            )
        return self._heeded[hints]

    def recognize(self, spans: Sequence[Span]) -> list[list[Word]]:
        # Step by step, not span by span: a network's run empties the processor's caches.
        inked = [span for span in spans if span.line.ink.any()]
        for span in inked:
            span.line.strip(self.model.geometry)  # which the line keeps
        scores = [self.model.score(span.line, span.box) for span in inked]
        chances = self._chances_of_failure(inked, [each for each, _ in scores])
        labels = [
            self._decode(span, each, chances) for span, (each, _) in zip(inked, scores, strict=True)
        ]
        words = [
            self._words(span, _with_spaces_at_wide_gaps(own, span, positions))
            for span, own, (_, positions) in zip(inked, labels, scores, strict=True)
        ]
        placed = {
            span: self._place(span, own, positions)
            for span, own, (_, positions) in zip(inked, words, scores, strict=True)
            if own
        }
        return [placed.get(span, []) for span in spans]

    def _chances_of_failure(self, spans: list[Span], lines: list[Floats]) -> dict[str, float]:
        """Judge how each faint label prints. An older model's guesses are discounted instead."""
        alphabet = self.model.alphabet if lines else ""
        faint = [label for label in self._faint_labels if label in alphabet]
        ink_only = any(span.hints.ink_only for span in spans)
        if faint and not self.model.reads_ink:
            for label in faint:
                discount_guesses(lines, alphabet.index(label) + 1, 0 if ink_only else 1)
            return {}
        if not faint or not self._ngrams or ink_only:
            return dict.fromkeys(faint, 0.0)
        return {each: chance_of_failure(each, lines, alphabet, self._ngrams) for each in faint}

    def _decode(self, span: Span, scores: Floats, chances: dict[str, float]) -> list[Label]:
        alphabet, (allowed, language) = self.model.alphabet, self._heed(span.hints)
        probabilities = self._adjusted(scores, chances, allowed)
        labels = decode(probabilities, alphabet)
        is_steered = any(chances.values()) or allowed is not None  # which adds doubts of its own
        if is_poor(decode(scores, alphabet) if is_steered else labels):
            left, _, right, _ = span.box
            pixels, _ = span.line.strip(self.model.geometry).between(left, right)
            probabilities = self._adjusted(averaged(self.model, pixels, scores), chances, allowed)
            labels = decode(probabilities, alphabet)
        if language:
            labels = settle_doubts(labels, probabilities, alphabet, language)
        if any(chances.values()):  # the language cannot vouch for what it has put in itself
            labels = [e._replace(support=0.0) if e.text in chances else e for e in labels]
        if self.script == COMMON_SCRIPT:  # a sum means the same however it is spaced
            labels = rated_without_spaces(probabilities, labels, alphabet)
        return labels

    def _adjusted(
        self, probabilities: Floats, chances: dict[str, float], allowed: Floats | None
    ) -> Floats:
        """Return probabilities that allow for faint labels and for the character lists."""
        alphabet = self.model.alphabet
        if self._ngrams:
            for label, chance in chances.items():
                if chance and self._twins:
                    probabilities = with_chance_of_twins(
                        label, self._twins, probabilities, alphabet, self._ngrams
                    )
                probabilities = with_chance_of(label, chance, probabilities, alphabet, self._ngrams)
        if allowed is None:
            return probabilities
        return favour_allowed(probabilities, alphabet, allowed)

    def _words(self, span: Span, labels: list[Label]) -> list[list[Spelled]]:
        if span.hints.layout in ("word", "glyph"):
            labels = [label for label in labels if label.text != SPACE]
        if not labels:
            return []
        texts, frames, own, supports = zip(*labels, strict=True)
        confidences, words, start = list(map(max, own, supports)), [], 0
        for word in "".join(texts).split(SPACE):
            glyphs: list[Spelled] = []
            used, start = start, start + len(word) + 1
            for text, count in self._spell(word) if word else ():
                if text:
                    stop = used + count
                    glyphs.append((text, min(confidences[used:stop]), frames[used:stop]))
                used += count
            if glyphs:
                words.append(glyphs)
        return [_without_fragments(words[0])] if span.hints.layout == "glyph" and words else words

    def _place(self, span: Span, words: list[list[Spelled]], positions: Floats) -> list[Word]:
        texts, confidences, frames = zip(*chain.from_iterable(words), strict=True)
        owners = [index for index, own in enumerate(frames) for _ in own]
        shapes = [shape for word in span.words for shape in word.glyphs]
        boxes = place_glyphs(span.line, shapes, positions.take([*chain(*frames)]), owners)
        parts = split_glyphs(GlyphArrays(texts, box_array(boxes), confidences), map(len, words))
        attributes = WordAttributes(self.script, self.language)
        return [word_of_arrays(part, attributes) for part in parts]


def _with_spaces_at_wide_gaps(labels: list[Label], span: Span, positions: Floats) -> list[Label]:
    """Part the words at every wide gap, lest the figures of two cells run into one number."""
    edges = ((a.glyphs[-1].right, b.glyphs[0].left) for a, b in pairwise(span.words))
    middles = [
        (left + right) / 2 for left, right in edges if right - left > WIDE_GAP * span.line.body
    ]
    spaces = [Label(SPACE, frame) for frame in positions.searchsorted(middles).tolist()]
    return sorted([*spaces, *labels], key=lambda label: label.frame) if spaces else labels


def _without_fragments(glyphs: list[Spelled]) -> list[Spelled]:
    """Keep the surest glyph of an image that should hold one, unless it clearly holds more."""
    if median(confidence for _, confidence, _ in glyphs) >= CLEAR_GLYPH:
        return glyphs
    return [max(glyphs, key=lambda glyph: glyph[1])]
