"""Draw small pages of text in which some words are bold or italic, and degrade them."""

import math
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from vaasi import Box
from vaasi.imaging.arrays import Floats, GreyImage
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import X_HEIGHT, Face, Run
from vaasi.training.print_effects import simulate_scan, smooth_noise, spread_ink
from vaasi.training.typeset import BASELINE, Spacing, typeset
from vaasi_models.emphasis.families import (
    PLAIN,
    Family,
    Style,
    latin_families,
    measure,
    noto_families,
    sheared,
    tamil_families,
)
from vaasi_models.emphasis.inputs import PrintedWord
from vaasi_models.scripts.other_scripts import DEVANAGARI, SISTER_BLOCKS
from vaasi_models.shared_text import amount

SOUTHERN_BLOCKS = {"Telugu": 0xC00, "Kannada": 0xC80, "Malayalam": 0xD00}
HEIGHT, WIDTH = 500, 1100
LIGHTER, BOLDER = 1.13, 1.3  # times the body's weight: not bold, and bold. Between is not judged
UPRIGHT, LEANING = 0.05, 0.1  # the same, of the slant beyond the body's
CASES: list[Callable[[str], str]] = [str, str, str.upper, str.title]
STYLES = (True, False), (False, True), (True, True)


class Language(NamedTuple):
    """Text in one script, and the families that can set it."""

    script: str
    corpus: Corpus
    families: list[Family]
    shift: int = 0  # from the corpus's Unicode block to the script's


class Type(NamedTuple):
    """A face as it is set, with any weight or slant that a word processor would add."""

    face: Face
    weight: float
    slant: float
    added_weight: float = 0.0
    added_slant: float = 0.0


class Sample(NamedTuple):
    """A page, and whether each word is bold and italic: 1, 0, or NaN where that is moot."""

    grey: GreyImage
    lines: list[list[PrintedWord]]
    labels: Floats


def load_languages(data: Path) -> dict[str, list[Language]]:
    def corpus(first: str, last: str, *names: str) -> Corpus:
        files = {data / "text" / f"{name}.txt.xz": 1.0 for name in names}
        return Corpus(files, lambda word: all(first <= c <= last or c in ".,;" for c in word))

    hindi, others = corpus("\u0900", "\u097f", "hi_stories"), []
    for name, block in ({"Devanagari": DEVANAGARI} | SISTER_BLOCKS | SOUTHERN_BLOCKS).items():
        sample = _shifted("पानी कमल नगर", block - DEVANAGARI)
        others.append(Language(name, hindi, noto_families(name, sample), block - DEVANAGARI))
    english = corpus("!", "z", "en_news_ntrex", "en_xquad")
    tamil = corpus("\u0b80", "\u0bff", "ta_storyweaver", "ta_news_ntrex")
    return {
        "Latin": [Language("Latin", english, latin_families())],
        "Tamil": [Language("Tamil", tamil, tamil_families(data))],
        "other": others,
    }


def _shifted(text: str, shift: int) -> str:
    return "".join(chr(ord(char) + shift) if char > "\u08ff" else char for char in text)


def _family(language: Language, rng: Random) -> Family:
    """Prefer the families that have a real bold and italic."""
    return rng.choices(language.families, [len(e.faces) ** 2 for e in language.families])[0]


def _type(family: Family, style: Style, rng: Random, lean: float = 0.0) -> Type:
    """Return a style of a family, made up where the family lacks it or hardly shows it."""
    bold, italic = style
    nearest = (family.faces.get(e) for e in (style, (bold, False), (False, italic), PLAIN))
    face = next(filter(None, nearest))
    own, plain = (measure(each, family.sample) for each in (face, family.faces[PLAIN]))
    is_light = bold and own.weight < 1.2 * plain.weight
    heavier = is_light * rng.uniform(0.27, 0.65) * plain.weight
    if italic and own.slant < plain.slant + LEANING:
        lean += rng.uniform(0.17, 0.33)
    return Type(face, own.weight + heavier, own.slant + lean, heavier, lean)


class _Setting:
    """One script's body type on a page, and the types that stand out from it."""

    def __init__(self, language: Language, rng: Random, may_lean: bool) -> None:
        self.language, self._rng, family = language, rng, _family(language, rng)
        leans = may_lean and rng.random() < (0.05 if language.script == "Latin" else 0.25)
        lean = leans * rng.uniform(0.08, 0.3)
        self.types = {style: _type(family, style, rng, lean) for style in (PLAIN, *STYLES)}
        if rng.random() < 0.5:  # in a leaning book, the bold type often stands upright
            self.types[True, False] = _type(family, (True, False), rng)
        self._is_own = set(self.types.values())

    def foreign(self, style: Style) -> Type:
        """Return a type of another family, as headings and notes often have."""
        return _type(_family(self.language, self._rng), style, self._rng)

    def label(self, chosen: Type, style: Style) -> tuple[float, float]:
        if chosen in self._is_own:
            return style
        body = self.types[PLAIN]
        weight, slant = chosen.weight / body.weight, chosen.slant - body.slant
        # A plain face of a heavier family is bold only to some eyes.
        bold = (
            1
            if style[0] and weight > BOLDER
            else 0
            if weight < LIGHTER + 0.15 * (not style[0])
            else math.nan
        )
        return bold, 1 if slant > LEANING else 0 if slant < UPRIGHT else math.nan


