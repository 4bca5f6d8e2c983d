"""Carry a proofreader's corrections from old lines over to a new reading of the same print."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from vaasi.page import Word
from vaasi.proof.storage.geometry import LineFrame
from vaasi.proof.storage.page_state import PageState, ProofLine

MIN_FOUND = 0.7  # of a corrected line's length, that a new line must span to take its text


@dataclass
class _NewLine:
    line: ProofLine
    frame: LineFrame
    words: list[Word]  # its own, without those that another line stands for
    corrected: list[ProofLine] = field(default_factory=list)  # old lines that it takes the text of
    covered: list[Word] = field(default_factory=list)  # the words under those

    def words_in(self, frame: LineFrame) -> list[Word]:
        is_parallel = self.frame.is_parallel(frame)
        return [word for word in self.words if is_parallel and frame.holds(word.box)]

    def drop(self, words: Sequence[Word]) -> None:
        self.words = [word for word in self.words if word not in words]


def carry_over(
    state: PageState,
    new: list[ProofLine],
    old: Sequence[ProofLine],
    others: Sequence[ProofLine] = (),
) -> None:
    """Give the `new` lines, which are on the page, the corrections of the `old`, which are not.

    A corrected line that does not lie within one new line comes back as it was, and so does a
    drawn one that was missed again. No word is read twice: in those, or in the `others`.
    """
    found = [_NewLine(e, state.frame_of(e), list(e.reading.words)) for e in new if e.reading]
    for frame in map(state.frame_of, others):
        for each in found:
            each.drop(each.words_in(frame))
    for line in (line for line in old if line.is_corrected or line.drawn):
        frame = state.frame_of(line)
        under = [(each, words) for each in found if (words := each.words_in(frame))]
        if under and not line.is_corrected:
            continue
        for each, words in under:
            each.drop(words)
        if len(under) == 1 and line.state != "deleted" and _spans(under[0][1], frame):
            under[0][0].corrected.append(line)
            under[0][0].covered += under[0][1]
        else:
            state.insert(line, among=new)
    for each in found:
        _settle(state, each)


def _spans(words: Sequence[Word], frame: LineFrame) -> bool:
    found = LineFrame.around((word.box for word in words), frame.direction)
    return found.length >= MIN_FOUND * frame.length


def _settle(state: PageState, new: _NewLine) -> None:
    line, kept = new.line, new.words + new.covered
    assert line.reading
    if not kept:
        state.replace_line(line)
        return
    if len(kept) < len(line.reading.words):
        reading = replace(line.reading, words=tuple(w for w in line.reading.words if w in kept))
        line.reading, line.image = reading.part(0, len(kept)), None
        line.box = line.reading.box
    if new.corrected:
        parts: list[Word | ProofLine] = [*new.words, *new.corrected]
        parts.sort(key=lambda part: new.frame.along(part.box))
        line.text = " ".join(part.text for part in parts if part.text)
        if not new.words and all(each.state == "accepted" for each in new.corrected):
            line.state = "accepted"
    else:
        line.text = line.reading.text
