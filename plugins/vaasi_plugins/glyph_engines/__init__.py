"""Engines that cut a line into glyphs and classify each. docs/glyph-engines.md describes them.

Every run of vaasi loads this module, so it imports the rest only when that is used.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from vaasi.plugin import COMMON_SCRIPT, Recognizer, Segmenter, hookimpl
from vaasi_plugins.glyph_engines.recognizer import GlyphRecognizer
from vaasi_plugins.glyph_engines.segmentation.profiles import ProfileSegmenter

VAASI_API = 1

RECOGNIZERS = {
    each.engine: each
    for each in (
        GlyphRecognizer("svm", ("tam",), "Taml"),
        GlyphRecognizer("mlp", ("tam",), "Taml"),
        GlyphRecognizer("rules", ("tam",), "Taml"),
        GlyphRecognizer("subspace", ("tam", "eng"), "Taml"),
        GlyphRecognizer("som", ("num",), COMMON_SCRIPT),
        GlyphRecognizer("runs", ("num",), COMMON_SCRIPT),
        GlyphRecognizer("routed", ("eng", "hin"), "Latn"),
    )
}


@dataclass(frozen=True)
class _LazyCommand:
    name: str

    @property
    def run(self) -> Callable[..., None]:
        module = import_module(f"{__name__}.commands.{self.name}")
        command: Callable[..., None] = getattr(module, self.name)
        return command


@hookimpl
def vaasi_recognizers() -> list[Recognizer]:
    return list(RECOGNIZERS.values())


@hookimpl
def vaasi_segmenters() -> list[Segmenter]:
    return [ProfileSegmenter()]


@hookimpl
def vaasi_commands() -> list[_LazyCommand]:
    return [_LazyCommand("explain"), _LazyCommand("calc")]
