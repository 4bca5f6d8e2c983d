"""The pages of a DjVu file. Its directory is read here, and DjVuLibre renders the pages."""

import io
import os
import re
import shutil
import struct
import subprocess
import sys
from pathlib import Path
from typing import BinaryIO

from PIL import Image

from vaasi.errors import InputError
from vaasi.imaging.limits import Limits
from vaasi.imaging.rasters import no_pillow_limit

SUFFIXES = ".djvu", ".djv"
NOT_INSTALLED = (
    "DjVu needs DjVuLibre's programs ddjvu and djvudump; install them, as with "
    "`apt install djvulibre-bin` or `brew install djvulibre`"
)
UTF8_LOCALE = "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"  # names are shown in it
MAGIC = b"AT&T"  # before a file's outermost chunk
HEAD_SIZE = 32
# A document of many pages. The high bit of the flags says that they are bundled in this file.
DIRECTORY = re.compile(rb"AT&TFORM....DJVMDIRM....(?P<flags>.)(?P<count>..)", re.DOTALL)
PAGE = re.compile(rb"FORM....DJVUINFO....(?P<size>....)..(?P<dpi>..)", re.DOTALL)
SHARED = re.compile(rb"FORM....(DJVI|THUM)", re.DOTALL)  # the parts that are no pages
SHARED_SUFFIXES = ".iff", ".djbz", ".thumb"
PART_NAME = re.compile(rb"^ {6}.* -> (.+?)\r?$", re.MULTILINE)  # as djvudump lists an index
VALID_DPI, DEFAULT_DPI = range(25, 6001), 300  # as in DjVuLibre


def is_index(head: bytes) -> bool:
    """Tell whether a file is the index of an indirect document, whose pages are other files."""
    directory = DIRECTORY.match(head)
    return directory is not None and directory["flags"] < b"\x80"


def part_files(index: Path) -> list[Path]:
    """Return the files that an index names, in order: its pages, and what they share."""
    names = PART_NAME.findall(_run(["djvudump", "-"], index.read_bytes()))
    return [index.parent / os.fsdecode(name) for name in names]


class DjvuPages:
    """Renders the pages of a DjVu file, by index from 0."""

    def __init__(self, file: BinaryIO, path: Path | None, limits: Limits) -> None:
        if not (shutil.which("ddjvu") and shutil.which("djvudump")):
            raise InputError(NOT_INSTALLED)
        self._file, self._limits = file, limits
        self._path = path and path.absolute()  # so that it cannot be taken for an option
        self._pages: list[int | Path]  # each one's offset, or its own file
        head = file.read(HEAD_SIZE)
        if is_index(head):
            if path is None:
                raise InputError("it is only the index of an indirect DjVu; give its folder")
            self._pages = [part for part in part_files(path) if self._is_page(part)]
        elif directory := DIRECTORY.match(head):
            file.seek(directory.end())
            table = file.read(4 * int.from_bytes(directory["count"]))
            offsets = struct.unpack_from(f">{len(table) // 4}I", table)
            self._pages = [offset for offset in offsets if self._is_page(offset)]
        else:
            self._pages = [len(MAGIC)]
        if not self._pages:
            raise InputError("truncated or damaged DjVu file (it has no pages)")

    def __len__(self) -> int:
        return len(self._pages)

    def close(self) -> None:
        """Do nothing: the file is the caller's."""

    def image(self, index: int, grey: bool) -> Image.Image:
        if (page := PAGE.match(self._head(self._pages[index]))) is None:
            raise InputError("truncated or damaged DjVu file (the page has no size)")
        width, height = struct.unpack(">HH", page["size"])
        self._limits.check("pixels", width * height)
        data = self._render([f"-format={'pgm' if grey else 'pnm'}", f"-page={index + 1}"])
        with no_pillow_limit():
            image = Image.open(io.BytesIO(data), formats=["PPM"])
            image.load()
        dpi = int.from_bytes(page["dpi"], "little")
        image.info = {"dpi": (dpi if dpi in VALID_DPI else DEFAULT_DPI,) * 2, "warnings": ()}
        return image

    def _head(self, part: int | Path) -> bytes:
        if isinstance(part, int):
            self._file.seek(part)
            return self._file.read(HEAD_SIZE)
        if not os.path.isfile(part):
            raise InputError(f"its file {part.name} is missing")
        with part.open("rb") as file:
            return file.read(HEAD_SIZE).removeprefix(MAGIC)

    def _is_page(self, part: int | Path) -> bool:
        """A part that is lost keeps its place, as a page that will fail."""
        try:
            return not SHARED.match(self._head(part))
        except (InputError, OSError):
            return isinstance(part, int) or part.suffix not in SHARED_SUFFIXES

    def _render(self, options: list[str]) -> bytes:
        """A name outside ASCII might not survive the locale, so that file goes through a pipe."""
        if self._path and str(self._path).isascii():
            return _run(["ddjvu", *options, str(self._path)])
        self._file.seek(0)
        return _run(["ddjvu", *options, "-"], self._file.read(), self._path and self._path.parent)


def _run(command: list[str], data: bytes = b"", folder: Path | None = None) -> bytes:
    environment = {**os.environ, "LC_ALL": UTF8_LOCALE}
    done = subprocess.run(command, input=data, cwd=folder, env=environment, capture_output=True)
    if done.returncode or not done.stdout:
        cause = done.stderr.decode(errors="replace").strip("*\n ").partition("\n")[0]
        raise InputError(f"truncated or damaged DjVu file ({cause})")
    return done.stdout
