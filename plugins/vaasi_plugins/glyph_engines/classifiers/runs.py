"""The nearest mean of a glyph's uncondensed runs, with its run signatures as further evidence."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from vaasi_plugins.glyph_engines.arrays import (
    group_means,
    least_by_class,
    softmax,
    squared_distances,
)
from vaasi_plugins.glyph_engines.classifiers.base import Classifier, Explanation, Reason
from vaasi_plugins.glyph_engines.crops import INKED, Array, GlyphCrop, geometry, resize_to_squares
from vaasi_plugins.glyph_engines.features.signatures import (
    row_runs,
    run_views,
    signatures,
)
from vaasi_plugins.glyph_engines.samples import Samples

SIDE = 28
SHORTEST = 2  # rows; a count that lasts for one is the raggedness of an edge
MIN_SEEN = 6  # times; a rarer signature is an accident of degrading
MIN_SHARE = 0.01  # of the glyphs with a signature, for a label to be in the tie
TEMPERATURE = 0.6
OUTSIDE_THE_TIE = 0.02  # what a label keeps of its probability if the signatures do not list it


def _inks(crops: Sequence[GlyphCrop]) -> Array:
    return resize_to_squares([crop.darkness for crop in crops], SIDE) > INKED


def _full_runs(crops: Sequence[GlyphCrop]) -> Array:
    """Return each row's and column's runs uncondensed, with where they begin and end."""
    parts = []
    for ink in (inks := _inks(crops), inks.swapaxes(1, 2)):
        parts += [
            row_runs(ink) / 3,
            ink.argmax(axis=2) / SIDE,
            ink[..., ::-1].argmax(axis=2) / SIDE,
        ]
    return np.column_stack([*parts, 3 * geometry(crops)]).astype(np.float32)


class Runs(Classifier):
    """Adds the evidence of a table of signatures to a distance between runs."""

    SAMPLES = 400

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        seen: dict[str, Counter[int]] = defaultdict(Counter)
        for ink, label in zip(_inks(samples.crops), samples.classes.tolist(), strict=True):
            for signature in signatures(ink, SHORTEST):
                seen[signature][label] += 1
        table = [
            (signature, label)
            for signature, counts in seen.items()
            for label, count in counts.items()
            if counts.total() >= MIN_SEEN and count >= MIN_SHARE * counts.total()
        ]
        means, rows = group_means(_full_runs(samples.crops), samples.variants)
        return {
            "signatures": np.array([signature for signature, _ in table], str),
            "signed": np.array([label for _, label in table], np.int16),
            "means": means.astype(np.float16),
            "classes": samples.classes[np.flatnonzero(np.diff(rows, prepend=-1))],
        }

    @cached_property
    def _table(self) -> dict[str, list[int]]:
        table: dict[str, list[int]] = {}
        for signature, label in zip(
            self.arrays["signatures"].tolist(), self.arrays["signed"].tolist(), strict=True
        ):
            table.setdefault(signature, []).append(label)
        return table

    def _look_up(self, ink: Array) -> tuple[list[int], list[int]]:
        """Return the labels that fit the condensed runs, and those of them left by the symbolic."""
        by_condensed, by_symbolic = (
            self._table.get(each, []) for each in signatures(ink, SHORTEST)
        )
        return by_condensed, [each for each in by_condensed if each in by_symbolic] or by_condensed

    def _scores(self, crops: Sequence[GlyphCrop]) -> Array:
        distances = squared_distances(_full_runs(crops), self.arrays["means"].astype(np.float32))
        return -least_by_class(distances, self.arrays["classes"], len(self.labels)) / TEMPERATURE

    def classify(self, crops: Sequence[GlyphCrop]) -> Array:
        scores = self._scores(crops)
        for row, ink in zip(scores, _inks(crops), strict=True):
            for labels in self._look_up(ink):
                row[labels] -= np.log(OUTSIDE_THE_TIE)
        return softmax(scores)

    def explain(self, crop: GlyphCrop) -> Explanation:
        (ink,) = _inks([crop])
        (short, long), (tied, left) = signatures(ink, SHORTEST), self._look_up(ink)
        nearest = int(self._scores([crop]).argmax())
        table_decided = nearest != int(self.classify([crop]).argmax())

        def listed(labels: list[int]) -> str:
            return " ".join(self.labels[each] for each in labels) or "nothing"

        table = f"condensed row and column runs {short} fit {listed(tied)}"
        if len(tied) > 1:
            table += f"; symbolic runs {long} leave {listed(left)}"
        distance = f"the uncondensed runs are nearest to {self.labels[nearest]}"
        reasons = [
            Reason(table, table_decided),
            Reason(distance, not table_decided or len(left) > 1),
        ]
        return Explanation(run_views(ink), reasons)
