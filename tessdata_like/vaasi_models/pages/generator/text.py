"""Running text: lines, paragraphs, headings, verse and lists.

Each block is drawn from the top of an area, and returns the y at which it ends.
"""

from dataclasses import replace

import cv2
import numpy as np

from vaasi.plugin import GreyImage
from vaasi.training.fonts import X_HEIGHT
from vaasi_models.pages.generator import graphics
from vaasi_models.pages.generator.canvas import Area, Canvas, Style
from vaasi_models.pages.generator.words import HEIGHT
from vaasi_models.pages.maps import Map

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
MIN_VERSE = 24  # x-heights; stacks of shorter lines, side by side, are a table
MAX_JUSTIFIED_SPACE = 7  # x-heights


def new_style(canvas: Canvas, script: str, size: float) -> Style:
    rng = canvas.rng
    font = canvas.fonts.pick(script, rng)
    tightest = 1.85 if script in ("Latin", "typewriter", "Devanagari") else 2.15
    pitch = tightest + rng.choice([0.5, 1.0, 1.5, 3.2]) * rng.random()
    return Style(
        font,
        size,
        pitch=pitch,
        space=rng.uniform(1.3, 1.9) if font.is_typewriter else rng.uniform(0.45, 1.2),
        stretch=rng.uniform(0.55, 0.85) if canvas.chance(0.12) else rng.uniform(0.85, 1.2),
        weight=rng.choices([-1, 0, 1, 2, 3], [12, 58, 17, 9, 4])[0],
        slant=rng.uniform(0.1, 0.35) if canvas.chance(0.1) else 0,
        extenders=rng.uniform(0.8, 1.45) if canvas.chance(0.3) else 1,
        kind=rng.choices(["plain", "capitals", "spaced"], [93, 5, 2])[0],
    )


def restyled(canvas: Canvas, style: Style, size: float) -> Style:
    """Return another typeface and size, mostly in another script, in the same colours."""
    other = new_style(canvas, canvas.fonts.pick_script(canvas.rng), size)
    font = style.font if canvas.chance(0.4) else other.font
    return replace(other, font=font, tone=style.tone, ground=style.ground, flags=style.flags)


def compose(canvas: Canvas, width: float, style: Style, justify: bool = False) -> GreyImage:
    """Join as many words as fit a width on the page, and at least one."""
    rng, room = canvas.rng, width / style.scale
    words: list[GreyImage] = []
    gaps: list[float] = []
    used = misses = 0.0
    while misses < 2:
        is_number = style.kind != "number" and canvas.chance(0.04)
        word = style.font.word("number" if is_number else style.kind, rng)
        if canvas.chance(0.04):  # a bold word
            word = cv2.dilate(word, np.ones((3, 3), np.uint8))
        gap = X_HEIGHT * style.space * (2.5 if style.kind == "spaced" else rng.uniform(0.9, 1.1))
        gap = gap * rng.choice([2, 2, 3]) if canvas.chance(0.06) else gap  # after a sentence
        gap = gap if words else 0
        if used + gap + word.shape[1] > room:
            misses += 1
        else:
            words.append(word)
            gaps.append(gap)
            used += gap + word.shape[1]
    if not words:
        return word[:, : max(X_HEIGHT, round(room))]
    extra = (room - used) / max(1, len(words) - 1) if justify else 0
    extra = extra if extra < MAX_JUSTIFIED_SPACE * X_HEIGHT else 0
    parts = [words[0]]
    for gap, word in zip(gaps[1:], words[1:], strict=True):
        parts += [np.zeros((HEIGHT, round(gap + extra)), np.uint8), word]
    return np.hstack(parts)


def set_line(
    canvas: Canvas,
    area: Area,
    style: Style,
    align: float = LEFT,
    fill: float = 1.0,
    justify: bool = False,
) -> Area:
    """Set one line in the middle of the first `style.leading` of an area; return its band."""
    baseline = area.top + (style.leading + style.size) / 2
    if not canvas.shows(area._replace(bottom=area.top + style.leading)):
        return Area(area.left, baseline - style.size, area.left + fill * area.width, baseline)
    line = compose(canvas, area.width * fill, style, justify)
    left = area.left + align * (area.width - line.shape[1] * style.scale)
    if canvas.chance(0.035) and line.shape[1] > 10 * X_HEIGHT:
        return _print_highlighted(canvas, line, left, baseline, style)
    band = canvas.print_line(line, left, baseline, style)
    if canvas.chance(0.25 if Map.HEADING in style.flags else 0.03):
        y = baseline + style.size * canvas.rng.uniform(0.1, 0.6)
        start = band.left + band.width * canvas.rng.choice([0, 0, 0.3])
        canvas.rule(Area(start, y, band.right, y + 0.13 * style.size), style.tone, is_marked=False)
    return band


