"""pytesseract's functions, read by vaasi in the caller's own process.

    import vaasi_plugins.pytesseract as pytesseract

Models stay loaded between calls, and calls may come from several threads at once. Warnings go to
this module's logger. `nice` is accepted and has no effect.
"""

import csv
import io
import logging
import os
import shlex
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from types import SimpleNamespace
from typing import Any

import vaasi
from vaasi_plugins.tesseract.arguments import parse
from vaasi_plugins.tesseract.command import listed_images
from vaasi_plugins.tesseract.reading import Reading

__all__ = [
    "Output",
    "TesseractError",
    "TesseractNotFoundError",
    "get_languages",
    "image_to_alto_xml",
    "image_to_boxes",
    "image_to_data",
    "image_to_osd",
    "image_to_pdf_or_hocr",
    "image_to_string",
    "pytesseract",
]

BOX_COLUMNS = ["char", "left", "bottom", "right", "top", "page"]
OSD_FIELDS: list[tuple[str, Callable[[str], Any]]] = [
    ("page_num", int),
    ("orientation", int),
    ("rotate", int),
    ("orientation_conf", float),
    ("script", str),
    ("script_conf", float),
]

# Many programs set `pytesseract.pytesseract.tesseract_cmd`. That does no harm here.
pytesseract = SimpleNamespace(tesseract_cmd="vaasi-tesseract")
_logger = logging.getLogger(__name__)


class Output:
    """The values of `output_type`."""

    BYTES = "bytes"
    DATAFRAME = "data.frame"
    DICT = "dict"
    STRING = "string"


class TesseractError(RuntimeError):
    """An image or an option was refused."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(status, message)
        self.status, self.message = status, message


class TesseractNotFoundError(OSError):
    """Never raised, since no program is run. It is here for the code that catches it."""


def get_languages(config: str = "") -> list[str]:
    """Return the names that `lang` takes."""
    return sorted(vaasi.Engine().installed_languages)


def image_to_string(
    image: Any,
    lang: str | None = None,
    config: str = "",
    nice: int = 0,
    output_type: str = Output.STRING,
    timeout: float = 0,
) -> Any:
    """Return the text of a PIL image, an array or a file."""
    data = _read(image, lang, config, ["txt"], ".txt", timeout)
    return _as_type(data, output_type, lambda text: {"text": text})


def image_to_data(
    image: Any,
    lang: str | None = None,
    config: str = "",
    nice: int = 0,
    output_type: str = Output.STRING,
    timeout: float = 0,
    pandas_config: dict[str, Any] | None = None,
) -> Any:
    """Return the table of blocks, paragraphs, lines and words, with boxes and confidences."""
    data = _read(image, lang, config, ["tsv"], ".tsv", timeout)
    if output_type == Output.DATAFRAME:
        import pandas  # type: ignore[import-untyped, import-not-found, unused-ignore]

        settings = {"quoting": csv.QUOTE_NONE, "sep": "\t", **(pandas_config or {})}
        return pandas.read_csv(io.BytesIO(data), **settings)

    def as_columns(table: str) -> dict[str, list[Any]]:
        names, *rows = (row.split("\t") for row in table.splitlines())
        return _columns(names, rows, text="text")

    return _as_type(data, output_type, as_columns)


def image_to_boxes(
    image: Any,
    lang: str | None = None,
    config: str = "",
    nice: int = 0,
    output_type: str = Output.STRING,
    timeout: float = 0,
) -> Any:
    """Return each glyph with its box, measured from the bottom left."""

    def as_columns(boxes: str) -> dict[str, list[Any]]:
        return _columns(BOX_COLUMNS, [row.split(" ") for row in boxes.splitlines()], text="char")

    return _as_type(
        _read(image, lang, config, ["makebox"], ".box", timeout), output_type, as_columns
    )


def image_to_osd(
    image: Any,
    lang: str | None = "osd",
    config: str = "",
    nice: int = 0,
    output_type: str = Output.STRING,
    timeout: float = 0,
) -> Any:
    """Return a page's orientation and script."""

    def as_fields(report: str) -> dict[str, Any]:
        values = [row.partition(": ")[2] for row in report.splitlines()[-len(OSD_FIELDS) :]]
        return {name: kind(value) for (name, kind), value in zip(OSD_FIELDS, values, strict=True)}

    return _as_type(
        _read(image, lang, config, ["--psm", "0"], ".osd", timeout), output_type, as_fields
    )


def image_to_pdf_or_hocr(
    image: Any,
    lang: str | None = None,
    config: str = "",
    nice: int = 0,
    extension: str = "pdf",
    timeout: float = 0,
) -> bytes:
    """Return a searchable PDF, or hOCR."""
    if extension not in ("pdf", "hocr"):
        raise ValueError(f"extension must be 'pdf' or 'hocr', not {extension!r}")
    return _read(image, lang, config, [extension], f".{extension}", timeout)


def image_to_alto_xml(
    image: Any, lang: str | None = None, config: str = "", nice: int = 0, timeout: float = 0
) -> bytes:
    """Return ALTO."""
    return _read(image, lang, config, ["alto"], ".xml", timeout)


def _read(
    image: Any, lang: str | None, config: str, more: list[str], suffix: str, timeout: float
) -> bytes:
    """Return the file with a suffix that `vaasi-tesseract` would write for these arguments."""
    language = ["-l", lang] if lang else []
    arguments = ["image", "-", *language, *shlex.split(config, posix=os.name != "nt"), *more]

    def read() -> bytes:
        try:
            reading = Reading(parse(arguments, _logger.warning), 1, _logger.warning)
            sources = listed_images(image) if isinstance(image, str) else [image]
            outputs = dict(
                reading.outputs([page for each in sources for page in reading.pages(each)])
            )
        except vaasi.VaasiError as error:
            raise TesseractError(1, str(error)) from error
        if suffix not in outputs:
            raise TesseractError(1, f"the config {config!r} gives no {suffix} output")
        return outputs[suffix]

    return _within(timeout, read) if timeout else read()


def _within(seconds: float, work: Callable[[], bytes]) -> bytes:
    """Wait only so long. A thread cannot be stopped, so late work runs on and is thrown away."""
    future: Future[bytes] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run).start()
    with suppress(TimeoutError):
        return future.result(seconds)
    raise RuntimeError("Tesseract process timeout")  # programs test for these very words


def _as_type(data: bytes, output_type: str, as_dict: Callable[[str], dict[str, Any]]) -> Any:
    if output_type not in (Output.BYTES, Output.STRING, Output.DICT):
        raise ValueError(f"this function has no output_type {output_type!r}")
    if output_type == Output.BYTES:
        return data
    return as_dict(data.decode()) if output_type == Output.DICT else data.decode()


def _columns(names: list[str], rows: list[list[str]], text: str) -> dict[str, list[Any]]:
    """Turn rows into lists by column. All but the column of `text` are whole numbers."""
    columns = zip(names, zip(*rows, strict=True), strict=True) if rows else ()
    return {
        name: [value if name == text else int(float(value)) for value in values]
        for name, values in columns
    }
