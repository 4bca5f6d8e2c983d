"""Decode files, bytes and images in memory into grey pages, as a viewer would show them."""

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, Protocol, Self, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from vaasi.errors import InputError
from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.file_types import ADVICE, HEAD_SIZE, kind_of
from vaasi.imaging.greyscale import image_from_array, to_grey
from vaasi.imaging.limits import Limits
from vaasi.imaging.rasters import RasterPages, as_viewed
from vaasi.imaging.reduce import is_half_enough

Source: TypeAlias = str | os.PathLike[str] | bytes | Image.Image | NDArray[Any]


@dataclass(frozen=True)
class Scan:
    """One decoded page, with its source, number and resolution."""

    grey: GreyImage
    source: str
    number: int
    dpi: tuple[int, int] | None
    warnings: tuple[str, ...] = ()
    half: GreyImage | None = None  # if that is all that was decoded; `grey` is enlarged from it


class _Pages(Protocol):
    def __len__(self) -> int: ...
    def image(self, index: int, grey: bool) -> Image.Image: ...
    def close(self) -> None: ...


@dataclass(frozen=True)
class _ImageInMemory:
    given: Image.Image
    limits: Limits

    def __len__(self) -> int:
        return 1

    def image(self, index: int, grey: bool) -> Image.Image:
        return as_viewed(self.given, self.limits)

    def close(self) -> None:
        """Do nothing: the image is the caller's."""


class OpenSource:
    """A source whose pages can be decoded one by one, in any order."""

    def __init__(self, source: Source, limits: Limits, name: str | None = None) -> None:
        if not isinstance(source, bytes | str | os.PathLike | np.ndarray | Image.Image):
            raise TypeError(
                f"expected a path, bytes, an image or an array, not {type(source).__name__}"
            )
        self.name = name or (os.fspath(source) if isinstance(source, str | os.PathLike) else "")
        self.kind: str | None = None  # of the file, as `kind_of` names it
        self._file: BinaryIO | None = None
        self._resources = ExitStack()
        try:
            with _explained(self.name or "the image"):
                self._pages = self._open(source, limits)
                self._resources.callback(self._pages.close)
                limits.check("pages", len(self._pages))
        except InputError:
            self.close()
            raise

    def _open(self, source: Source, limits: Limits) -> _Pages:
        if isinstance(source, np.ndarray | Image.Image):
            return _ImageInMemory(
                image_from_array(source) if isinstance(source, np.ndarray) else source, limits
            )
        self._file = io.BytesIO(source) if isinstance(source, bytes) else Path(source).open("rb")  # noqa: SIM115
        self._resources.enter_context(self._file)
        file = self._file if self._file.seekable() else io.BytesIO(self._file.read())
        kind = self.kind = kind_of(head := file.read(HEAD_SIZE))
        file.seek(0)
        if kind is None:
            raise InputError("not an image or a PDF" if head else "the file is empty")
        if kind in ADVICE:
            raise InputError(f"{kind} is not supported; {ADVICE[kind]}")
        if kind == "PDF":
            from vaasi.imaging.pdf import PdfPages

            return PdfPages(file, limits)
        if kind == "DjVu":
            from vaasi.imaging.djvu import DjvuPages

            is_on_disk = not isinstance(source, bytes) and file is self._file
            return DjvuPages(file, Path(os.fsdecode(source)) if is_on_disk else None, limits)
        return RasterPages(file, kind, limits)

    def __len__(self) -> int:
        return len(self._pages)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._resources.close()

    def label(self, number: int) -> str:
        return (self.name or "the image") + (f", page {number}" if len(self) > 1 else "")

    def image(self, number: int, grey: bool = False) -> Image.Image:
        with _explained(self.label(number)):
            return self._pages.image(number - 1, grey)

    def scan(self, number: int) -> Scan:
        with _explained(self.label(number)):
            reduced = self._pages.halved() if isinstance(self._pages, RasterPages) else None
            if reduced and is_half_enough(half := to_grey(reduced)):
                grey, dpi = cv2.resize(half, reduced.info["size"]), reduced.info["dpi"]
                return Scan(grey, self.name, number, dpi, half=half)
        image = self.image(number, grey=True)
        with _explained(self.label(number)):
            return Scan(
                to_grey(image), self.name, number, image.info["dpi"], image.info["warnings"]
            )

    @property
    def password(self) -> str:
        """The password that opened the file, if it needed one."""
        return getattr(self._pages, "password", "")

    def text(self, number: int) -> str:
        """Return the text that a PDF's page holds already. Other sources have none."""
        with _explained(self.label(number)):
            return str(self._pages.text(number - 1)) if hasattr(self._pages, "text") else ""

    def extract(self, number: int) -> bytes:
        """Return one page as a file of its own, to be read elsewhere with the same result."""
        with _explained(self.label(number)):
            if hasattr(self._pages, "extract"):
                return bytes(self._pages.extract(number - 1))
            if len(self) == 1 and self._file and self.kind != "DjVu":  # its page may be elsewhere
                self._file.seek(0)
                return self._file.read()
        scan, file = self.scan(number), io.BytesIO()
        Image.fromarray(scan.grey).save(file, "PNG", compress_level=1, dpi=scan.dpi)
        return file.getvalue()


def decode(source: Source) -> Iterator[Scan]:
    """Yield every page of a source, under the default limits."""
    with OpenSource(source, Limits()) as opened:
        yield from map(opened.scan, range(1, len(opened) + 1))


@contextmanager
def _explained(label: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow's remarks on metadata are no use to a reader
            yield
    except InputError as error:
        raise type(error)(f"{label}: {error}") from None
    except MemoryError:
        raise InputError(f"{label}: not enough memory") from None
    except Exception as error:  # Pillow's decoders raise all kinds
        cause = getattr(error, "strerror", None) or f"truncated or damaged image ({error})"
        raise InputError(f"{label}: {cause}") from error