def _print_highlighted(
    canvas: Canvas, line: GreyImage, left: float, baseline: float, style: Style
) -> Area:
    """Print a line whose middle part is selected, marked with a pen, or pale."""
    blanks = np.flatnonzero(~line.any(axis=0)).tolist() or [1]
    start, stop = sorted(canvas.rng.choices(blanks, k=2))
    stop = stop if stop - start > 2 * X_HEIGHT else line.shape[1] - 1
    middle = canvas.rng.choice([tinted(canvas, style), style.paler(canvas.rng.uniform(0.3, 0.6))])
    x, y, size = left + start * style.scale, baseline - style.size / 2, style.size
    reach = min(style.leading / 2, size * canvas.rng.uniform(1.1, 1.6))
    patch = Area(x, y - reach, left + stop * style.scale, y + reach)
    canvas.paper[patch.window] = middle.ground
    for begin, end, own in [(0, start, style), (start, stop, middle), (stop, None, style)]:
        if line[:, begin:end].size:
            canvas.print_line(line[:, begin:end], left + begin * style.scale, baseline, own)
    return Area(left, baseline - size, left + line.shape[1] * style.scale, baseline)


def tinted(canvas: Canvas, style: Style) -> Style:
    """Return the style for print on a panel of another tone, about half the time in reverse."""
    rng = canvas.rng
    if canvas.chance(0.55):
        return replace(style, ground=rng.randint(0, 170), tone=rng.randint(235, 255))
    return replace(style, ground=rng.randint(130, 245), tone=rng.randint(0, 50))


def paragraphs(canvas: Canvas, area: Area, style: Style) -> float:
    rng, y = canvas.rng, area.top
    justify = canvas.chance(0.3 if style.font.is_typewriter else 0.7)
    indent = min(area.width / 3, style.size * rng.choice([0, 2, 3, 5, 9, -3]))
    skip = style.leading * rng.choice([0, 0, 0.4, 1])
    for _ in range(rng.randint(1, 4)):
        count = rng.randint(1, 10)
        inset = _inset(canvas, area._replace(top=y), style, count)
        for row in range(count):
            if y + style.leading > area.bottom:
                return y
            left, right = area.left + max(0, -indent if row else indent), area.right
            if inset and y + style.size < inset.bottom:
                is_left = inset.left <= area.left
                left, right = (inset.right, right) if is_left else (left, inset.left)
            is_last = row == count - 1
            fill = rng.uniform(0.05, 1) if is_last else 1
            line = Area(left, y, right, area.bottom)
            set_line(canvas, line, style, fill=fill, justify=justify and not is_last)
            y += style.leading
        y += skip
    return y


def _inset(canvas: Canvas, area: Area, style: Style, lines: int) -> Area | None:
    """Draw a drop capital or a picture now and then, and return the area that text must avoid."""
    rng = canvas.rng
    if lines < 4 or area.height < lines * style.leading or not canvas.chance(0.22):
        return None
    if canvas.chance(0.45):
        depth = rng.randint(2, 3)
        baseline = area.top + (depth - 0.5) * style.leading + style.size / 2
        initial = replace(style, size=(baseline - area.top) / rng.uniform(1.3, 1.6), weight=0)
        band = canvas.print_line(style.font.word("letter", rng), area.left, baseline, initial)
        return Area(area.left, area.top, band.right + style.size * rng.uniform(0.3, 1), baseline)
    width, bottom = area.width * rng.uniform(0.2, 0.6), area.top + (lines - 1) * style.leading
    left = rng.choice([area.left, area.right - width])
    inset = Area(left, area.top, left + width, bottom)
    graphics.picture(canvas, inset.inset(style.size * rng.uniform(0.6, 2)), style)
    return inset


def heading(canvas: Canvas, area: Area, style: Style) -> float:
    rng = canvas.rng
    size = style.size * rng.choice([1, 1.1, 1.3, 1.6, 2, 3, 4.5]) * rng.uniform(1, 1.2)
    own = restyled(canvas, style, min(size, 36, area.width / 4))
    own = replace(
        own,
        pitch=min(own.pitch, 3),
        weight=rng.choice([0, 1, 2, 3] if size > 1.3 * style.size else [2, 2, 3]),
        kind=rng.choices(["plain", "capitals", "spaced"], [60, 28, 12])[0],
        flags=(*style.flags, Map.HEADING),
    )
    count, y = rng.choice([1, 1, 1, 2, 3]), area.top + style.size * rng.uniform(0, 2)
    if y + count * own.leading > area.bottom:
        return area.top
    if canvas.chance(0.15):
        own = tinted(canvas, own)
        canvas.clear(Area(area.left, y, area.right, y + count * own.leading), own.ground)
    elif canvas.chance(0.12) and size > 6:
        own = replace(own, tone=255, ground=0, is_outlined=True)
    align = rng.choice([LEFT, CENTRE, CENTRE])
    for _ in range(count):
        set_line(canvas, area._replace(top=y), own, align, rng.uniform(0.25, 1))
        y += own.leading
    return y + style.size * rng.uniform(0, 2)


