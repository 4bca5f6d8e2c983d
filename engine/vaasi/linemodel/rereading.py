"""Read a badly printed line at several heights, since the network's errors differ among them."""

from collections.abc import Sequence

import numpy as np

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.ctc import Label
from vaasi.linemodel.model import LineModel

UNSURE = 0.8  # confidence
POOR_SHARE = 0.1  # of a line's labels
MIN_UNSURE = 2  # labels
STRETCHES = 0.9, 1.1


def is_poor(labels: Sequence[Label]) -> bool:
    """Tell whether a reading is doubtful enough to be worth two more."""
    unsure = sum([label.confidence < UNSURE for label in labels if label.text != " "])
    return unsure >= max(MIN_UNSURE, POOR_SHARE * len(labels))


def averaged(model: LineModel, pixels: Floats, first: Floats) -> Floats:
    """Return the mean of a strip's `first` probabilities and those at other heights."""
    others = [model.probabilities(_stretched(pixels, stretch)) for stretch in STRETCHES]
    return np.asarray(np.mean([first, *others], axis=0))


def _stretched(pixels: Floats, stretch: float) -> Floats:
    """Scale a strip about its middle row. Its width stays, so that the frames are the same."""
    middle = (len(pixels) - 1) / 2
    rows = middle + (np.arange(len(pixels)) - middle) / stretch
    weights = (1 - abs(rows[:, None] - np.arange(len(pixels)))).clip(min=0)
    return np.asarray(weights.astype(np.float32) @ pixels)
