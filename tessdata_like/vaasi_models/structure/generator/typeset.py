"""Breaking words into lines, and placing those in a column."""

from collections.abc import Sequence

from vaasi_models.structure.generator.canvas import Column, Element, Run
from vaasi_models.structure.generator.design import Alignment, Font
from vaasi_models.structure.generator.text import MARKS, STOPS
from vaasi_models.structure.tokens import RUNNING

BASELINE = 0.7  # of a line's step, from its top
FULL_ENDINGS = 0.17  # of paragraphs; only the next line then shows that they have ended


def text_width(words: Sequence[str], font: Font) -> float:
    cased = [word.upper() for word in words] if font.is_upper else words
    return sum(map(font.width, cased)) + font.size * font.space * (len(words) - 1)


def place(
    element: Element, words: list[str], font: Font, x: float, y: float, alignment: str = "left"
) -> Run:
    """Set one line with its left end, its centre or its right end at `x`."""
    width = text_width(words, font)
    left = x - width * {"centre": 0.5, "right": 1}.get(alignment, 0)
    cased = [word.upper() for word in words] if font.is_upper else words
    element.runs.append(run := Run(cased, left, left + width, y, font, font.size * font.space))
    return run


def words_for(column: Column, lines: float, font: Font) -> float:
    """Return how many words fill so many lines."""
    word = font.size * (font.pitch * column.design.language.mean_width + font.space)
    return lines * column.width / word


def set_text(
    column: Column,
    element: Element,
    words: list[str],
    font: Font,
    indent: float = 0.0,
    hang: float = 0.0,
    marker: str = "",
    marker_at: float = 0.0,
    lead: tuple[int, Font] | None = None,
) -> None:
    """Set a paragraph. Where the column ends first, it is cut off and marked as running on.

    `indent` and `hang` are how far in its first line and its other lines begin. `lead` gives
    another font to so many words at its start.
    """
    words = [word.upper() for word in words] if font.is_upper else list(words)
    is_first = True
    while words:
        if column.room < font.step and not is_first:
            element.runs_on = column.is_open = True
            return
        y = column.y + BASELINE * font.step
        from_left, from_right = column.inset_at(column.y)
        left = column.left + from_left + (indent if is_first else hang)
        if is_first and marker:
            end = place(element, [marker], font, column.left + from_left + marker_at, y).right
            left = max(left, end + font.size * font.space)
        if is_first and lead and len(words) > lead[0]:
            left = place(element, words[: lead[0]], lead[1], left, y).right + font.size * font.space
            del words[: lead[0]]
        edges = left, column.right - from_right
        element.runs.append(_take_line(column, words, font, edges, y, element.alignment))
        column.y, is_first = column.y + font.step, False
        is_last_but_one = 0 < len(words) <= len(element.runs[-1].words)
        if is_last_but_one and element.label in RUNNING and column.rng.chance(FULL_ENDINGS):
            _end_here(column, element.runs[-1], words[-1])
            return


def _end_here(column: Column, line: Run, last_word: str) -> None:
    """End a paragraph with a line that is full, or nearly."""
    line.words[-1] = line.words[-1].rstrip(MARKS) + last_word[len(last_word.rstrip(MARKS)) :] or "&"
    spaces = len(line.words) - 1
    excess = max(0, line.space - line.font.space * line.font.size) * column.rng.among(0, 1)
    excess = min(excess, column.rng.uniform(0, 5) / max(1, spaces))
    line.space, line.right = line.space - excess, line.right - excess * spaces


def _take_line(
    column: Column,
    words: list[str],
    font: Font,
    edges: tuple[float, float],
    y: float,
    alignment: Alignment,
) -> Run:
    """Remove from `words` those that fit between two edges."""
    design, space = column.design, font.size * font.space
    left, right = edges
    used, count, extra = -space, 0, 0.0
    for word in words:
        if count and used + extra + space + font.width(word) > right - left:
            break
        used, count = used + extra + space + font.width(word), count + 1
        extra = design.sentence_space if design.sentence_space and word.endswith(STOPS) else 0
    line = words[:count]
    del words[:count]
    room = right - left - used - extra - space
    may_break = alignment in ("justified", design.alignment) and font.size < 1.1
    if words and may_break and (room > 6 * count or column.rng.chance(design.breaks)):
        cut = int(len(words[0]) * room / (font.width(words[0]) + 1))
        if 1 < cut < len(words[0]) - 2 and design.breaks:
            line.append(words[0][:cut] + design.hyphen)
            words[0] = words[0][cut:]
            used += extra + space + font.width(line[-1])
    if alignment == "justified" and words and len(line) > 1:
        space, used = space + (right - left - used) / (len(line) - 1), right - left
    left += (right - left - used) * {"centre": 0.5, "right": 1}.get(alignment, 0)
    return Run(line, left, left + used, y, font, space, design.sentence_space)


def set_at_right(column: Column, element: Element, words: list[str], font: Font, x: float) -> None:
    """End an element with a number or a source: on its last line, or else on one of its own."""
    last = element.runs[-1]
    if last.right + text_width(words, font) + 1 < x:
        place(element, words, font, x, last.y, "right")
    else:
        place(element, words, font, x, column.y + BASELINE * font.step, "right")
        column.y += font.step
