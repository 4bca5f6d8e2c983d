"""The recognizer for pages of numerals, and the filter that makes Tamil numerals European."""

from vaasi.plugin import COMMON_SCRIPT, LineRecognizer, Recognizer, TextFilter, hookimpl
from vaasi_models import FOLDER
from vaasi_plugins.numerals.european import EuropeanDigits

VAASI_API = 1
NO_LANGUAGE = "zxx"  # BCP 47


@hookimpl
def vaasi_recognizers() -> list[Recognizer]:
    model = FOLDER / "numerals" / "model.onnx"
    return [LineRecognizer("num", script=COMMON_SCRIPT, language=NO_LANGUAGE, model=model)]


@hookimpl
def vaasi_text_filters() -> list[TextFilter]:
    return [EuropeanDigits()]
