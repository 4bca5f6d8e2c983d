"""vaasi as OCRmyPDF's engine: `ocrmypdf --plugin vaasi_plugins.ocrmypdf -l tam+eng in.pdf out.pdf`.

No entry point names this module, so installing vaasi leaves OCRmyPDF as it was.
"""

import logging
from collections.abc import Set as AbstractSet
from functools import cache
from pathlib import Path
from typing import Any

import ocrmypdf
from ocrmypdf.builtin_plugins import tesseract_ocr
from ocrmypdf.pluginspec import OcrEngine, OrientationConfidence

import vaasi
from vaasi_plugins.tesseract.arguments import FLAGS, Request
from vaasi_plugins.tesseract.orientation import orientation_confidence, quarter_turn
from vaasi_plugins.tesseract.reading import make_engine

log = logging.getLogger(__name__)

NAMED_LANGUAGES = "vaasi_named_languages"  # among the options' extra attributes
SKIPPED = "[skipped page]"  # what OCRmyPDF's sidecar says of a page that was not read

# OCRmyPDF's core reads Tesseract's options whatever the engine, so they outlive the block below.
register_options = tesseract_ocr.register_options


@ocrmypdf.hookimpl
def add_options(parser: Any) -> None:
    tesseract_ocr.add_options(parser)  # type: ignore[no-untyped-call]
    # OCRmyPDF turns an empty list into English. Under a second name, it stays as `-l` filled it.
    named: list[str] = []
    parser.set_defaults(languages=named, **{NAMED_LANGUAGES: named})


@ocrmypdf.hookimpl
def initialize(plugin_manager: Any) -> None:
    plugin_manager.set_blocked(tesseract_ocr.__name__)  # it would demand the Tesseract binary


@ocrmypdf.hookimpl
def check_options(options: Any) -> None:
    if options.ocr_engine == "none":
        return
    is_named = "languages" in options.model_fields_set  # by a caller of `ocrmypdf.ocr`
    options.extra_attrs.setdefault(NAMED_LANGUAGES, options.languages if is_named else [])
    if options.pdf_renderer == "auto":
        options.pdf_renderer = "sandwich"  # our text layer, which keeps Tamil in logical order
    if options.tesseract.config or options.tesseract.user_patterns:
        log.warning("vaasi does not implement --tesseract-config or --user-patterns")


@ocrmypdf.hookimpl
def get_ocr_engine(options: Any) -> OcrEngine | None:
    return None if options and options.ocr_engine == "none" else VaasiEngine()


@cache
def _engine(languages: str, mode: int | None, user_words: str | None) -> vaasi.Engine:
    given = {"languages": languages, FLAGS["--psm"]: mode, FLAGS["--user-words"]: user_words}
    settings = {name: str(value) for name, value in given.items() if value}
    return make_engine(Request("", "", settings), jobs=1)  # OCRmyPDF runs pages side by side


def _read(image: Path, options: Any) -> tuple[vaasi.Engine, vaasi.Page]:
    languages = "+".join(options.extra_attrs.get(NAMED_LANGUAGES, options.languages))
    engine = _engine(languages, options.tesseract.pagesegmode, options.tesseract.user_words)
    return engine, engine.read(image).pages[0]


def _generate(image: Path, outputs: dict[str, Path], options: Any) -> None:
    if options.tesseract.timeout == 0:  # OCRmyPDF's older way to turn OCR off
        for name, path in outputs.items():
            path.write_text(SKIPPED if name == "txt" else "")
        return
    engine, page = _read(image, options)
    for warning in page.warnings:
        log.warning(warning)
    for name, path in outputs.items():
        with path.open("wb") as file:
            engine.write([page], file, name)


class VaasiEngine(OcrEngine):
    """OCRmyPDF's engine interface, served by vaasi."""

    @staticmethod
    def version() -> str:
        return vaasi.__version__

    @staticmethod
    def creator_tag(options: Any) -> str:
        return f"vaasi {vaasi.__version__}"

    def __str__(self) -> str:
        return f"vaasi {vaasi.__version__}"

    @staticmethod
    def languages(options: Any) -> AbstractSet[str]:
        return set(_engine("", None, None).installed_languages)

    @staticmethod
    def get_orientation(input_file: Path, options: Any) -> OrientationConfidence:
        _, page = _read(input_file, options)
        return OrientationConfidence(-quarter_turn(page) % 360, orientation_confidence(page))

    @staticmethod
    def get_deskew(input_file: Path, options: Any) -> float:
        _, page = _read(input_file, options)
        return 90 * round(page.rotation / 90) - page.rotation

    @staticmethod
    def generate_hocr(input_file: Path, output_hocr: Path, output_text: Path, options: Any) -> None:
        _generate(input_file, {"hocr": output_hocr, "txt": output_text}, options)

    @staticmethod
    def generate_pdf(input_file: Path, output_pdf: Path, output_text: Path, options: Any) -> None:
        _generate(input_file, {"pdf-text": output_pdf, "txt": output_text}, options)
