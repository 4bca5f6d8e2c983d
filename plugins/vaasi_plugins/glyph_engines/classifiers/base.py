"""What every classifier provides: fitting, classifying and explaining."""

from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

from vaasi_plugins.glyph_engines.arrays import Arrays
from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop
from vaasi_plugins.glyph_engines.samples import Samples


class Reason(NamedTuple):
    """One step or group of features in a classification."""

    text: str
    decided: bool = True  # false if the answer would be the same without it


class Explanation(NamedTuple):
    """Why a classifier chose a label, in pictures and in words."""

    views: list[Array]  # pictures of the features; 0 is paper and 1 is ink
    reasons: list[Reason]


class Classifier:
    """Gives glyphs their labels, from the arrays that `fit` returned."""

    SETTINGS: ClassVar[Mapping[str, tuple[str, ...]]] = {}  # each one's values, the default first
    SAMPLES: ClassVar[int] = 60  # for each label

    def __init__(self, arrays: Arrays, labels: Sequence[str], settings: Mapping[str, str]) -> None:
        self.arrays, self.labels, self.settings = arrays, labels, settings

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        raise NotImplementedError

    def classify(self, crops: Sequence[GlyphCrop]) -> Array:
        """Return each glyph's probability of each label. A row of zeros rejects the glyph."""
        raise NotImplementedError

    def explain(self, crop: GlyphCrop) -> Explanation:
        raise NotImplementedError