def draw_page(languages: dict[str, list[Language]], rng: Random) -> Sample:
    (name,) = rng.choices(list(languages), [35, 57, 8])
    main = _Setting(rng.choice(languages[name]), rng, may_lean=True)
    minor = _Setting(languages["Tamil" if name == "Latin" else "Latin"][0], rng, may_lean=False)
    is_printed = rng.random() < 0.5
    page = np.zeros((HEIGHT, WIDTH), np.float32)
    spacing = Spacing.choose(rng, 0.1 * is_printed)
    spacing = spacing.for_joined_letters() if name == "other" else spacing
    unevenness = is_printed * rng.uniform(0, 0.22)
    lines, labels = [], []
    baseline, pitch = 0.0, rng.uniform(2.2, 3.2) * X_HEIGHT
    for size, words in _plan_lines(main, minor, rng):
        if (baseline := baseline + pitch * size) > HEIGHT - X_HEIGHT * size:
            break
        pen, line, line_inking = 10.0, [], rng.gauss(0, unevenness)
        for text, setting, chosen, style in words:
            inking = line_inking + rng.gauss(0, unevenness)
            leaning = chosen._replace(added_slant=chosen.added_slant + rng.gauss(0, unevenness / 7))
            ink, rise = _draw_word(text, leaning, size, inking, spacing, rng)
            left, top = round(pen), round(baseline - rise)
            if not ink.size or top < 0 or top + len(ink) > HEIGHT:
                continue
            if (box := Box(left, top, left + ink.shape[1], top + len(ink))).right > WIDTH:
                break
            patch = page[top : box.bottom, left : box.right]
            np.maximum(patch, ink, out=patch)
            pen = box.right + X_HEIGHT * size * spacing.space
            line.append(PrintedWord(box, setting.language.script))
            labels.append(setting.label(chosen, style))
        lines += [line] * bool(line)
    return _degraded(Sample(page, lines, np.array(labels, np.float32)), rng, is_printed)


_Word = tuple[str, _Setting, Type, Style]


def _plan_lines(
    main: _Setting, minor: _Setting, rng: Random
) -> Iterator[tuple[float, list[_Word]]]:
    """Yield each line's size and words. Under half of the lines stand out as a whole."""
    rate = rng.choice([0, 0, 0.03, 0.06, 0.12])  # of the words that begin a run of emphasis
    mixing = rng.choice([0, 0, 0, 0.1, 0.4])
    figures = rng.choice([0.02] * 7 + [0.1, 0.1, 0.8])
    minor_style = rng.choices([None, *STYLES[:2]], [8, 1, 1])[0]  # as a dictionary's headwords
    odd_lines = rng.sample(range(7), rng.choice([0, 1, 1, 2, 3]))
    # A text and its commentary may be in two sizes.
    sizes = rng.sample([1, rng.uniform(1.1, 1.35) if rng.random() < 0.25 else 1], 2)
    run, style, change = 0, PLAIN, rng.randint(2, 5)
    for number in range(20):
        size, whole, foreign, length = 1.0, None, None, rng.choice([99] * 6 + [25, 1])
        case: Callable[[str], str] = str
        size *= sizes[number >= change]
        if number in odd_lines:
            size = rng.choice([1, 1, rng.uniform(0.7, 0.9), rng.uniform(1, 1.8)])
            whole = rng.choices([PLAIN, *STYLES], [10, 5, 4, 1])[0]
            foreign = main.foreign(whole) if rng.random() < 0.3 else None
            case = rng.choice(CASES)
            length = rng.choice([3, 12, 30, 99])
        words = []
        for text in main.language.corpus.phrase(rng, length):
            if run <= 0:
                is_begun = rng.random() < rate
                style = rng.choices(STYLES, [9, 9, 2])[0] if is_begun else PLAIN
                run = rng.choice([1, 1, 1, 2, 2, 3, 5]) if is_begun else 1
            run -= 1
            setting, own = main, whole or style
            if not foreign and rng.random() < mixing:
                setting, own = minor, minor_style or own
                text = minor.language.corpus.phrase(rng, 1)[0]
            if rng.random() < figures:
                text = amount(rng)
            chosen = foreign or setting.types[own]
            text = (str.upper if rng.random() < 0.02 else case)(
                _shifted(text, setting.language.shift)
            )
            if text := "".join(char for char in text if char in chosen.face.characters):
                words.append((text, setting, chosen, own))
        yield size, words


