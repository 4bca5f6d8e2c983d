"""Compare the text that a PDF's page holds with what was read from its picture."""

import unicodedata
from collections import Counter
from collections.abc import Iterable

from vaasi import Line, Page, Word

MIN_CONFIDENCE = 0.8  # a less sure word is no evidence against the page's own text
MAX_MISSING = 1 / 3  # of a script's sure letters; more is not explained by our own mistakes
MIN_EVIDENCE = 16  # letters; fewer may be a logo or a page number
MIN_LAYER = 0.3  # of what was read; less is a stamp or a heading, and no text layer
MIN_FOUND = 0.8  # of a line, for it to be there already


def _letters(text: str) -> str:
    """Keep letters, marks and digits, in a form that ignores case and ligatures."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return "".join(char for char in folded if unicodedata.category(char)[0] in "LMN")


def _length(words: Iterable[Word]) -> int:
    return sum(len(word.text) for word in words)


class Comparison:
    """How far a search of a page's own text finds the words that were read, and the reverse."""

    def __init__(self, existing: str, page: Page) -> None:
        self._lines, self._words = page.lines, page.words
        # White space is left out, as extractors and printers break words in different places.
        self._existing = _letters(existing)
        read = _letters("".join(word.text for word in self._words))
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
                letters[word.script] += len(word.text) * (word.confidence >= MIN_CONFIDENCE)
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
        return self.is_wrong or _length(self._missing) > (1 - MAX_MISSING) * _length(self._words)

    def lines_to_add(self) -> list[Line]:
        """Return the lines that the page's text leaves out, unless it is a whole text layer."""
        is_scant = self._held < MIN_LAYER * _length(self._words)
        if not (is_scant or (self.lacks_sure_words and not self.is_wrong)):
            return []
        return [
            line
            for line in self._lines
            if _length(filter(self._is_found, line.words)) < MIN_FOUND * _length(line.words)
            or not _letters(line.text)
        ]
