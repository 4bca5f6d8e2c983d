"""Page trees that are typed out, for tests that need no OCR."""

import io
import re
from textwrap import dedent

from vaasi import Block, Box, Glyph, Line, Page, Paragraph, Word
from vaasi.util.text import split_letters

PITCH, HEIGHT, STEP = 12, 16, 36  # of a letter, of a glyph, and from one line to the next


def typed(text, role="body", left=0, top=0, scale=1):
    """Return a block as a typewriter would set it. Rows of _ and columns of ¦ are rules."""
    paragraphs, rules, y = [[]], [], top
    for row in dedent(text).strip("\n").splitlines():
        if set(row) - {" "} == {"_"}:
            spans = (found.span() for found in re.finditer("_+", row))
            rules += [tuple((left + PITCH * n, y + HEIGHT // 2) for n in span) for span in spans]
            continue
        y += STEP * scale
        words = []
        for found in re.finditer(r"[^\s¦]+|¦", row):
            x = left + PITCH * scale * len(split_letters(row[: found.start()]))
            if found[0] == "¦":
                rules.append(((x + PITCH // 2, y - STEP + 8), (x + PITCH // 2, y + 8)))
            else:
                words.append(_word(found[0], x, y, scale))
        if words:
            baseline = (words[0].box.left, y), (words[-1].box.right, y)
            paragraphs[-1].append(Line(tuple(words), baseline=baseline))
        else:
            paragraphs.append([])
    filled = tuple(Paragraph(tuple(lines)) for lines in paragraphs if lines)
    return Block(Box.around(each.box for each in filled), filled, role=role, rules=tuple(rules))


def _word(text, x, y, scale):
    pitch = PITCH * scale
    glyphs = (
        Glyph(letter, Box(x + pitch * n, y - HEIGHT * scale, x + pitch * (n + 1) - 2, y), 0.9)
        for n, letter in enumerate(split_letters(text))
    )
    script, language = ("Taml", "ta") if re.search("[அ-ஹ]", text) else ("Latn", "en")
    return Word(tuple(glyphs), script=script, language=language)


def page_with(*blocks, number=1, source="scan.png"):
    return Page(source=source, number=number, width=1200, height=1600, blocks=blocks)


def written(engine, pages, name, **options):
    engine.write(pages, file := io.BytesIO(), name, **options)
    return file.getvalue()


CROPS = typed(
    """
    District        Paddy              Millet
                 ______________    ______________
                 Acres    Tons     Acres    Tons
                 sown              sown
    _____________________________________________
    Salem        1,200     007       310    -5.5
    North Arcot     85                 -      12
    Madurai        640    =1+1        75      9%
    """,
    "table",
)
