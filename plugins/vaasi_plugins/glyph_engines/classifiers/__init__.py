"""The classifiers, one for each engine. Only fitting them needs scikit-learn."""

from importlib import import_module

from vaasi_plugins.glyph_engines.classifiers.base import Classifier


def classifier_type(engine: str) -> type[Classifier]:
    # A model file names its engine, and must not be able to import anything else.
    name = {
        "svm": "Svm",
        "mlp": "Mlp",
        "rules": "Rules",
        "subspace": "Subspace",
        "som": "Som",
        "runs": "Runs",
        "routed": "Routed",
    }[engine]
    method: type[Classifier] = getattr(import_module(f"{__name__}.{engine}"), name)
    return method
