"""Put the confidences of a plugin's recognizer on the scale of the bundled ones.

A recognizer's *baseline* is how sure it is of print that is known to be in another script. Its
confidences say something only as far as they rise above that.
"""

import math
from collections.abc import Iterable, Sequence

from vaasi.page import Word
from vaasi.pipeline.routing.mixed_lines import typical_confidence
from vaasi.stages import Span

USUAL_BASELINE = 0.5  # about that of a line network
CERTAIN = 0.9999  # stands for 1, which no power would lower
CHANCE_LETTERS = 1  # taken to be read at the baseline, as a letter or two may look right by chance


def calibrated(confidence: float, baseline: float) -> float:
    """Raise a confidence to the power that brings a high baseline down to the usual one."""
    if baseline <= USUAL_BASELINE:
        return confidence
    power = math.log(USUAL_BASELINE) / math.log(min(baseline, CERTAIN))
    return math.pow(min(confidence, CERTAIN), power)


def pooled_confidence(readings: Iterable[tuple[Span, Sequence[Word]]], baseline: float) -> float:
    """Return the geometric mean of some readings' calibrated confidences, letter by letter.

    Letters count as far as the identifier is sure that their span is in an unknown script.
    """
    count, total = float(CHANCE_LETTERS), CHANCE_LETTERS * math.log(USUAL_BASELINE)
    for span, words in readings:
        letters = span.confidence * sum(len(word.text) for word in words)
        count += letters
        total += letters * math.log(max(calibrated(typical_confidence(words), baseline), 0.01))
    return math.exp(total / count)
