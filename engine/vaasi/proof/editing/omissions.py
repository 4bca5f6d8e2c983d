"""Take print that was left out into a page's text, and keep the page's warnings true."""

import re
from collections.abc import Iterable
from dataclasses import replace

from vaasi.errors import InputError
from vaasi.page import Block, Omission, Page
from vaasi.pipeline.omissions import LEFT_OUT_WORDS, WARNINGS
from vaasi.proof.editing.splitting import join
from vaasi.proof.storage.page_state import PageState, ProofBlock, ProofLine, ProofParagraph

MAX_WORD_GAP = 2.0  # heights of a line; a word that is further from it stands by itself


def take_in(state: PageState, omission: int) -> ProofLine:
    """Add an omission's best reading to the text. With no reading, add an empty line to type in."""
    omissions = list(state.page.omissions)
    if not 0 <= omission < len(omissions):
        raise InputError(f"the page has no omission {omission}")
    taken = omissions.pop(omission)
    state.page = with_omissions(state.page, omissions)
    lines = [state.new_line(line.box, line, drawn=True) for line in taken.lines]
    lines = lines or [state.new_line(taken.box, None, drawn=True)]
    if taken.reason in ("facing", "sideways"):
        state.insert_block(ProofBlock(Block(taken.box), [ProofParagraph(lines)]))
        return lines[0]
    host = _line_around(state, lines[0]) if taken.reason == "unknown-script" else None
    for line in lines:
        state.insert(line)
    return join(state, host, lines[0]) if host and lines[0].text else lines[0]


def _line_around(state: PageState, words: ProofLine) -> ProofLine | None:
    """Return the line that some words were left out of."""
    own = state.frame_of(words)
    for line in state.lines:
        frame = state.frame_of(line)
        reach = own.length / 2 + MAX_WORD_GAP * frame.height
        is_near = frame.left - reach < frame.along(words.box) < frame.right + reach
        if is_near and frame.is_level(own) and line.state != "deleted":
            return line
    return None


def with_omissions(page: Page, omissions: Iterable[Omission]) -> Page:
    """Return a page with other omissions, and with warnings that count them."""
    changed, warnings = tuple(omissions), list(page.warnings)
    for reason, template in WARNINGS.items():
        old, new = ([e for e in some if e.reason == reason] for some in (page.omissions, changed))
        if old != new:
            start = LEFT_OUT_WORDS if reason == "unknown-script" else template
            pattern = re.compile(r"\d+".join(map(re.escape, start.split("{}"))))
            own = [match for warning in warnings if (match := pattern.match(warning))]
            warnings = [warning for warning in warnings if not pattern.match(warning)]
            rest = own[0].string[own[0].end() :] if own else template.removeprefix(start)
            words = sum(len(each.text.split()) or 1 for each in new)
            count = words if reason == "unknown-script" else len(new)
            warnings += [start.format(count) + rest] if new else []
    return replace(page, omissions=changed, warnings=tuple(warnings))
