"""Labels that worn type often fails to print, such as a dot above a letter.

The language may restore one only among lines in which they are seen to fail: where many have
printed in part, so that the network hesitates, or where more are missing than any spelling could
explain. A network of an older recipe supplies such labels itself, from the spelling, and is
held back from that on a clean page.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from vaasi.imaging.arrays import Floats, Integers
from vaasi.linemodel.ctc import best_path
from vaasi.linemodel.ngrams import SPACE, LanguageModel, follow_text

POSSIBLE, PRINTED = 0.1, 0.9  # a label between these probabilities is in doubt
# Of the labels that are found. Verse, names and misprints seem to lack up to a quarter as many.
DOUBTFUL_SHARE, MISSING_SHARE = 0.08, 0.35
BY_CHANCE = 3  # labels that may be doubtful or missing in any few lines
ENOUGH_FOUND = 12  # labels that show clean print, if none is missing among them
FOR_EACH_MISSING = 6  # more labels that must be found, for each that is missing
# The probability that is given to a label that has left no ink, which becomes its confidence.
IF_DOUBTFUL, IF_MISSING = 0.075, 0.45
IF_TWIN, TWIN_REACH = 0.55, 3  # a probability; the labels after a twin that the language weighs
EXPECTED = 4.0  # nats; a label that costs less may be missing, and is if the next costs this more
MAX_BIGRAM_COST = 9.0  # nats; a label that costs this after one letter is never expected there
WORN_SHARE = 0.14  # the share of guesses in print as worn as that of an older network's training
PRIOR_LABELS = 8  # a line or two are taken to be so worn, unless they clearly are not
MIN_ODDS = 0.05


def chance_of_failure(
    label: str, lines: Sequence[Floats], alphabet: str, language: LanguageModel
) -> float:
    """Return the probability to give a label where it has left no ink; 0 in clean print.

    Each of the `lines` is probabilities, frames by classes.
    """
    totals = [_totals(line[:, alphabet.index(label) + 1]) for line in lines]
    missing = found = 0
    for line, own in zip(lines, totals, strict=True):
        missing += sum(lead > EXPECTED for _, lead in _places_for(label, line, alphabet, language))
        found += _count([own])[1]
        if found >= ENOUGH_FOUND + FOR_EACH_MISSING * missing:
            break
    if missing >= BY_CHANCE + MISSING_SHARE * found:
        return IF_MISSING
    doubtful, found = _count(totals)
    return IF_DOUBTFUL if doubtful >= BY_CHANCE + DOUBTFUL_SHARE * found else 0.0


def with_chance_of(
    label: str, chance: float, probabilities: Floats, alphabet: str, language: LanguageModel
) -> Floats:
    """Return probabilities in which a label has a chance wherever the language expects it.

    With no chance, the language is not even left a trace of the label to make the most of.
    """
    changed, index = probabilities.copy(), alphabet.index(label) + 1
    if not chance:
        traces = changed[:, index] * (_totals(changed[:, index])[0] < POSSIBLE)
        changed[:, index] -= traces
        changed[:, 0] += traces
        return changed
    for frames, lead in _places_for(label, probabilities, alphabet, language):
        frame = frames.start + int(probabilities[frames, 0].argmax())
        moved = changed[frame, 0] * (chance if lead > EXPECTED else chance / 3)
        changed[frame, [0, index]] += -moved, moved
    return changed


def with_chance_of_twins(
    label: str,
    twins: Mapping[str, str],
    probabilities: Floats,
    alphabet: str,
    language: LanguageModel,
) -> Floats:
    """Return probabilities in which a letter may be its twin, whose faint label has failed."""
    changed, context = probabilities.copy(), SPACE
    labels = best_path(probabilities, alphabet)
    line = "".join([text for text, _ in labels])
    for place, (text, frame) in enumerate(labels):
        if (twin := twins.get(text)) and twin in alphabet:
            after = line[place + 1 : place + 1 + TWIN_REACH]
            costs = [follow_text(language, context, e + after)[0] for e in (text, twin + label)]
            if not after.startswith(label) and costs[0] - costs[1] > EXPECTED:
                near = slice(max(frame - 1, 0), frame + 2)
                own, other = (alphabet.index(each) + 1 for each in (text, twin))
                moved = changed[near, own] * IF_TWIN
                changed[near, own] -= moved
                changed[near, other] += moved
        _, context = language.follow(context, text)
    return changed


def _places_for(
    label: str, probabilities: Floats, alphabet: str, language: LanguageModel
) -> Iterator[tuple[slice, float]]:
    """Yield the frames between two labels where the language expects this one.

    With them come the nats by which it is likelier than the label that does follow.
    """
    context, labels = SPACE, [*best_path(probabilities, alphabet), (SPACE, len(probabilities))]
    for (text, frame), (following, stop) in pairwise(labels):
        _, context = language.follow(context, text)
        has_room = following != label and stop > frame + 1
        # One letter rules out most places, and is far quicker to look up than a whole context.
        may_follow = has_room and language.follow(context[-1:], label)[0] < MAX_BIGRAM_COST
        if may_follow and (cost := language.follow(context, label)[0]) < EXPECTED:
            yield slice(frame + 1, stop), language.follow(context, following)[0] - cost


def discount_guesses(lines: Sequence[Floats], index: int, at_most: float = 1.0) -> None:
    """Lower the odds of each guess at a class, in place, as far as the print is clean.

    Each of the `lines` is probabilities, frames by classes. The odds keep `at_most` this share.
    """
    totals = [_totals(line[:, index]) for line in lines]
    guesses, found = _count(totals)
    share = (guesses + PRIOR_LABELS * WORN_SHARE) / (found + PRIOR_LABELS)
    if (odds := max(min((share / WORN_SHARE) ** 2, at_most), MIN_ODDS)) >= 1:
        return
    for line, (total, _) in zip(lines, totals, strict=True):
        kept = odds / (1 - np.minimum(total, PRINTED) * (1 - odds))
        lost = line[:, index] * (1 - kept) * (total < PRINTED)
        line[:, index] -= lost
        line[:, 0] += lost


def _count(totals: Sequence[tuple[Floats, Integers]]) -> tuple[int, int]:
    """Count the labels that are in doubt, and all that are possible."""
    peaks = np.concatenate([np.zeros(0), *(total[starts] for total, starts in totals)])
    possible = peaks[peaks > POSSIBLE]
    return int(np.count_nonzero(possible < PRINTED)), len(possible)


def _totals(probabilities: Floats) -> tuple[Floats, Integers]:
    """Return for each frame the sum over its run, since a label may straddle frames.

    The first frame of each run is returned too.
    """
    is_low = probabilities < POSSIBLE / 10
    begins = np.concatenate([[True], is_low[1:] | is_low[:-1]])
    runs = begins.cumsum() - 1
    return np.bincount(runs, probabilities)[runs], begins.nonzero()[0]