def _draw_word(
    text: str, chosen: Type, size: float, inking: float, spacing: Spacing, rng: Random
) -> tuple[Floats, float]:
    """Return a word's ink within its box, and how far that rises above the baseline."""
    ink = typeset([Run(text, chosen.face)], rng, spacing)
    if chosen.added_slant:
        ink = sheared(ink, chosen.added_slant)
    ink = _thickened(ink, chosen.added_weight + inking, rng)
    if size != 1:
        ink = cv2.resize(ink, None, fx=size, fy=size)
    left, top, width, height = cv2.boundingRect((ink > 0.2).view(np.uint8))
    return ink[top : top + height, left : left + width], BASELINE * size - top


def _thickened(ink: Floats, pixels: float, rng: Random) -> Floats:
    """Widen strokes by a number of pixels, which may be a fraction or negative."""
    change = cv2.dilate if pixels > 0 else cv2.erode
    for step in range(math.ceil(abs(pixels))):
        kernel = np.ones((1 if step and rng.random() < 0.5 else 2, 2), np.uint8)
        ink = ink + min(1, abs(pixels) - step) * (change(ink, kernel) - ink)
    return ink


def _unevenly_inked(page: Floats, rng: Random) -> Floats:
    """Make patches of a page heavier and others lighter, as a worn press or a scanner does."""
    shape = rng.choice([1, 2, 3, 4]), rng.choice([2, 3, 5])
    corners = np.array([rng.gauss(0, 1) for _ in range(math.prod(shape))], np.float32)
    field = cv2.resize(corners.reshape(shape), page.shape[::-1], interpolation=cv2.INTER_CUBIC)
    soft = cv2.GaussianBlur(page, (7, 7), 1.2)
    threshold = (0.42 + rng.uniform(0.05, 0.17) * field).clip(0.17, 0.62)
    return np.asarray(((soft - threshold) * 4 + 0.5).clip(0, 1) * (soft > 0.03))


def _out_of_focus(page: Floats, rng: Random, scale: float) -> GreyImage:
    """Blur even, modern print. Thin strokes turn grey, so bold is darker more than it is wider."""
    soft = cv2.GaussianBlur(
        _thickened(page, -rng.uniform(0, 0.6), rng), (0, 0), rng.uniform(0.6, 1.8)
    )
    soft = cv2.resize(soft, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    soft = soft * (1 + rng.uniform(0, 0.1) * smooth_noise(soft.shape, 40, rng))
    soft = soft + rng.uniform(0.01, 0.07) * smooth_noise(soft.shape, 0, rng)
    if rng.random() < 0.3:
        return np.where(soft > rng.uniform(0.3, 0.5) * soft.max(), np.uint8(0), np.uint8(255))
    grey = rng.uniform(190, 250) - rng.uniform(120, 210) * soft
    return np.asarray(grey.clip(0, 255).astype(np.uint8))


def _degraded(sample: Sample, rng: Random, is_printed: bool) -> Sample:
    page = sample.grey.clip(0, 1).astype(np.float32)
    scale, severity = rng.choice([1, rng.uniform(0.45, 1)]), rng.random()
    if is_printed:
        page = spread_ink(page, rng, severity)
        if rng.random() < 0.65:
            page = _unevenly_inked(page, rng)
        if rng.random() < 0.2:  # show-through
            page = np.maximum(page, rng.uniform(0.1, 0.3) * cv2.blur(page[::-1, ::-1], (4, 4)))
        if rng.random() < 0.3:  # specks
            page = np.maximum(page, smooth_noise(page.shape, 1.6, rng) > rng.uniform(2.8, 3.6))
        grey = simulate_scan(page, rng, severity, scale)
    elif rng.random() < 0.7:
        grey = _out_of_focus(page, rng, scale)
    else:
        small: Floats = np.asarray(
            cv2.resize(page, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        )
        for line in (line for line in sample.lines if rng.random() < 0.15):  # coloured type
            _, top, _, bottom = Box.around(word.box for word in line)
            small[int(scale * top) : int(scale * bottom) + 1] *= rng.uniform(0.4, 1)
        grey = (255 - 255 * small).astype(np.uint8)
    if rng.random() < 0.2:
        _, jpeg = cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, rng.randint(30, 80)])
        grey = np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE))

    def scaled(box: Box) -> Box:
        left, top, right, bottom = (scale * edge for edge in box)
        return Box(
            int(left),
            int(top),
            math.ceil(right) + rng.randint(0, 1),
            math.ceil(bottom) + rng.randint(0, 1),
        )

    lines = [[word._replace(box=scaled(word.box)) for word in line] for line in sample.lines]
    return Sample(grey, lines, sample.labels)
