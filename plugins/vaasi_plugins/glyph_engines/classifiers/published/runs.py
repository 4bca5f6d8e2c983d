"""The run signatures of Chandrasekaran, Chandrasekaran and Siromoney.

A glyph is looked up by its condensed runs, and by its symbolic runs where those tie. One that
agrees with no stored signature is rejected.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property

import cv2
import numpy as np

from vaasi_plugins.glyph_engines.classifiers.base import Classifier, Explanation, Reason
from vaasi_plugins.glyph_engines.crops import INKED, Array, GlyphCrop
from vaasi_plugins.glyph_engines.features.signatures import run_views, signatures
from vaasi_plugins.glyph_engines.samples import Samples

ROWS, COLUMNS = 28, 16  # of the paper's sample, which is a digit
SMOOTHING = 1.0  # pixels; every notch in a ragged edge would make a new signature
FILLS = 0.85  # of the matrix; a glyph that is lower or narrower has blank rows or columns


def binary_matrix(crop: GlyphCrop) -> Array:
    """Set a glyph in a matrix the size of a digit. Its blank rows tell − from 1."""
    height = ROWS * min(crop.top - crop.bottom, 1)
    width = height * np.exp(crop.log_aspect)
    rows, columns = (
        side if size >= FILLS * side else max(1, round(size))
        for size, side in ((height, ROWS), (width, COLUMNS))
    )
    matrix = np.zeros((ROWS, COLUMNS), bool)
    window = matrix[(ROWS - rows) // 2 :, (COLUMNS - columns) // 2 :][:rows, :columns]
    smooth = cv2.GaussianBlur(crop.darkness, (0, 0), SMOOTHING, borderType=cv2.BORDER_REPLICATE)
    window[:] = cv2.resize(smooth, (columns, rows), interpolation=cv2.INTER_AREA) > INKED
    return matrix


class PublishedRuns(Classifier):
    """A table of the signatures of the samples, with how often each label had them."""

    SAMPLES = 600

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        found = np.array([signatures(binary_matrix(crop)) for crop in samples.crops])
        keys, rows = np.unique(found.ravel(), return_inverse=True)
        votes = np.zeros((len(keys), len(samples.labels)), np.int32)
        np.add.at(votes, (rows, samples.classes.repeat(2)), 1)
        return {"signatures": keys, "votes": votes}

    @cached_property
    def _table(self) -> dict[str, Array]:
        return dict(zip(self.arrays["signatures"].tolist(), self.arrays["votes"], strict=True))

    def _look_up(self, matrix: Array) -> tuple[Array, Array]:
        """Return each label's votes by the condensed runs, and after the symbolic ones."""
        short, long = signatures(matrix)
        votes = self._table.get(short, np.zeros(len(self.labels), np.int32))
        return votes, self._table.get(long, votes) if np.count_nonzero(votes) > 1 else votes

    def classify(self, crops: Sequence[GlyphCrop]) -> Array:
        votes = np.array([self._look_up(binary_matrix(crop))[1] for crop in crops])
        return np.asarray(votes / votes.sum(axis=1, keepdims=True).clip(min=1))

    def explain(self, crop: GlyphCrop) -> Explanation:
        matrix = binary_matrix(crop)
        short, long = signatures(matrix)
        tied, left = (self._commonest_first(votes) for votes in self._look_up(matrix))
        reasons = [
            Reason(f"condensed row and column runs {short} fit {' '.join(tied) or 'nothing'}")
        ]
        if len(tied) > 1:
            outcome = f"leave {' '.join(left)}" if long in self._table else "are not in the table"
            reasons.append(Reason(f"symbolic runs {long} {outcome}", decided=left != tied))
        if len(left) > 1:
            reasons.append(Reason(f"still a tie; {left[0]} had that signature most often"))
        return Explanation(run_views(matrix), reasons)

    def _commonest_first(self, votes: Array) -> list[str]:
        order = np.argsort(-votes, kind="stable")
        return [self.labels[index] for index in order[: np.count_nonzero(votes)]]
