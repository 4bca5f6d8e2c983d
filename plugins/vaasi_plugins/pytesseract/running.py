"""Do in this process what `vaasi-tesseract` would do for one of pytesseract's calls."""

import logging
import shlex
import sys
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from PIL import ExifTags, Image

import vaasi
from vaasi_plugins.pytesseract.errors import TesseractError
from vaasi_plugins.tesseract.arguments import parse
from vaasi_plugins.tesseract.command import listed_images
from vaasi_plugins.tesseract.reading import Reading

LOGGER = logging.getLogger("vaasi_plugins.pytesseract")
TIMED_OUT = "Tesseract process timeout"  # programs test for these very words
KEPT_INFO = "dpi", "icc_profile", "transparency"

Outputs = dict[str, bytes]  # by suffix


def outputs_of(
    image: Any, lang: str | None, config: str, more: Iterable[str], timeout: float
) -> Outputs:
    """Return the files that the command would write. `more` are arguments after the config."""
    arguments = ["image", "-", *(["-l", lang] if lang else []), *_split(config), *more]
    sources = listed_images(image) if isinstance(image, str) else [_as_stored(image)]

    def read() -> Outputs:
        try:
            reading = Reading(parse(arguments, LOGGER.warning), 1, LOGGER.warning)
            return dict(reading.outputs([page for each in sources for page in reading.pages(each)]))
        except vaasi.VaasiError as error:
            raise TesseractError(1, str(error)) from error

    return _within(timeout, read) if timeout else read()


def _split(config: str | None) -> list[str]:
    if sys.platform != "win32":
        return shlex.split(config or "")
    words = shlex.split(config or "", posix=False)  # it keeps a path's backslashes, and its quotes
    return [word[1:-1] if word[0] in "'\"" else word for word in words]


def _as_stored(image: Any) -> Any:
    """pytesseract reads a PIL image as its pixels lie, and its EXIF tag outlasts `rotate`."""
    with suppress(OSError, SyntaxError, ValueError):  # reading it will name the damage
        if (
            isinstance(image, Image.Image)
            and image.getexif().get(ExifTags.Base.Orientation, 1) != 1
        ):
            image = image.copy()
            image.info = {key: image.info[key] for key in KEPT_INFO if key in image.info}
    return image


def _within(seconds: float, work: Callable[[], Outputs]) -> Outputs:
    """Wait only so long. A thread cannot be stopped, so late work runs on and is thrown away."""
    future: Future[Outputs] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run).start()
    with suppress(TimeoutError):
        return future.result(seconds)
    raise RuntimeError(TIMED_OUT)
