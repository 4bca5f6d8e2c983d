"""A small network votes for the script of each letter, and each word heeds its neighbours."""

from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from vaasi.plugin import COMMON_SCRIPT, OTHER_SCRIPT, LineImage, LineModel, Span, WordShape
from vaasi_models import FOLDER
from vaasi_models.scripts import labels

SCRIPTS = "Taml", "Latn", OTHER_SCRIPT
LABELS = labels.TAMIL, labels.LATIN, *labels.NEIGHBOURS.values(), labels.OTHER
PLUGINS = {
    "Deva": "vaasi-devanagari",
    "Sinh": "vaasi-sinhala",
    "Mlym": "vaasi-malayalam",
    "Telu": "vaasi-telugu",
    "Knda": "vaasi-kannada",
}
SWITCH_COST = 0.5  # in letters' votes; a word must beat its neighbours' script by twice this
OTHERS_SWITCH_COST = 2.0  # between two other scripts, which seldom share a line and look alike
MIN_LETTERS = 0.5  # a line with fewer votes holds only digits and marks
MIN_DISSENT = 0.3  # votes
DISSENT_SHARE = 0.4
MIN_ENDING = 0.7  # votes
DOUBT = 0.3  # votes against any span, so that one of a few letters is never sure


class NetworkIdentifier:
    """Tells Tamil from Latin, and both from other scripts, of which it can name five."""

    name = "network"
    scripts = ("Taml", "Latn")
    plugins = PLUGINS

    def __init__(self) -> None:
        self._model = LineModel(FOLDER / "scripts" / "model.onnx")

    @property
    def version(self) -> str:
        return self._model.version

    def identify(self, line: LineImage, words: Sequence[WordShape]) -> list[Span]:
        votes = self._votes(line, words)
        others = votes[:, 2:]
        votes = np.column_stack([votes[:, :2], others.sum(axis=1)])
        if votes.sum() < MIN_LETTERS:
            confidence = float(1 - votes.sum())
            return [Span(line, tuple(words), script=COMMON_SCRIPT, confidence=confidence)]
        votes = _with_endings_as_tamil(votes)
        choices = _smoothest_choices(votes, SWITCH_COST)
        is_other = np.equal(choices, SCRIPTS.index(OTHER_SCRIPT))
        kinds = (is_other * _smoothest_choices(others, OTHERS_SWITCH_COST)).tolist()
        # A word that leans against its neighbours stands alone, to be read both ways.
        dissent = votes.sum(axis=1) - votes[np.arange(len(words)), choices]
        dissents = (dissent > MIN_DISSENT) & (dissent > DISSENT_SHARE * votes.sum(axis=1))
        spans, start = [], 0
        for (choice, *_), group in groupby(zip(choices, kinds, dissents.tolist(), strict=True)):
            stop = start + len(list(group))
            total = votes[start:stop].sum(axis=0)
            spans.append(
                Span(
                    line,
                    tuple(words[start:stop]),
                    script=SCRIPTS[choice],
                    confidence=float(total[choice] / (total.sum() + DOUBT)),
                    resembles=_shares(others[start:stop]) if is_other[start] else {},
                )
            )
            start = stop
        return spans

    def _votes(self, line: LineImage, words: Sequence[WordShape]) -> NDArray[np.float64]:
        """Return about how many letters of each of the `LABELS` each word has."""
        probabilities, positions = self._model.score(line)
        boxes = [word.box for word in words]
        borders = [(a.right + b.left) / 2 for a, b in pairwise(boxes)]
        classes = [self._model.alphabet.index(label) + 1 for label in LABELS]
        so_far = np.zeros((len(probabilities) + 1, len(LABELS)))
        np.cumsum(probabilities[:, classes], axis=0, out=so_far[1:])
        stops = so_far[[0, *positions.searchsorted(sorted(borders), "right"), len(probabilities)]]
        return stops[1:] - stops[:-1]


def _shares(votes: NDArray[np.float64]) -> dict[str, float]:
    """Return each named script's share of some words' votes for other scripts."""
    totals = votes.sum(axis=0).clip(min=1e-9)
    return dict(zip(labels.NEIGHBOURS, (totals / totals.sum()).tolist(), strict=False))


def _with_endings_as_tamil(votes: NDArray[np.float64]) -> NDArray[np.float64]:
    """Count a Latin word with Tamil letters in it, such as printer-க்கு, as evenly divided.

    It is then read both ways. `votes` is words by scripts.
    """
    is_mixed = (votes[:, 0] >= MIN_ENDING) & (votes[:, 1] > votes[:, 0])
    evened = votes.copy()
    evened[is_mixed, :2] = votes[is_mixed, :2].mean(axis=1, keepdims=True)
    return evened


def _smoothest_choices(votes: NDArray[np.float64], switch_cost: float) -> list[int]:
    """Choose a script for each word, for the most votes less the cost of switching (Viterbi)."""
    paths: list[tuple[float, list[int]]] = [(0.0, [])] * votes.shape[1]
    for row in votes.tolist():
        best_total, best_path = max(paths)
        switched = best_total - switch_cost, best_path
        before = [path if path[0] >= switched[0] else switched for path in paths]
        paths = [(total + row[i], [*path, i]) for i, (total, path) in enumerate(before)]
    return max(paths)[1]
