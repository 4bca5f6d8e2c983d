"""The Tamil recognizer."""

from vaasi.plugin import LineRecognizer, Recognizer, hookimpl
from vaasi_models import FOLDER
from vaasi_plugins.tamil.syllables import spell


@hookimpl
def vaasi_recognizers() -> list[Recognizer]:
    model, ngrams = FOLDER / "tamil" / "model.onnx", FOLDER / "tamil" / "ngrams.npz"
    return [
        LineRecognizer("tam", script="Taml", language="ta", model=model, ngrams=ngrams, spell=spell)
    ]
