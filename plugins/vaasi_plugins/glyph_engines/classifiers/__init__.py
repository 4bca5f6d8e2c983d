"""The classifiers, one for each engine. Only fitting them needs scikit-learn."""

from collections.abc import Mapping
from importlib import import_module

from vaasi_plugins.glyph_engines.classifiers.base import Classifier

ENGINES = "svm", "mlp", "rules", "subspace", "som", "runs", "routed"
METHODS = "extended", "published"  # with our additions, or as in the paper


def is_published(settings: Mapping[str, str]) -> bool:
    """Tell which method some settings ask for. The first models stored none, and are extended."""
    return settings.get("method") == "published"


def classifier_type(engine: str, published: bool = False) -> type[Classifier]:
    # A model file names its engine, and must not be able to import anything else.
    if engine not in ENGINES:
        raise KeyError(engine)
    package, prefix = (f"{__name__}.published", "Published") if published else (__name__, "")
    module = import_module(f"{package}.{engine}")
    classifier: type[Classifier] = getattr(module, prefix + engine.capitalize())
    return classifier