def poster(canvas: Canvas, area: Area, style: Style) -> float:
    """A word or two in very large type, with small lines tucked in above and beside it."""
    rng = canvas.rng
    size = min(rng.uniform(25, 90), area.width / 3, area.height / 3)
    if size < 3 * style.size:
        return area.top
    set_line(canvas, area, style, rng.choice([LEFT, RIGHT]), rng.uniform(0.2, 0.5))
    large = replace(restyled(canvas, style, size), pitch=2.0, weight=rng.choice([1, 2, 3]))
    large = replace(large, flags=(*style.flags, Map.HEADING))
    band = set_line(canvas, area._replace(top=area.top + style.leading), large, fill=0.7)
    beside = Area(band.right + 2 * style.size, band.top, area.right, band.bottom)
    if beside.width > 8 * style.size:
        verse(canvas, beside, style)
    return band.bottom + size / 2


def verse(canvas: Canvas, area: Area, style: Style) -> float:
    """Short lines: stanzas, an address, a title page or a column of words."""
    rng, y = canvas.rng, area.top
    align = rng.choice([LEFT, LEFT, LEFT, CENTRE, RIGHT])
    indent = area.width * rng.choice([0, 0, 0.1, 0.2])
    step, longest = style.size * rng.choice([0, 0, 3]), rng.uniform(0.3, 0.95)
    longest = max(longest, min(0.95, MIN_VERSE * style.size / area.width))
    is_numbered = canvas.chance(0.2) and align == LEFT and longest < 0.8
    for _ in range(rng.randint(1, 4)):
        for row in range(rng.randint(2, 7)):
            if y + style.leading > area.bottom:
                return y
            line = Area(area.left + indent + step * (row % 2), y, area.right, y + style.leading)
            band = set_line(canvas, line, style, align, longest * rng.uniform(0.4, 1))
            y += style.leading
        if is_numbered and area.right - band.right > 6 * style.size:
            end = line._replace(left=area.right - 4 * style.size)
            set_line(canvas, end, replace(style, kind="marker"), RIGHT, fill=0.6)
            canvas.mark(line, Map.ROWS)
        y += style.leading * rng.uniform(0.5, 1.5)
    return y


def messages(canvas: Canvas, area: Area, style: Style) -> float:
    """Short lines on rounded tints, to the left or the right: a chat, or buttons."""
    rng, size, y = canvas.rng, style.size, area.top
    sides = [(LEFT, tinted(canvas, style)), (RIGHT, tinted(canvas, style))]
    radius, gap = round(size * rng.uniform(1.3, 2.6)), size * rng.uniform(0.5, 2.5)
    for _ in range(rng.randint(2, 8)):
        if y + 2 * radius > area.bottom or area.width < 6 * radius:
            break
        align, own = rng.choice(sides)
        longest = rng.choice([size * rng.uniform(2, 5), area.width * rng.uniform(0.05, 0.7)])
        line = compose(canvas, longest, own)
        width, middle = line.shape[1] * own.scale, round(y + radius)
        left = area.left + radius + align * (area.width - 2 * radius - width)
        inset = min(width / 2, radius * rng.uniform(0, 0.5))
        ends = (round(left + inset), middle), (round(left + width - inset), middle)
        cv2.line(canvas.paper, *ends, own.ground, 2 * radius)
        canvas.print_line(line, left, middle + size / 2, own)
        y += 2 * radius + gap
    return y


def items(canvas: Canvas, area: Area, style: Style) -> float:
    """A list, whose bullets or numbers hang beside the text and are part of its lines."""
    rng, y = canvas.rng, area.top
    left, gap = area.left + style.size * rng.choice([0, 2, 5]), rng.uniform(0.8, 4) * X_HEIGHT
    kind = rng.choice(["marker", "bullet"])
    marker, most, skip = style.font.word(kind, rng), rng.choice([1, 1, 2, 4]), rng.random()
    hang = (marker.shape[1] + gap) * style.scale
    for _ in range(rng.randint(2, 8)):
        count = rng.randint(1, most)
        if y + count * style.leading > area.bottom or area.right - left - hang < 6 * style.size:
            break
        for row in range(count):
            fill = rng.uniform(0.2, 1) if row == count - 1 else 1
            line = compose(canvas, (area.right - left - hang) * fill, style)
            if not row:
                line = np.hstack([marker, np.zeros((HEIGHT, round(gap)), np.uint8), line])
            baseline = y + (style.leading + style.size) / 2
            canvas.print_line(line, left + (hang if row else 0), baseline, style)
            y += style.leading
        y += style.leading * skip * (skip > 0.5)
    return y
