"""The names of `pytesseract.pytesseract`, with their arguments as they are spelt there."""

import csv
import io
import sys
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from typing import Any

from packaging.version import Version

import vaasi
from vaasi_plugins.pytesseract.errors import (
    ALTONotSupported,
    PandasNotSupported,
    TesseractError,
    TesseractNotFoundError,
    TSVNotSupported,
)
from vaasi_plugins.pytesseract.helpers import (
    DEFAULT_ENCODING,
    LANG_PATTERN,
    RGB_MODE,
    SUPPORTED_FORMATS,
    cleanup,
    get_errors,
    kill,
    prepare,
    run_once,
    save,
    subprocess_args,
    timeout_manager,
)
from vaasi_plugins.pytesseract.parsing import OSD_KEYS, file_to_dict, is_valid, osd_to_dict
from vaasi_plugins.pytesseract.running import LOGGER, outputs_of
from vaasi_plugins.tesseract.command import STDOUT, output_file
from vaasi_plugins.tesseract.information import INTERFACE_VERSION

__all__ = [
    "DEFAULT_ENCODING",
    "EXTENTION_TO_CONFIG",
    "LANG_PATTERN",
    "LOGGER",
    "OSD_KEYS",
    "RGB_MODE",
    "SUPPORTED_FORMATS",
    "TESSERACT_ALTO_VERSION",
    "TESSERACT_MIN_VERSION",
    "ALTONotSupported",
    "Output",
    "PandasNotSupported",
    "TSVNotSupported",
    "TesseractError",
    "TesseractNotFoundError",
    "cleanup",
    "file_to_dict",
    "get_errors",
    "get_languages",
    "get_pandas_output",
    "get_tesseract_version",
    "image_to_alto_xml",
    "image_to_boxes",
    "image_to_data",
    "image_to_osd",
    "image_to_pdf_or_hocr",
    "image_to_string",
    "is_valid",
    "kill",
    "main",
    "numpy_installed",
    "osd_to_dict",
    "pandas_installed",
    "prepare",
    "run_and_get_multiple_output",
    "run_and_get_output",
    "run_once",
    "run_tesseract",
    "save",
    "subprocess_args",
    "tesseract_cmd",
    "timeout_manager",
]

tesseract_cmd = "vaasi-tesseract"  # many programs set it, which does no harm here
numpy_installed = True
pandas_installed = find_spec("pandas") is not None

TESSERACT_MIN_VERSION = Version("3.05")
TESSERACT_ALTO_VERSION = Version("4.1.0")
EXTENTION_TO_CONFIG = {
    "box": "tessedit_create_boxfile=1 batch.nochop makebox",
    "xml": "tessedit_create_alto=1",
    "hocr": "tessedit_create_hocr=1",
    "tsv": "tessedit_create_tsv=1",
}
# The arguments that give each kind of file, where its extension is not the name of its config.
_ARGUMENTS = {"box": ["makebox"], "xml": ["alto"], "page.xml": ["page"], "osd": ["--psm", "0"]}
_ALWAYS_BYTES = "pdf", "hocr"
_BOX_HEADINGS = "char left bottom right top page"


class Output:
    """The values of `output_type`."""

    BYTES = "bytes"
    DATAFRAME = "data.frame"
    DICT = "dict"
    STRING = "string"


@run_once
def get_languages(config: str = "") -> list[str]:
    """Return the names that `lang` takes."""
    return sorted(vaasi.Engine().installed_languages)


@run_once
def get_tesseract_version() -> Version:
    """Return the version of Tesseract whose interface vaasi implements."""
    return Version(INTERFACE_VERSION)


def image_to_string(
    image: Any,
    lang: str | None = None,
    config: str = "",
    nice: int = 0,
    output_type: str = Output.STRING,
    timeout: float = 0,
) -> Any:
    """Return the text of a PIL image, an array or a file."""
    data = _read(image, "txt", lang, config, timeout)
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
    if output_type == Output.DATAFRAME:
        return get_pandas_output([image, "tsv", lang, config, nice, timeout, True], pandas_config)
    data = _read(image, "tsv", lang, config, timeout)
    return _as_type(data, output_type, lambda table: file_to_dict(table, "\t", -1))


