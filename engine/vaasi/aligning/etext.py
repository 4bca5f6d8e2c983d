"""Load an e-text as a sequence of letters, indexed for approximate search."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from lxml import etree, html

from vaasi.errors import InputError
from vaasi.formats.text_files import read_text
from vaasi.util.text import split_letters, without_joiners

SEED = 4  # letters that must match exactly for a place to be tried
MAX_PLACES = 200  # a commoner seed says nothing
BAND = 8  # letters by which the seeds of one line may drift
CANDIDATES = 4
SPACE, BROKEN = " ", "-"  # before a letter: a space; or a hyphen at the e-text's own line end

_PLAIN = str.maketrans("‘’“”–—−‐", "''\"\"----")
_MARKUP = re.compile(r"_|'{2,}|\{\{[^{}]*\}\}|\[\[(?:[^\[\]|]*\|)?|\]\]|</?[A-Za-z][^<>]*>|\u00ad")
_WORD_BREAK = re.compile(r"(?<=\S)-[^\S\n]*\n[^\S\n]*(?=\w)")
_LIGATURES = re.compile("[\ufb00-\ufb06]")


def fold_letter(letter: str) -> str:
    """Take out what transcribers differ on: case, and styles of quotes and dashes."""
    return letter.translate(_PLAIN).lower()


class EText:
    """An e-text's letters, apart from the spaces and line breaks that a print need not share."""

    def __init__(self, path: Path) -> None:
        self.letters: list[str] = []
        self.before: list[str] = []  # for each letter: SPACE, BROKEN or nothing
        for word in _WORD_BREAK.sub("\0", _plain_text(path)).split():
            for number, part in enumerate(word.split("\0")):
                letters = split_letters(part)
                self.letters += letters
                self.before += [BROKEN if number else SPACE, *[""] * len(letters)][: len(letters)]
        if not self.letters:
            raise InputError(f"{path}: it holds no text")
        self.keys = list(map(fold_letter, self.letters))
        self._places: dict[str, list[int]] = defaultdict(list)
        for place, seed in enumerate(_seeds(self.keys)):
            self._places[seed].append(place)

    def likely_starts(self, keys: Sequence[str]) -> list[int]:
        """Return the places at which a line may begin, roughly, the likeliest first."""
        votes: Counter[int] = Counter()
        for offset, seed in enumerate(_seeds(keys)):
            if len(places := self._places.get(seed, [])) <= MAX_PLACES:
                votes.update((place - offset) // BAND for place in places)
        return [band * BAND + BAND // 2 for band, _ in votes.most_common(CANDIDATES)]


def _seeds(keys: Sequence[str]) -> list[str]:
    return ["".join(keys[start : start + SEED]) for start in range(len(keys) - SEED + 1)]


def _plain_text(path: Path) -> str:
    text = "\n".join(read_text(path).splitlines())
    if re.match(r"(?is)\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body)", text):
        page = html.document_fromstring(text.encode(), html.HTMLParser(encoding="utf-8"))
        for element in page.iter("br", "p", "div", "li", "td", "h1", "h2", "h3", "h4", "h5", "h6"):
            element.text, element.tail = f"\n{element.text or ''}", f"\n{element.tail or ''}"
        etree.strip_elements(page, "head", "script", "style", with_tail=False)
        text = "".join(map(str, page.itertext()))
    text = _LIGATURES.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = _MARKUP.sub("", without_joiners(text)).replace("--", "—")
    return unicodedata.normalize("NFC", text)
