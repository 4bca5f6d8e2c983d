"""Gathering the fonts and labelled glyph images of a `TrainingData`. None of this needs PyTorch."""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from vaasi.errors import InputError
from vaasi.formats.text_files import TRUTH_SUFFIX, read_text
from vaasi.host.training_data import RenderedGlyph, Typeface
from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.decode import decode
from vaasi.imaging.file_types import SUFFIXES
from vaasi.training.font_check import DOTTED_CIRCLE, font_files, open_face
from vaasi.util.text import without_joiners

EM = 96  # pixels


class _FontFile:
    def __init__(self, path: Path) -> None:
        self.name = str(path)
        self._face = replace(open_face(path), em=EM)
        self._broken = {0, *self._face.glyphs_of(DOTTED_CIRCLE)}

    def draw(self, text: str) -> list[RenderedGlyph]:
        glyphs = self._face.glyphs_of(text)
        if self._broken.intersection(glyphs):
            return []
        rendered, pen = [], 0.0
        for glyph, shaped in zip(glyphs, self._face.shape(text), strict=True):
            if shaped.coverage.any():
                rendered.append(
                    RenderedGlyph(
                        glyph, shaped.coverage, round(pen + shaped.left), round(shaped.top)
                    )
                )
            pen += shaped.advance
        return rendered


def open_fonts(paths: Iterable[Path]) -> list[Typeface]:
    fonts: list[Typeface] = []
    for path in paths:
        if not (files := list(font_files([path]))):
            raise InputError(f"{path}: the folder holds no fonts")
        fonts += map(_FontFile, files)
    return fonts


def labelled_glyphs(folder: Path) -> Iterator[tuple[str, GreyImage]]:
    """An image's text is in the NAME.gt.txt beside it, or else is the name of its subfolder."""
    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder")
    images = [
        path
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in SUFFIXES and not path.name.startswith(".")
    ]
    if not images:
        raise InputError(f"{folder}: the folder holds no images")
    for image in images:
        if (truth := image.with_suffix(TRUTH_SUFFIX)).exists():
            text, origin = read_text(truth), truth
        elif image.parent != folder:
            text, origin = image.parent.name, image.parent
        else:
            raise InputError(
                f"{image}: put it in a folder named for its text, or write {truth.name}"
            )
        words = without_joiners(text).replace(DOTTED_CIRCLE, "").split()
        if len(words) != 1 or not words[0].isprintable():
            raise InputError(f"{origin}: a glyph's text must be one letter or sign, not {text!r}")
        grey = next(decode(image)).grey
        if grey.min() == grey.max():
            raise InputError(f"{image}: the image is blank")
        yield unicodedata.normalize("NFC", words[0]), grey
