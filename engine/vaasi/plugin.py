"""All that a plugin needs beside the names in `vaasi`. See docs/plugins.md."""

from vaasi.formats.text_files import read_text
from vaasi.grid.cells import find_grid
from vaasi.hookspecs import (
    Binarizer,
    Deskewer,
    EmphasisDetector,
    Recognizer,
    ScriptIdentifier,
    Segmenter,
    StructureAnalyser,
    TextFilter,
    Writer,
    hookimpl,
)
from vaasi.host.training_data import RenderedGlyph, TrainingData, Typeface
from vaasi.host.writer_context import WriterContext
from vaasi.imaging.arrays import GreyImage, InkMask
from vaasi.imaging.line import LineImage
from vaasi.imaging.originals import Originals
from vaasi.imaging.rasters import no_pillow_limit
from vaasi.linemodel.line_ends import odds_of_joining
from vaasi.linemodel.model import LineModel
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.linemodel.script import Script
from vaasi.stages import (
    COMMON_SCRIPT,
    OTHER_SCRIPT,
    Command,
    Hints,
    Layout,
    Region,
    Span,
    StructureEvidence,
    WordShape,
)
from vaasi.util.atomic import replacing
from vaasi.util.digest import file_digest
from vaasi.util.extras import require_extra
from vaasi.util.onnx_session import open_onnx

# The names under which these two were first released.
Lesson = TrainingData
Imprint = RenderedGlyph

__all__ = [
    "COMMON_SCRIPT",
    "OTHER_SCRIPT",
    "Binarizer",
    "Command",
    "Deskewer",
    "EmphasisDetector",
    "GreyImage",
    "Hints",
    "Imprint",
    "InkMask",
    "Layout",
    "Lesson",
    "LineImage",
    "LineModel",
    "LineRecognizer",
    "Originals",
    "Recognizer",
    "Region",
    "RenderedGlyph",
    "Script",
    "ScriptIdentifier",
    "Segmenter",
    "Span",
    "StructureAnalyser",
    "StructureEvidence",
    "TextFilter",
    "TrainingData",
    "Typeface",
    "WordShape",
    "Writer",
    "WriterContext",
    "file_digest",
    "find_grid",
    "hookimpl",
    "no_pillow_limit",
    "odds_of_joining",
    "open_onnx",
    "read_text",
    "replacing",
    "require_extra",
]