def image_to_boxes(
    image: Any,
    lang: str | None = None,
    config: str = "",
    nice: int = 0,
    output_type: str = Output.STRING,
    timeout: float = 0,
) -> Any:
    """Return each glyph with its box, measured from the bottom left."""
    data = _read(image, "box", lang, config, timeout)
    return _as_type(
        data, output_type, lambda rows: file_to_dict(f"{_BOX_HEADINGS}\n{rows}", " ", 0)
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
    return _as_type(_read(image, "osd", lang, config, timeout), output_type, osd_to_dict)


def image_to_pdf_or_hocr(
    image: Any,
    lang: str | None = None,
    config: str = "",
    nice: int = 0,
    extension: str = "pdf",
    timeout: float = 0,
) -> bytes:
    """Return a searchable PDF, or hOCR."""
    if extension not in _ALWAYS_BYTES:
        raise ValueError(f"extension must be 'pdf' or 'hocr', not {extension!r}")
    return _read(image, extension, lang, config, timeout)


def image_to_alto_xml(
    image: Any, lang: str | None = None, config: str = "", nice: int = 0, timeout: float = 0
) -> bytes:
    """Return ALTO."""
    return _read(image, "xml", lang, config, timeout)


def run_and_get_output(
    image: Any,
    extension: str = "",
    lang: str | None = None,
    config: str = "",
    nice: int = 0,
    timeout: float = 0,
    return_bytes: bool = False,
) -> Any:
    """Return the file that Tesseract would write with an extension, such as "txt" or "tsv"."""
    data = _read(image, extension, lang, config, timeout)
    return data if return_bytes else data.decode()


def run_and_get_multiple_output(
    image: Any,
    extensions: Sequence[str],
    lang: str | None = None,
    nice: int = 0,
    timeout: float = 0,
    return_bytes: bool = False,
) -> list[Any]:
    """Return the files with several extensions, from one reading."""
    files = zip(extensions, _read_all(image, extensions, lang, "", timeout), strict=True)
    return [
        data if return_bytes or kind in _ALWAYS_BYTES else data.decode() for kind, data in files
    ]


def run_tesseract(
    input_filename: Any,
    output_filename_base: Any,
    extension: str,
    lang: str | None,
    config: str = "",
    nice: int = 0,
    timeout: float = 0,
) -> None:
    """Read a file, and write the base name with each of some extensions, which spaces part."""
    outputs = outputs_of(input_filename, lang, config, _arguments(extension.split()), timeout)
    try:
        for suffix, data in outputs.items() if output_filename_base not in STDOUT else ():
            with output_file(f"{output_filename_base}{suffix}", [input_filename]) as file:
                file.write(data)
    except (vaasi.UsageError, OSError) as error:
        raise TesseractError(1, str(error)) from error


def get_pandas_output(args: Sequence[Any], config: dict[str, Any] | None = None) -> Any:
    """Return a data frame of what `run_and_get_output` gives for some arguments."""
    if not pandas_installed:
        raise PandasNotSupported("a data frame needs pandas; run `pip install pandas`")
    import pandas  # type: ignore[import-untyped, import-not-found, unused-ignore]

    settings = {"quoting": csv.QUOTE_NONE, "sep": "\t", **(config or {})}
    return pandas.read_csv(io.BytesIO(run_and_get_output(*args)), **settings)


def main() -> int:
    """Print the text of the image that the command line names, and return the exit status."""
    match sys.argv[1:]:
        case ["-l", lang, name]:
            pass
        case [name]:
            lang = ""
        case _:
            print("usage: pytesseract [-l LANG] IMAGE", file=sys.stderr)
            return 2
    try:
        print(image_to_string(name, lang))
    except TesseractError as error:
        print(error.message, file=sys.stderr)
        return 1
    return 0


def _arguments(extensions: Sequence[str]) -> list[str]:
    return [argument for each in extensions for argument in _ARGUMENTS.get(each, [each])]


def _read(image: Any, extension: str, lang: str | None, config: str, timeout: float) -> bytes:
    return _read_all(image, [extension], lang, config, timeout)[0]


def _read_all(
    image: Any, extensions: Sequence[str], lang: str | None, config: str, timeout: float
) -> list[bytes]:
    outputs = outputs_of(image, lang, config, _arguments(extensions), timeout)
    for extension in extensions:
        if f".{extension}" not in outputs:
            raise TesseractError(1, f"the config {config!r} gives no .{extension} output")
    return [outputs[f".{extension}"] for extension in extensions]


def _as_type(data: bytes, output_type: str, as_dict: Callable[[str], dict[str, Any]]) -> Any:
    if output_type not in (Output.BYTES, Output.STRING, Output.DICT):
        raise ValueError(f"this function has no output_type {output_type!r}")
    if output_type == Output.BYTES:
        return data
    return as_dict(data.decode()) if output_type == Output.DICT else data.decode()
