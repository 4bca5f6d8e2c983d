"""The English recognizer."""

from vaasi.plugin import LineRecognizer, Recognizer, hookimpl
from vaasi_models import FOLDER

VAASI_API = 1


@hookimpl
def vaasi_recognizers() -> list[Recognizer]:
    model, ngrams = FOLDER / "roman" / "model.onnx", FOLDER / "roman" / "ngrams.npz"
    return [LineRecognizer("eng", script="Latn", language="en", model=model, ngrams=ngrams)]
