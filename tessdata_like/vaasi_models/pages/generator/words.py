"""Words of many scripts, rendered once for each typeface so that pages can be pasted together."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from random import Random

import numpy as np

from vaasi.plugin import GreyImage, read_text
from vaasi.training.fonts import X_HEIGHT, Face, FontPool
from vaasi_models.typefaces import latin_faces, pool_of, system_fonts, tamil_faces

HEIGHT = round(3.6 * X_HEIGHT)
BASELINE = round(2.3 * X_HEIGHT)
WORDS_PER_KIND = 36
TYPEWRITERS = re.compile("Courier|Typewriter|cursor|cmun.tv|Mono")
DEVANAGARI_FILES = (
    "Lohit-Devanagari*", "nakula*", "sahadeva*", "Sarai*", "Gargi*", "AnnapurnaSIL-*", "chandas*",
    "kalimati*", "samanata*", "NotoS*Devanagari-*",
)  # fmt: skip
# Script: its font files, a letter as tall as its x-height, and the range of its letters and signs.
OTHER_SCRIPTS = {
    "Bengali": ("NotoS*Bengali-*", "ব", 0x0995, 0x09CD),
    "Gurmukhi": ("NotoS*Gurmukhi-*", "ਪ", 0x0A15, 0x0A4D),
    "Gujarati": ("NotoS*Gujarati-*", "ત", 0x0A95, 0x0ACD),
    "Telugu": ("NotoS*Telugu-*", "ఎ", 0x0C15, 0x0C4D),
    "Kannada": ("NotoS*Kannada-*", "ಎ", 0x0C95, 0x0CCD),
    "Malayalam": ("NotoS*Malayalam-*", "ന", 0x0D15, 0x0D4D),
    "Sinhala": ("NotoS*Sinhala-*", "ය", 0x0D9A, 0x0DDE),
    "Thai": ("NotoS*Thai-*", "น", 0x0E01, 0x0E39),
    "Greek": ("NotoSerif-*", "κ", 0x03B1, 0x03C9),
    "Cyrillic": ("OldStandard-*", "х", 0x0430, 0x044F),
}
# Kinds of word that are made from patterns, in which # is any digit.
FORMS = {
    "number": (
        "#", "##", "##", "###", "####", "#,###", "##,###", "###,###", "#.#", "##.#", "##.##",
        "###.##", "#,###.#", "(##.#)", "-#.#", "##%", "$###", "$#,###.#", "##/##/####", "##-##",
        "-  #.##", "-    #.#", "+  ##.#",
    ),
    "digit": ("#", "#", "#", "#", "1", "0", "##", "-"),
    "figure": ("#",),
    "amount": ("##.##", "###.##", "##.##", "#,###.##"),
    "sign": ("-", "-", "—", "..", "$", "£", "%", "*", "0", "+", "{", "}"),
    "marker": ("-", "*", "#.", "#.", "##.", "(#)", "#)", "a)", "(b)", "(iv)", "A.", "#"),
    "folio": ("#", "#", "##", "##", "###", "- # -", "-#-", "- ## -", "(##)", "iv", "xii",
              "i", "ii", "I"),
    "bullet": ("•",),
}  # fmt: skip
ORNAMENTS = "❦❧☙✤✥❋❊❉❈✿❀❁✾✽✼✻✺❖◆◇✦✧★✱❂⁂✠✢✣✜❡"

TextSource = Callable[[Random], str]


def render(text: str, face: Face, tracking: float = 0) -> GreyImage:
    """Return a word's ink coverage from 0 to 255, `HEIGHT` rows high and cut to its width."""
    glyphs = face.shape(text)
    width = sum(glyph.advance + tracking for glyph in glyphs)
    word = np.zeros((HEIGHT, round(width) + 8 * X_HEIGHT), np.float32)
    pen = 4.0 * X_HEIGHT
    for glyph in glyphs:
        x, y = max(0, round(pen + glyph.left)), round(BASELINE + glyph.top)
        coverage = glyph.coverage[max(0, -y) :]
        window = word[max(y, 0) :, x:][: len(coverage), : coverage.shape[1]]
        np.maximum(window, coverage[: len(window), : window.shape[1]], out=window)
        pen += glyph.advance + (tracking if glyph.advance else 0)
    inked = np.flatnonzero(word.max(axis=0) > 0.1).tolist() or [0]
    return (word[:, inked[0] : inked[-1] + 1] * 255).astype(np.uint8)


