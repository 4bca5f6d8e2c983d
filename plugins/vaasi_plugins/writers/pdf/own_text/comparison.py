"""Compare the text that a PDF's page holds with what was read from its picture."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress

from rapidfuzz import fuzz

from vaasi import Line, Page, Word
from vaasi_plugins.writers.pdf.own_text.content import UNSEEN
from vaasi_plugins.writers.pdf.own_text.encodings import (
    WESTERN,
    alphabets_of,
    is_foreign,
    is_in_upper_half,
    is_in_visual_order,
    may_be_codes,
)

MIN_CONFIDENCE = 0.8  # a less sure word is no evidence against the page's own text
MAX_MISSING = 1 / 3  # of a script's sure letters; more is not explained by our own mistakes
MIN_EVIDENCE = 16  # letters; fewer may be a logo or a page number
MIN_LAYER = 0.3  # of what was read; less is a stamp or a heading, and no text layer
MIN_LIKENESS = 75  # percent, for two stretches to be the same text but for our mistakes
MAX_CODES = 3  # of a legacy font, for each letter that they draw
MAX_MISREAD = 2  # letters that we read, for each that no model knows
ACCENTS = re.compile("[\u0300-\u036f]")


def _letters(text: str) -> str:
    """Keep letters, marks and digits, in a form that ignores case, accents and ligatures."""
    folded = ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold()
    return "".join(char for char in folded if unicodedata.category(char)[0] in "LMN")


def _length(words: Iterable[Word]) -> int:
    return sum(len(word.text) for word in words)


def _size(words: Iterable[str]) -> int:
    return sum(map(len, words))


def _is_sure(word: Word) -> bool:
    return word.confidence >= MIN_CONFIDENCE


def _nearly_holds(whole: str, part: str) -> bool:
    likeness = fuzz.partial_ratio if len(part) <= len(whole) else fuzz.ratio
    return bool(part) and likeness(part, whole, score_cutoff=MIN_LIKENESS) > 0


class Comparison:
    """How far a search of a page's own text finds the words that were read, and the reverse."""

    def __init__(self, existing: str, page: Page) -> None:
        self._lines, self._words = page.lines, page.words
        # White space is left out, as extractors and printers break words in different places.
        self._text, self._existing = existing, _letters(existing)
        read = _letters("".join(word.text for word in self._words))
        self._seen = read + _letters("".join(each.text for each in page.omissions))
        self._alphabets = alphabets_of("".join(w.text for w in self._words if _is_sure(w)))
        self._held = len("".join(existing.split()))
        # Legacy fonts put letters on the codes of signs, so a run of signs counts too.
        self._unexplained = sum(
            len(word) for word in existing.split() if (_letters(word) or "\0") not in read
        )
        self._missing = [word for word in self._words if not self._is_found(word)]

    def _is_found(self, word: Word) -> bool:
        return any(_letters(text) in self._existing for text in {word.text, word.printed} if text)

    @property
    def lacks_sure_words(self) -> bool:
        """Scripts are judged apart, since a legacy font spoils one and leaves the English."""
        sure, missing = Counter[str](), Counter[str]()
        for letters, words in ((sure, self._words), (missing, self._missing)):
            for word in words:
                letters[word.script] += len(word.text) * _is_sure(word)
        enough = min(MIN_EVIDENCE, _length(self._words) / 2)
        return any(n >= enough and n > MAX_MISSING * sure[script] for script, n in missing.items())

    @property
    def is_wrong(self) -> bool:
        """The page holds other text in place of words that it surely shows."""
        is_mostly_unexplained = self._unexplained >= max(MIN_EVIDENCE, self._held / 2)
        return self.lacks_sure_words and (
            is_mostly_unexplained or self._unexplained > MIN_LAYER * _length(self._missing)
        )

    @property
    def differs(self) -> bool:
        """The page's text is not what was read, whichever of them is wrong."""
        is_mostly_missing = _length(self._missing) > (1 - MAX_MISSING) * _length(self._words)
        return is_mostly_missing or self.lacks_sure_words

    @property
    def is_partial(self) -> bool:
        """The page's text is right as far as it goes, but it is no whole text layer."""
        is_scant = self._held < MIN_LAYER * _length(self._words)
        return is_scant or (self.lacks_sure_words and not self.is_wrong)

    def wrong_groups(self, texts: Mapping[bytes, str]) -> frozenset[bytes]:
        """Return the groups of a wrong page's text that are shown to be at fault."""
        sizes = {group: self._legacy_size(text) for group, text in texts.items()}
        # Far more drawn text than was read in its place is text that we failed to read.
        if sum(sizes.values()) - sizes.get(UNSEEN, 0) > MAX_CODES * _length(self._missing):
            sizes = {UNSEEN: sizes.get(UNSEEN, 0)}
        if UNSEEN in texts and not is_foreign(texts[UNSEEN], self._alphabets):
            sizes[UNSEEN] = max(1, _size(texts[UNSEEN].split()))  # an earlier, poorer reading
        wrong = frozenset(group for group, size in sizes.items() if size)
        is_enough = sum(sizes.values()) > MIN_LAYER * _length(self._missing)
        return wrong if is_enough or len(wrong) == len(texts) else frozenset()

    def _legacy_size(self, text: str) -> int:
        """Count the codes in one font's text, or return 0 unless it is in a legacy encoding."""
        if is_foreign(text, self._alphabets, WESTERN):
            return 0
        words = list(filter(may_be_codes, text.split()))
        if is_in_visual_order(text):
            return _size(words)
        unread = [word for word in words if not _nearly_holds(self._seen, _letters(word))]
        is_bilingual = _size(filter(is_in_upper_half, unread)) >= MIN_EVIDENCE
        return _size(unread) if is_bilingual or _size(unread) > _size(words) / 2 else 0

    def is_within_our_lines(self, text: str) -> bool:
        """Tell whether a font's text was read to the letter, and some of it among other scripts.

        It can then be set again in its place in those lines, and no character changes.
        """
        words = unicodedata.normalize("NFC", text).split()
        read = "".join(word.text for word in self._words)
        is_read = Counter("".join(words)) <= Counter(read) and all(word in read for word in words)
        mixed = (line for line in self._lines if alphabets_of(line.text))
        return is_read and any(word.text in words for line in mixed for word in line.words)

    def lines_lacking(self, replaced: str = "") -> list[Line]:
        """Return the lines, or the parts of them, that the page's text leaves out.

        `replaced` is more text that the page has had until now.
        """
        old = set(map(_letters, replaced.split()))

        def was_replaced(word: Word) -> bool:
            return bool(old) and (bool(alphabets_of(word.text)) or _letters(word.text) in old)

        lacking = list(self._words_lacking(was_replaced))
        misread = self._misread_scripts([word for words in lacking for word in words])
        wanted = (
            tuple(word for word in words if word.script not in misread or was_replaced(word))
            for words in lacking
        )
        pairs = zip(self._lines, wanted, strict=True)
        return [replace(line, words=words) for line, words in pairs if words]

    def _words_lacking(self, was_replaced: Callable[[Word], bool]) -> Iterator[list[Word]]:
        is_held = [_nearly_holds(self._existing, _letters(line.text)) for line in self._lines]
        # The page's words that no whole line accounts for. Each can stand for one of ours.
        spare = Counter(filter(None, map(_letters, self._text.split())))
        for line in compress(self._lines, is_held):
            spare.subtract(_letters(word.text) for word in line.words)

        def is_lacking(word: Word, is_line_held: bool) -> bool:
            if is_line_held:  # then a word that differs is mostly our mistake
                return was_replaced(word) and not self._is_found(word)
            spare[letters := _letters(word.text)] -= 1
            return spare[letters] < 0

        for line, held in zip(self._lines, is_held, strict=True):
            yield [word for word in line.words if is_lacking(word, held)]

    def _misread_scripts(self, lacking: Sequence[Word]) -> set[str]:
        """Name the scripts in which we may have misread letters that no model knows.

        Such words would lie on the right ones, and an extractor would shuffle the two.
        """
        if not is_foreign(self._text, self._alphabets):
            return set()
        sizes = Counter[str]()
        for word in lacking:
            sizes[word.script] += len(word.text)
        return {script for script, size in sizes.items() if size <= MAX_MISREAD * self._unexplained}
