"""Labels that worn type often fails to print, such as a dot above a letter.

A network learns to supply them from the spelling, which is wrong on a page where they do print.
How often it hesitates over one, in many lines, tells which kind of page this is.
"""

from collections.abc import Sequence

import numpy as np

from vaasi.imaging.arrays import Floats, Integers

POSSIBLE, PRINTED = 0.1, 0.9  # a label between these probabilities is a guess
WORN_SHARE = 0.14  # the share of guesses in print as worn as that of the training lines
PRIOR_LABELS = 8  # a line or two are taken to be so worn, unless they clearly are not
MIN_ODDS = 0.05


def discount_guesses(lines: Sequence[Floats], index: int) -> None:
    """Lower the odds of each guess at a class, in place, as far as the print is clean.

    Each of the `lines` is probabilities, frames by classes.
    """
    totals = [_totals(line[:, index]) for line in lines]
    peaks = np.concatenate([np.zeros(0), *(total[starts] for total, starts in totals)])
    guesses = np.count_nonzero((peaks > POSSIBLE) & (peaks < PRINTED)) + PRIOR_LABELS * WORN_SHARE
    share = guesses / (np.count_nonzero(peaks > POSSIBLE) + PRIOR_LABELS)
    if (odds := max((share / WORN_SHARE) ** 2, MIN_ODDS)) >= 1:
        return
    for line, (total, _) in zip(lines, totals, strict=True):
        kept = odds / (1 - np.minimum(total, PRINTED) * (1 - odds))
        lost = line[:, index] * (1 - kept) * (total < PRINTED)
        line[:, index] -= lost
        line[:, 0] += lost


def _totals(probabilities: Floats) -> tuple[Floats, Integers]:
    """Return for each frame the sum over its run, since a label may straddle frames.

    The first frame of each run is returned too.
    """
    is_low = probabilities < POSSIBLE / 10
    begins = np.concatenate([[True], is_low[1:] | is_low[:-1]])
    runs = begins.cumsum() - 1
    return np.bincount(runs, probabilities)[runs], begins.nonzero()[0]