@dataclass
class Font:
    """A typeface with words rendered in it, which are made when they are first needed."""

    face: Face
    text: TextSource
    spare: Face  # for digits and marks that the face lacks
    _rendered: dict[str, list[GreyImage]] = field(default_factory=dict)

    @property
    def is_typewriter(self) -> bool:
        return bool(TYPEWRITERS.search(self.face.family))

    def word(self, kind: str, rng: Random) -> GreyImage:
        """Return a word of a kind: plain, capitals, spaced, letter, or one of `FORMS`."""
        words = self._rendered.setdefault(kind, [])
        index = rng.randrange(WORDS_PER_KIND)
        if index < len(words):
            return words[index]
        text = self._text_of(kind, rng)
        face = self.face if self.face.characters.issuperset(text) else self.spare
        if not face.characters.issuperset(text):
            face, text = self.face, self.face.probe
        tracking = X_HEIGHT * rng.uniform(0.4, 1.1) if kind == "spaced" else 0
        words.append(render(text, face, tracking))
        return words[-1]

    def _text_of(self, kind: str, rng: Random) -> str:
        if kind in FORMS:
            form = rng.choice(FORMS[kind])
            is_tamil = "௧" in self.face.characters and rng.random() < 0.2
            digits = "௧௨௩௪௫௬௭௮௯௦" if is_tamil else "01123456789"
            return "".join(rng.choice(digits) if char == "#" else char for char in form)
        text = "".join(char for char in self.text(rng) if char in self.face.characters)
        if kind == "letter":
            return next(filter(str.isalpha, text.upper()), self.face.probe)
        is_upper = kind == "capitals" or (kind == "spaced" and rng.random() < 0.5)
        return (text.upper() if is_upper else text) or self.face.probe


class FontLibrary:
    """All the fonts that pages are set in, by script."""

    def __init__(self, data: Path) -> None:
        latin = pool_of(latin_faces(), held_out=False)
        self._spares = FontPool(face for face in latin.faces if "•" in face.characters)
        english = _words_of(data, "en_books", "en_news_ntrex", "en_tico19")
        typewriters = FontPool(face for face in latin.faces if TYPEWRITERS.search(face.family))
        tamil = pool_of(tamil_faces(data), held_out=False)
        self._scripts: dict[str, tuple[float, FontPool, TextSource]] = {
            "Latin": (30, latin, english),
            "typewriter": (10, typewriters, english),
            "Tamil": (40, tamil, _words_of(data, "ta_pm_prose", "ta_wikipedia")),
            "Devanagari": (9, _pool(DEVANAGARI_FILES, "व"), _words_of(data, "hi_stories")),
        }
        for script, (files, probe, first, last) in OTHER_SCRIPTS.items():
            letters = [chr(code) for code in range(first, last + 1)]
            self._scripts[script] = 1.1, _pool([files], probe), partial(_invented_word, letters)
        self._fonts: dict[Face, Font] = {}
        symbols = Face(system_fonts("NotoSansSymbols2-*")[0], "symbols", probe="◆")
        self.ornaments = [render(char, symbols) for char in ORNAMENTS if char in symbols.characters]

    def pick_script(self, rng: Random) -> str:
        shares = [share for share, _, _ in self._scripts.values()]
        return rng.choices(list(self._scripts), shares)[0]

    def pick(self, script: str, rng: Random) -> Font:
        _, pool, text = self._scripts[script]
        face = pool.pick(rng)
        if face not in self._fonts:
            self._fonts[face] = Font(face, text, self._spares.pick(rng))
        return self._fonts[face]


def _pool(patterns: Sequence[str], probe: str) -> FontPool:
    files = (path for pattern in patterns for path in system_fonts(pattern))
    return FontPool(Face(path, path.stem, probe) for path in files)


def _words_of(data: Path, *names: str) -> TextSource:
    texts = (read_text(data / "text" / f"{name}.txt.xz")[:300_000] for name in names)
    words = [word for text in texts for word in text.split() if len(word) < 18]
    return lambda rng: rng.choice(words)


def _invented_word(characters: list[str], rng: Random) -> str:
    """Return random syllables, which look enough like a word to find its line."""
    letters = [char for char in characters if char.isalpha()]
    signs = [char for char in characters if unicodedata.category(char).startswith("M")]
    signs += signs[-1:] * 4 + [""] * 12  # the last sign is the virama, which makes conjuncts
    return "".join(rng.choice(letters) + rng.choice(signs) for _ in range(rng.randint(2, 7)))
