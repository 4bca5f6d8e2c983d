"""Labelled glyphs from images of single glyphs, which do not show their baseline."""

from collections.abc import Sequence
from statistics import median

import cv2
import numpy as np

from vaasi.plugin import GreyImage
from vaasi_models import FOLDER
from vaasi_plugins.glyph_engines.alphabets import Alphabet, part_of
from vaasi_plugins.glyph_engines.crops import INKED, Array, GlyphCrop, Part
from vaasi_plugins.glyph_engines.model import load_model
from vaasi_plugins.glyph_engines.segmentation.canvas import stretch_contrast
from vaasi_plugins.glyph_engines.segmentation.headlines import find_headline
from vaasi_plugins.glyph_engines.training.font_glyphs import LabelledGlyph, cropped
from vaasi_plugins.tamil import to_visual

UNIT = 48  # pixels to an x-height, about as fonts are drawn


def image_glyphs(
    engine: str, alphabet: Alphabet, glyphs: Sequence[tuple[str, GreyImage]]
) -> list[LabelledGlyph]:
    """Give each glyph the place that its label has in the shipped model, or else the baseline."""
    shipped = load_model(FOLDER / "glyphs" / f"{engine}.npz")
    templates, usual = shipped.templates, {}
    for index, label in enumerate(shipped.labels):
        own = templates.classes == index
        usual[label] = (
            float(np.median(templates.tops[own])),
            float(np.median(templates.bottoms[own])),
        )
    labels = [
        to_visual(text) if alphabet.tamil and not text.isascii() else text for text, _ in glyphs
    ]
    images = [
        _darkness(grey, alphabet.hindi and part_of(text) is Part.HANGING) for text, grey in glyphs
    ]
    sizes = [
        len(image) / -np.diff(usual[label])[0]
        for label, image in zip(labels, images, strict=True)
        if label in usual
    ]
    x_height = median(sizes or map(len, images))
    labelled = []
    for label, image in zip(labels, images, strict=True):
        top, bottom = usual.get(label, (len(image) / x_height, 0.0))
        scale = UNIT * (top - bottom) / len(image)
        size = max(1, round(image.shape[1] * scale)), max(1, round(len(image) * scale))
        image = cv2.resize(
            image, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
        )
        labelled.append(
            LabelledGlyph(
                label,
                GlyphCrop(image, top, bottom, part_of(label) if alphabet.hindi else Part.WHOLE),
            )
        )
    return labelled


def _darkness(grey: GreyImage, hangs: bool) -> Array:
    rim = np.concatenate([grey[0], grey[-1], grey[:, 0], grey[:, -1]])
    # Paper may be dark, but a tight crop also has ink on its rim.
    is_negative = np.percentile(rim, 98) < (int(grey.min()) + int(grey.max())) / 2
    depth = (
        grey.astype(np.float32) - grey.min()
        if is_negative
        else grey.max() - grey.astype(np.float32)
    )
    paper = min(float(np.percentile(depth, 20)), 0.3 * float(depth.max()))
    darkness = stretch_contrast(depth - paper, np.ones(depth.shape, bool))
    glyph = cropped(darkness, 0, 1)
    darkness = darkness if glyph is None else glyph.darkness
    if hangs and glyph and (headline := find_headline(darkness > INKED)):
        glyph = cropped(darkness[headline.bottom + 1 :], 0, 1)
    return darkness if glyph is None else glyph.darkness
