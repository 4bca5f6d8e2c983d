"""The backpropagation network of Seethalakshmi and others."""

from vaasi_plugins.glyph_engines.classifiers.mlp import Mlp
from vaasi_plugins.glyph_engines.features.masks import MASKS


class PublishedMlp(Mlp):
    """One hidden layer between the paper's features and the labels."""

    FEATURES = MASKS
