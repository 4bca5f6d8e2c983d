"""Page trees that are typed out, for tests that need no OCR."""

import io
import re
from dataclasses import replace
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


def marked(kind, text, left=0, top=0, **facts):
    """Return an analysed block, whose paragraphs have a kind and other facts."""
    role = kind if kind in ("heading", "running-head", "page-number") else "body"
    block = typed(text, role, left, top)
    paragraphs = tuple(replace(each, kind=kind, **facts) for each in block.paragraphs)
    return replace(block, paragraphs=paragraphs)


def restyled(page, bold=(), italic=(), raised=()):
    """Return a page on which some words are bold or italic, or have their last digits raised."""

    def changed(word):
        start = len(word.text.rstrip("0123456789")) if word.text in raised else len(word.glyphs)
        high = (replace(g, box=g.box._replace(bottom=g.box.top + 6)) for g in word.glyphs[start:])
        glyphs = (*word.glyphs[:start], *high)
        return replace(word, glyphs=glyphs, bold=word.text in bold, italic=word.text in italic)

    return page.map_words(changed)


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

BOOK = page_with(
    marked("heading", "நூலகம்", level=1),
    marked("heading", "Hours", level=2),
    marked("prose", "இது ஒரு Scanner ஆகும்."),
    marked("list-item", "• one\n\n• two\n\n4. four\n\n5. five\n\n9. nine\n\n(அ) first", level=1),
    CROPS,
)
NESTED = page_with(
    *(
        marked("list-item", text, level=level)
        for level, text in [
            (1, "1. one"),
            (2, "h. aitch"),
            (2, "i. eye"),
            (3, "i. first"),
            (3, "ii. second"),
            (1, "2. two"),
            (2, "• dot"),
            (1, "3. three"),
        ]
    )
)
NOTED = restyled(
    page_with(
        marked("prose", "In 7 days, rain.7 Then wind* blew.8"),
        marked("footnote", "7 A drizzle.\n\n8. Hard.\n\n* A gale.\n\n9. Not cited."),
    ),
    raised=["rain.7", "blew.8"],
)


def column_of(*texts):
    return page_with(typed("\n".join(f"Row     {text}" for text in ("Value", *texts)), "table"))
