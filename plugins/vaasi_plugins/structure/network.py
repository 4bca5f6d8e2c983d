"""Running the structure network on a page's tokens."""

from functools import cache
from typing import Any, NamedTuple

from vaasi.plugin import open_onnx
from vaasi_models import FOLDER
from vaasi_models.structure.features import features_of
from vaasi_models.structure.tokens import FORMAT_VERSION, Array, TokenPage

MODEL = FOLDER / "structure" / "model.onnx"


class Prediction(NamedTuple):
    """The network's logits."""

    answers: Array  # tokens × `Output`
    relations: Array  # `Relation` × tokens × tokens


@cache
def _session() -> Any:
    return open_onnx(MODEL, kind="structure network", max_format=FORMAT_VERSION).session


def predict(page: TokenPage) -> Prediction:
    inputs = {name: each[None] for name, each in features_of(page)._asdict().items()}
    answers, relations = _session().run(None, inputs)
    return Prediction(answers[0], relations[0])
