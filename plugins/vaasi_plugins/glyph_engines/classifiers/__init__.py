"""The classifiers, one for each engine. Only learning needs scikit-learn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import ClassVar, NamedTuple

import numpy as np

from vaasi_plugins.glyph_engines.arrays import Arrays
from vaasi_plugins.glyph_engines.crops import Array, Cut


@dataclass(frozen=True)
class Samples:
    """Glyphs to learn from, sorted by class."""

    cuts: Sequence[Cut]
    classes: Array  # indexes of labels
    variants: Array  # one number for each label in each font, rising
    labels: Sequence[str]

    def where(self, wanted: Array) -> "Samples":
        cuts = [self.cuts[index] for index in np.flatnonzero(wanted).tolist()]
        return Samples(cuts, self.classes[wanted], self.variants[wanted], self.labels)


class Explanation(NamedTuple):
    views: list[Array]  # pictures of the features; 0 is paper and 1 is ink
    reasons: list[str]


class Classifier:
    SETTINGS: ClassVar[Mapping[str, tuple[str, ...]]] = {}  # each one's values, the default first
    SAMPLES: ClassVar[int] = 60  # for each label

    def __init__(self, arrays: Arrays, labels: Sequence[str], settings: Mapping[str, str]) -> None:
        self.arrays, self.labels, self.settings = arrays, labels, settings

    @classmethod
    def learn(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        raise NotImplementedError

    def judge(self, cuts: Sequence[Cut]) -> Array:
        """Return each glyph's probability of each label."""
        raise NotImplementedError

    def explain(self, cut: Cut) -> Explanation:
        raise NotImplementedError


def method_named(engine: str) -> type[Classifier]:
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
