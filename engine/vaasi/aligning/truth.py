"""A line's ground truth: the e-text's letters, with the print's spaces, quotes and hyphen."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median

from rapidfuzz.distance import Levenshtein

from vaasi.aligning.etext import BROKEN, SPACE, EText
from vaasi.aligning.matching import Letter, Match, ReadLine, match_lines
from vaasi.page import Box, Line

SURE = 0.98  # a reading this sure that differs from the e-text more likely shows another edition
MAX_RUN = 4  # letters that differ in a row
MAX_UNSEEN = 1  # letters that one has in a row beyond the other
ANCHOR = 2  # letters that must agree at an end that no neighbour confirms
LEAST_SPACE, SURE_SPACE = 0.5, 0.8  # of the line's usual space


def ground_truths(lines: Sequence[Line], etext: EText) -> Iterator[str | None]:
    """Yield each line's text, or None where it does not align surely."""
    read = list(map(ReadLine.of, lines))
    matches = match_lines(read, etext)
    for line, before, match, after in zip(
        read, [None, *matches], matches, [*matches[1:], None], strict=False
    ):
        is_sure = match and _has_sure_ends(line, etext, before, match, after)
        yield _text_of(line, etext, match) if match and is_sure else None


def _has_sure_ends(
    line: ReadLine, etext: EText, before: Match | None, match: Match, after: Match | None
) -> bool:
    keys = etext.keys[match.start : match.stop]
    # A letter that neither line claims was printed on one of them.
    for gap in (before and match.start - before.stop, after and after.start - match.stop):
        if gap and abs(gap) <= ANCHOR:
            return False
    starts = (before and before.stop == match.start) or keys[:ANCHOR] == line.keys[:ANCHOR]
    ends = (after and after.start == match.stop) or keys[-ANCHOR:] == line.keys[-ANCHOR:]
    if not (starts and ends):
        return False
    # Scripts with capitals break a word only with a hyphen, so here one was missed.
    is_mid_word = match.stop < len(etext.keys) and etext.before[match.stop] != SPACE
    is_cased = is_mid_word and keys[-1].islower() and etext.keys[match.stop].islower()
    return line.is_hyphenated or not is_cased


def _text_of(line: ReadLine, etext: EText, match: Match) -> str | None:
    true, before = (each[match.start : match.stop] for each in (etext.letters, etext.before))
    spaces = [_gap(a.box, b.box) for a, b in pairwise(line.letters) if b.starts_word]
    usual_space = median(spaces) if spaces else 0
    steps = Levenshtein.opcodes(line.keys, etext.keys[match.start : match.stop])
    parts = []
    for is_same, group in groupby(steps, lambda step: step.tag == "equal"):
        first, *_, last = list(group) * 2
        start, stop = first.src_start, last.src_end
        seen, places = line.letters[start:stop], range(first.dest_start, last.dest_end)
        around = line.letters[max(0, start - 1) : stop + 1]
        is_hyphen = [each.text for each in seen] == ["-"] and not places
        if is_same:
            for previous, letter, place in zip([None, *seen], seen, places, strict=False):
                is_spaced = before[place] == SPACE
                if previous:  # the gap from a misread letter says nothing
                    is_spaced = _is_spaced(
                        letter, is_spaced, _gap(previous.box, letter.box), usual_space
                    )
                parts += [" " * is_spaced, _styled(letter, true[place])]
        elif is_hyphen and before[places.start :][:1] == [BROKEN]:
            parts.append("-")  # a compound that the e-text happened to break at its hyphen
        elif _may_be_misread(seen, len(places), around):
            parts += [" " * (before[place] == SPACE) + true[place] for place in places]
        else:
            return None
    return "".join(parts).strip() + "-" * line.is_hyphenated


def _may_be_misread(seen: Sequence[Letter], true_count: int, around: Sequence[Letter]) -> bool:
    if max(len(seen), true_count) > MAX_RUN or abs(len(seen) - true_count) > MAX_UNSEEN:
        return False
    return min(letter.confidence for letter in seen or around) < SURE


def _styled(letter: Letter, true: str) -> str:
    """E-texts often flatten quotes, dashes and capitals, so there the print has the say."""
    return true if true.isalpha() and letter.confidence < SURE else letter.text


def _is_spaced(letter: Letter, in_etext: bool, gap: float, usual_space: float) -> bool:
    if letter.starts_word == in_etext or not usual_space:
        return letter.starts_word
    if in_etext:
        return gap >= LEAST_SPACE * usual_space
    return gap >= SURE_SPACE * usual_space and letter.text[0].isalnum()


def _gap(a: Box, b: Box) -> int:
    """The page may lie on its side, so the gap is measured either way."""
    return max(b.left - a.right, a.left - b.right, b.top - a.bottom, a.top - b.bottom)
