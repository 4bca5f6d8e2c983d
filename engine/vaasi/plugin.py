"""All that a plugin needs beside the names in `vaasi`. See docs/plugins.md."""

from vaasi.hookspecs import (
    Binarizer,
    Deskewer,
    Recognizer,
    ScriptIdentifier,
    Segmenter,
    TextFilter,
    Writer,
    hookimpl,
)
from vaasi.imaging.arrays import GreyImage, InkMask
from vaasi.imaging.line import LineImage
from vaasi.linemodel.model import LineModel
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.stages import COMMON_SCRIPT, OTHER_SCRIPT, Command, Layout, Region, Span, WordShape

__all__ = [
    "COMMON_SCRIPT",
    "OTHER_SCRIPT",
    "Binarizer",
    "Command",
    "Deskewer",
    "GreyImage",
    "InkMask",
    "Layout",
    "LineImage",
    "LineModel",
    "LineRecognizer",
    "Recognizer",
    "Region",
    "ScriptIdentifier",
    "Segmenter",
    "Span",
    "TextFilter",
    "WordShape",
    "Writer",
    "hookimpl",
]
