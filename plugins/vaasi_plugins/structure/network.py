"""Running the structure network on a page's tokens."""

from functools import cache
from typing import Any, NamedTuple

from vaasi.plugin import open_onnx
from vaasi_models.structure.features import features_of
from vaasi_models.structure.tokens import FORMAT_VERSION, Array, TokenPage
from vaasi_plugins.structure import MODEL


class Prediction(NamedTuple):
    """The network's logits."""

    answers: Array  # tokens × `Output`
    relations: Array  # `Relation` × tokens × tokens


@cache
def _session() -> Any:
    kind = "structure network"
    return open_onnx(MODEL, kind=kind, max_format=FORMAT_VERSION, optimize=False).session


def predict(page: TokenPage) -> Prediction:
    inputs = {name: each[None] for name, each in features_of(page)._asdict().items()}
    answers, relations = _session().run(None, inputs)
    return Prediction(answers[0], relations[0])
