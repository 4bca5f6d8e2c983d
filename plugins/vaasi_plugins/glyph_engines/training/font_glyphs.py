"""Render the glyphs that a font has for an alphabet, with their positions on the line."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from vaasi.plugin import RenderedGlyph, Typeface
from vaasi_plugins.glyph_engines import alphabets as letters
from vaasi_plugins.glyph_engines.alphabets import Alphabet
from vaasi_plugins.glyph_engines.crops import INKED, Array, GlyphCrop, Part
from vaasi_plugins.glyph_engines.segmentation.headlines import find_headline
from vaasi_plugins.tamil import to_visual

# Each sign that may stand apart: the sign that it adds to, and the label of what it adds.
SEPARATE_SIGNS = {"ா": ("", "ா"), "ெ": ("", "ெ"), "ே": ("", "ே"), "ை": ("", "ை")}
SEPARATE_SIGNS |= {"ொ": ("ெ", "ா"), "ோ": ("ே", "ா"), "ௌ": ("ெ", "ள")}
STAND_INS = {"−": "−-", "×": "×xX"}  # printers often lack the true signs
HEADLINE_MARGIN = 0.04  # x-heights; as much as reading takes off beside the stroke
HINDI_X_HEIGHT = 0.78  # of the height of the headline; about that of English set beside it

Drawn = tuple[str, Sequence[RenderedGlyph]]


class LabelledGlyph(NamedTuple):
    """A clean glyph and its text."""

    label: str
    glyph: GlyphCrop


def font_glyphs(font: Typeface, alphabet: Alphabet) -> list[LabelledGlyph]:
    probe = next(filter(None, map(font.draw, alphabet.probes)), None)
    if probe is None:
        return []
    x_height = -min(each.top for each in probe)
    drawn = list(_tamil(font)) if alphabet.tamil else []
    # A font from the days of 8-bit encodings has Tamil shapes in the places of Latin ones.
    tamil = {
        _outline(each)
        for text in letters.TAMIL_CONSONANTS + letters.TAMIL_VOWELS
        for each in font.draw(text)
    }
    tamil |= {
        _outline(each)
        for _, rendered in drawn
        for each in rendered
        if each.coverage.shape[1] > x_height / 2
    }
    for char in alphabet.characters:
        for rendered in map(font.draw, STAND_INS.get(char, char)):
            if char in letters.TAMIL_NUMERALS or tamil.isdisjoint(map(_outline, rendered)):
                drawn.append((char, rendered))
    labelled = [
        LabelledGlyph(label, glyph)
        for label, rendered in drawn
        if (glyph := _joined(rendered, x_height))
    ]
    if alphabet.hindi:
        labelled += _hindi(font)
    if alphabet.hindi_syllables:
        labelled += _hindi_syllables(font)
    return labelled


def _outline(glyph: RenderedGlyph) -> bytes:
    return bytes(glyph.coverage.tobytes())


def _paste(rendered: Sequence[RenderedGlyph]) -> tuple[Array, int]:
    """Return some rendered glyphs as one image, and the row of its baseline."""
    left, top = min(each.left for each in rendered), min(each.top for each in rendered)
    right = max(each.left + each.coverage.shape[1] for each in rendered)
    bottom = max(each.top + len(each.coverage) for each in rendered)
    image = np.zeros((bottom - top, right - left), np.float32)
    for each in rendered:
        height, width = each.coverage.shape
        patch = image[each.top - top :, each.left - left :][:height, :width]
        np.maximum(patch, each.coverage, out=patch)
    return image, -top


def cropped(
    image: Array, baseline: float, x_height: float, part: Part = Part.WHOLE
) -> GlyphCrop | None:
    rows, columns = (np.flatnonzero((image > INKED).any(axis=axis)) for axis in (1, 0))
    if not len(rows):
        return None
    top, bottom = int(rows[0]), int(rows[-1]) + 1
    darkness = image[top:bottom, columns[0] : columns[-1] + 1]
    return GlyphCrop(darkness, (baseline - top) / x_height, (baseline - bottom) / x_height, part)


def _joined(rendered: Sequence[RenderedGlyph], x_height: float) -> GlyphCrop | None:
    return cropped(*_paste(rendered), x_height) if rendered else None


def _beyond(
    whole: Sequence[RenderedGlyph], base: Sequence[RenderedGlyph]
) -> list[RenderedGlyph] | None:
    """Return what a syllable has beside its base, or None if the base has changed its shape."""
    rest = list(whole)
    for wanted in base:
        if (
            place := next((i for i, each in enumerate(rest) if each.glyph == wanted.glyph), None)
        ) is None:
            return None
        del rest[place]
    return rest


def _tamil(font: Typeface) -> Iterator[Drawn]:
    for text in (*letters.TAMIL_VOWELS, "ஃ", "ஸ்ரீ"):
        yield to_visual(text), font.draw(text)
    seen = set()
    for consonant in (*letters.TAMIL_CONSONANTS, *letters.GRANTHA):
        for sign in ("", *letters.JOINED_SIGNS):
            yield consonant + sign, font.draw(consonant + sign)
        for sign, (base_sign, label) in SEPARATE_SIGNS.items():
            whole = font.draw(consonant + sign)
            rest = _beyond(whole, font.draw(consonant + base_sign))
            if rest is None:  # a ligature, such as ணா before 1978
                yield to_visual(consonant + sign), whole
            elif (glyphs := tuple(each.glyph for each in rest)) not in seen:
                seen.add(glyphs)
                yield label, rest


def _hindi_syllables(font: Typeface) -> Iterator[LabelledGlyph]:
    if not (probe := font.draw("न")):
        return
    x_height = -HINDI_X_HEIGHT * min(each.top for each in probe)
    signed = map("".join, product(letters.HINDI_CONSONANTS, ("", *letters.SYLLABLE_SIGNS)))
    for label in (*letters.SYLLABLE_VOWELS, *signed):
        if glyph := _joined(font.draw(label), x_height):
            yield LabelledGlyph(label, glyph)


def _hindi(font: Typeface) -> Iterator[LabelledGlyph]:
    if not (word := font.draw("ननन")):
        return
    image, baseline = _paste(word)
    if (headline := find_headline(image > INKED)) is None:
        return
    x_height = baseline - headline.top
    margin = round(HEADLINE_MARGIN * x_height)
    above, below = headline.top - baseline - margin, headline.bottom - baseline + margin

    def part(label: str, rendered: Sequence[RenderedGlyph] | None) -> Iterator[LabelledGlyph]:
        if rendered:
            image, baseline = _paste(rendered)
            which = letters.part_of(label)
            image[
                np.s_[max(0, baseline + above) :]
                if which is Part.ABOVE
                else np.s_[: max(0, baseline + below)]
            ] = 0
            if glyph := cropped(image, baseline, x_height, which):
                yield LabelledGlyph(label, glyph)

    halves = (each + "्" + letters.JOINER for each in letters.HALF_FORMS)
    signed = (each + sign for each in letters.HINDI_CONSONANTS for sign in letters.BOTTOM_SIGNS)
    for label in (
        *letters.HINDI_VOWELS,
        *letters.HINDI_CONSONANTS,
        *letters.CONJUNCTS,
        *halves,
        *signed,
    ):
        yield from part(label, font.draw(label))
    yield from part(letters.SIDE_BAR, _beyond(font.draw("ना"), font.draw("न")))
    for sign in letters.TOP_SIGNS:
        for base in (
            "रनस" if "ि" in sign or "ी" in sign else "न"
        ):  # an arch is as wide as its letter
            text = sign[:2] + base + sign[2:] if sign.startswith("र्") else base + sign
            yield from part(letters.ABOVE + sign, font.draw(text))
