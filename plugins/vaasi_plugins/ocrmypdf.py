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
from vaasi_plugins.tesseract.command import make_engine
from vaasi_plugins.tesseract.orientation import orientation_confidence, quarter_turn

log = logging.getLogger(__name__)

# OCRmyPDF's core reads these options whatever the engine, so they outlive the block below.
register_options = tesseract_ocr.register_options
add_options = tesseract_ocr.add_options


@ocrmypdf.hookimpl
def initialize(plugin_manager: Any) -> None:
    plugin_manager.set_blocked(tesseract_ocr.__name__)  # it would demand the Tesseract binary


@ocrmypdf.hookimpl
def check_options(options: Any) -> None:
    if options.pdf_renderer == "auto":
        options.pdf_renderer = "sandwich"  # our text layer, which keeps Tamil in logical order
    if options.tesseract.config or options.tesseract.user_patterns:
        log.warning("vaasi does not implement --tesseract-config or --user-patterns")


@ocrmypdf.hookimpl
def get_ocr_engine() -> OcrEngine:
    return VaasiEngine()


@cache
def _engine(languages: str, mode: int | None, user_words: str | None) -> vaasi.Engine:
    given = {"languages": languages, FLAGS["--psm"]: mode, FLAGS["--user-words"]: user_words}
    settings = {name: str(value) for name, value in given.items() if value}
    return make_engine(Request("", "", settings), jobs=1)  # OCRmyPDF runs pages side by side


def _read(image: Path, options: Any) -> tuple[vaasi.Engine, vaasi.Page]:
    engine = _engine(
        "+".join(options.languages), options.tesseract.pagesegmode, options.tesseract.user_words
    )
    return engine, engine.read(image).pages[0]


def _generate(image: Path, outputs: dict[str, Path], options: Any) -> None:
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
