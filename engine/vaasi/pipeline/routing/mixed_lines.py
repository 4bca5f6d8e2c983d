"""Merge two readings of a line in which one script stands among another.

The *host* recognizer reads the whole line, and knows the other script well enough to read words
that mix the two. The *guest* reads only the spans of its own script, which it knows better.
"""

import math
from collections.abc import Iterator, Sequence

from vaasi.page import Box, Word

SURE_HOST = 0.9  # confidence at which a word of the host's script stands, whatever the guest reads
# Confidence by which the recognizer of a word's script may fall short and still win. The guest
# gets more, since the host knows no accents and is sure of a word without them.
HOST_LEEWAY, GUEST_LEEWAY = 0.05, 0.25
SLACK = 0.5  # bodies by which the ends of two readings of one stretch may differ


def typical_confidence(words: Sequence[Word]) -> float:
    """Return the geometric mean of the glyphs' confidences; 0 for no words."""
    confidences = [each for word in words for each in word.glyph_arrays.confidences]
    logs = list(map(math.log, [each if each > 0.01 else 0.01 for each in confidences]))
    return math.exp(sum(logs) / len(logs)) if logs else 0.0


def merge_readings(
    host: Sequence[Word], guest: Sequence[Word], host_script: str, body: float
) -> list[Word]:
    """Take the better reading of each stretch of a line. `body` is its type size in pixels."""
    merged: list[Word] = []
    for own, other in _overlapping(host, guest):
        merged += other if _guest_wins(own, other, host_script, body) else own
    return merged


def _guest_wins(host: list[Word], guest: list[Word], host_script: str, body: float) -> bool:
    if not host or not guest:
        return not host
    whole, read = (Box.around(word.box for word in words) for words in (host, guest))
    if max(read.left - whole.left, whole.right - read.right) > SLACK * body:
        return False  # the guest saw only a part of this word
    own, other = typical_confidence(host), typical_confidence(guest)
    if any(word.script == host_script for word in host):
        return own < min(SURE_HOST, other - HOST_LEEWAY)
    return other > own - GUEST_LEEWAY


def _overlapping(
    host: Sequence[Word], guest: Sequence[Word]
) -> Iterator[tuple[list[Word], list[Word]]]:
    """Group the words of both readings that lie on the same ink, from left to right."""
    sided = [(word.box, side, word) for side, words in enumerate((host, guest)) for word in words]
    group: tuple[list[Word], list[Word]] = [], []
    reach = [-math.inf, -math.inf]  # how far right each reading's words in the group go
    for box, side, word in sorted(sided, key=lambda each: each[0].left):
        # The boxes of slanted neighbours overlap a little, which does not make them one word.
        if any(group) and reach[1 - side] - box.left < min(box.width / 2, box.height / 3):
            yield group
            group, reach = ([], []), [-math.inf, -math.inf]
        group[side].append(word)
        reach[side] = max(reach[side], box.right)
    if any(group):
        yield group
