"""The Tamil recognizer. `spell` and `to_visual` are public, for other readers of Tamil."""

from vaasi.plugin import Recognizer, hookimpl
from vaasi_plugins.tamil.recognizer import TamilRecognizer
from vaasi_plugins.tamil.spelling import to_visual
from vaasi_plugins.tamil.syllables import spell

__all__ = ["spell", "to_visual"]

VAASI_API = 1


@hookimpl
def vaasi_recognizers() -> list[Recognizer]:
    return [TamilRecognizer()]
