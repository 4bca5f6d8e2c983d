"""The Tamil recognizer."""

from vaasi.plugin import Recognizer, hookimpl
from vaasi_plugins.tamil.recognizer import TamilRecognizer

VAASI_API = 1


@hookimpl
def vaasi_recognizers() -> list[Recognizer]:
    return [TamilRecognizer()]
