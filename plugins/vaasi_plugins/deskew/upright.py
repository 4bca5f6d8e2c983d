"""Which way up the print is. The script model knows upside-down letters of any script."""

from collections.abc import Iterator

import cv2
import numpy as np

from vaasi.plugin import InkMask, LineImage, LineModel
from vaasi_models import FOLDER
from vaasi_models.scripts import labels
from vaasi_plugins.deskew.skew import Letters

SAMPLES = 8
SAMPLE_LENGTH = 30  # letter sizes
SAMPLE_HEIGHT = 7  # letter sizes; room to find the line near a point
DECISIVE_LEAD = 30  # letters; no more samples are needed
MIN_LEAD = 6
MIN_SHARE = 0.6  # of the votes; print on its side gets votes for both ways up


class UprightJudge:
    def __init__(self) -> None:
        self._model = LineModel(FOLDER / "scripts" / "model.onnx")

    def is_upright(self, ink: InkMask, letters: Letters, angle: float) -> bool | None:
        """Tell whether print along `angle` is upright or upside down. None if it seems neither."""
        upright = inverted = 0.0
        for sample in _sample_lines(ink, letters, angle):
            this_way, other_way = self._lead(sample), self._lead(sample[::-1, ::-1].copy())
            upright += max(0, min(this_way, -other_way))
            inverted += max(0, min(-this_way, other_way))
            if abs(upright - inverted) >= DECISIVE_LEAD:
                break
        if abs(upright - inverted) < max(MIN_LEAD, MIN_SHARE * (upright + inverted)):
            return None
        return upright > inverted

    def _lead(self, ink: InkMask) -> float:
        """Return how many more letters look upright than upside down."""
        chances, _ = self._model.score(LineImage(255 - 255 * ink, ink))
        votes = dict(zip(self._model.alphabet, chances[:, 1:].sum(axis=0).tolist(), strict=True))
        upright = votes[labels.TAMIL] + votes[labels.LATIN] + votes[labels.OTHER]
        return float(upright - votes[labels.UPSIDE_DOWN])


def _sample_lines(ink: InkMask, letters: Letters, angle: float) -> Iterator[InkMask]:
    """Cut out level pieces of line around random points of ink."""
    width, height = round(SAMPLE_LENGTH * letters.size), round(SAMPLE_HEIGHT * letters.size)
    turn = cv2.getRotationMatrix2D((0, 0), angle, 1)[:, :2]
    for point in zip(letters.x[:SAMPLES], letters.y[:SAMPLES], strict=True):
        to_page = np.column_stack([turn, point - turn @ (width / 2, height / 2)])
        flags = cv2.WARP_INVERSE_MAP | cv2.INTER_LINEAR
        patch = cv2.warpAffine(ink, to_page, (width, height), flags=flags)
        yield _middle_line(patch, round(letters.size))


def _middle_line(patch: InkMask, size: int) -> InkMask:
    """Keep the marks that cross the densest row near the middle."""
    density = np.convolve(patch.sum(axis=1), np.ones(size), "same")
    start = len(patch) // 2 - size
    row = start + int(density[start : start + 2 * size].argmax())
    count, labels = cv2.connectedComponents(patch)
    marks = np.asarray(labels, np.int32)
    crosses = np.zeros(count, np.uint8)
    crosses[marks[row - size // 4 : row + size // 4 + 1]] = 1
    return np.asarray(crosses[marks] & patch)
