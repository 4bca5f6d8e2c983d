"""Training lines from one book's own lines, which are cut at their spaces and mixed anew."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from random import Random

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

from vaasi.imaging.arrays import Floats
from vaasi.imaging.line import LineImage
from vaasi.imaging.strip import Geometry
from vaasi.linemodel.ctc import decode
from vaasi.linemodel.model import LineModel
from vaasi.training.augment import rescan
from vaasi.training.fonts import X_HEIGHT
from vaasi.training.recipe import Sample

LEVELLED = Geometry(height=3 * X_HEIGHT, body=X_HEIGHT)
SPACE_REACH = X_HEIGHT // 2  # pixels by which a network may misplace a space
BLANK = 0.6  # pixels of ink in a column
LABELS = 8, 30  # in a phrase
JUMP = 0.3  # the probability that the next word comes from elsewhere, lest lines be learnt by heart
WORN = 0.5


def cut_at_spaces(sample: Sample, model: LineModel) -> list[Sample]:
    """Cut a line where the model and the truth both have a space, and there is no ink."""
    _, ink = cv2.threshold(sample.grey, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)
    line = LineImage(sample.grey, ink)
    probabilities, positions = model.score(line)
    read, (darkness, columns) = decode(probabilities, model.alphabet), line.strip(LEVELLED)
    text, thickness = "".join(label.text for label in read), darkness.sum(axis=0)
    grey, cuts = (255 - 255 * darkness).astype(np.uint8), [(0, -1)]
    for step in Levenshtein.opcodes(text, sample.labels):
        # Within a match, as a space at its edge may be paired with the wrong one.
        for offset in range(1, step.src_end - step.src_start - 1) if step.tag == "equal" else ():
            if text[step.src_start + offset] == " ":
                x = int(columns.searchsorted(positions[read[step.src_start + offset].frame]))
                if (cut := _middle_of_gap(thickness, x)) and cut > cuts[-1][0]:
                    cuts.append((cut, step.dest_start + offset))
    cuts.append((darkness.shape[1], len(sample.labels)))
    return [Sample(grey[:, a:b], sample.labels[i + 1 : j]) for (a, i), (b, j) in pairwise(cuts)]


def _middle_of_gap(thickness: Floats, near: int) -> int | None:
    runs = [
        list(run)
        for is_blank, run in groupby(range(len(thickness)), lambda x: thickness[x] < BLANK)
        if is_blank
    ]
    gaps = [run for run in runs if run[0] - SPACE_REACH <= near <= run[-1] + SPACE_REACH]
    widest = max(gaps, key=len, default=[])
    return widest[len(widest) // 2] if len(widest) >= X_HEIGHT // 5 else None


class BookLines:
    """Draws a training line of words cut from a book's own lines."""

    def __init__(self, lines: Sequence[Sample], model: LineModel) -> None:
        self._pieces = [piece for line in lines for piece in cut_at_spaces(line, model)]

    def __call__(self, rng: Random) -> Sample:
        wanted, place, chosen = rng.randint(*LABELS), rng.randrange(len(self._pieces)), []
        while wanted > 0:
            chosen.append(self._pieces[place])
            wanted -= len(chosen[-1].labels) + 1
            place = (rng.randrange(len(self._pieces)) if rng.random() < JUMP else place + 1) % len(
                self._pieces
            )
        grey = np.hstack([piece.grey for piece in chosen])
        if rng.random() < WORN:
            grey = rescan(grey, rng)
        else:
            grey = cv2.resize(grey, None, fx=rng.uniform(0.9, 1.1), fy=1)
        return Sample(grey, " ".join(piece.labels for piece in chosen))
