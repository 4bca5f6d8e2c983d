"""Folders of line images, each with its text in NAME.gt.txt, as tesstrain has them."""

import io
import unicodedata
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from vaasi.errors import InputError, VaasiError
from vaasi.formats.text_files import TRUTH_SUFFIX, read_text
from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.decode import decode
from vaasi.util.atomic import replacing
from vaasi.util.backups import BACKUPS, back_up
from vaasi.util.text import without_invisible_spaces, without_joiners

# The convention allows a word before the suffix, as in NAME.bin.png.
LINE_SUFFIXES = (".png", ".tif", ".tiff", ".jpg", ".jpeg", ".bin.png", ".nrm.png", ".raw.png")


class LinePair(NamedTuple):
    """A line's image and its ground truth."""

    grey: GreyImage
    text: str


def encode_png(grey: GreyImage) -> bytes:
    Image.fromarray(grey).save(file := io.BytesIO(), "PNG", compress_level=3)
    return file.getvalue()


def read_line_pairs(folder: Path) -> Iterator[LinePair]:
    """Yield a folder's pairs. Their text is in NFC, with its joiners, which some scripts need."""
    truths = sorted(
        path
        for path in folder.rglob(f"*{TRUTH_SUFFIX}")
        if not path.name.startswith(".") and BACKUPS not in path.relative_to(folder).parts
    )
    if not truths:
        raise InputError(f"{folder}: no NAME{TRUTH_SUFFIX} files here")
    for truth in truths:
        stem = truth.name.removesuffix(TRUTH_SUFFIX)
        images = (
            truth.with_name(stem + case(s))
            for s in LINE_SUFFIXES
            for case in (str.lower, str.upper)
        )
        if (image := next(filter(Path.exists, images), None)) is None:
            raise InputError(f"{truth}: no line image beside it")
        text = unicodedata.normalize("NFC", without_invisible_spaces(read_text(truth))).strip()
        if len(text.splitlines()) > 1:
            raise InputError(f"{truth}: it has several lines; training needs images of one line")
        if words := [word for word in text.split() if without_joiners(word)]:
            yield LinePair(next(decode(image)).grey, " ".join(words))


def pair_files(stem: str, pair: LinePair) -> dict[str, bytes]:
    """Return a pair's two files, by name."""
    return {
        f"{stem}.png": encode_png(pair.grey),
        f"{stem}{TRUTH_SUFFIX}": f"{pair.text}\n".encode(),
    }


def write_line_pair(folder: Path, stem: str, pair: LinePair) -> None:
    """Write a pair. A file that it changes may have been corrected, so it is first copied aside."""
    for name, data in pair_files(stem, pair).items():
        path = folder / name
        try:
            with replacing(path) as file:
                if path.is_file() and path.read_bytes() != data:
                    message = f"the old {path} is kept as {back_up(path, folder)}"
                    warnings.warn(message, RuntimeWarning, stacklevel=2)
                file.write(data)
        except OSError as error:
            raise VaasiError(f"{path}: {error.strerror}") from error
