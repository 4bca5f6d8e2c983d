"""The bullets, numbers, letters and signs that begin list items and footnotes."""

import re
from collections.abc import Sequence

from vaasi_plugins.writers.flow.elements import Inline, Span

# One letter of an Indic script may be a consonant with its vowel sign.
_ITEM = re.compile(
    r"""[•∙·▪▫◦●○■□◆◇♦❖‣➢➤►▶✓✔]
    | (?: [*–—°»-] | \d{1,3}(?:\.\d{1,2})+\.? | \[\d{1,3}\]
        | \(?(?:\d{1,3} | [^\W\d_][\u0900-\u0dff]? | [ivx]{2,5} | [IVX]{2,5}) (?:\.\)|[.)])
      ) (?=\ )""",
    re.VERBOSE,
)
_NOTE = re.compile(r"[*†‡§¶]+|\d{1,3}(?![.,]?\d)[.)]?")


def item_marker(text: str) -> str:
    """Return the marker that a list item begins with, if it has one and more besides."""
    return _marker(_ITEM, text)


def note_marker(text: str) -> str:
    """Return the marker that a footnote begins with, if it has one and more besides."""
    return _marker(_NOTE, text)


def _marker(pattern: re.Pattern[str], text: str) -> str:
    found = pattern.match(text)
    return found[0] if found and found[0] != text else ""


def without_marker(inlines: Sequence[Inline], marker: str) -> list[Inline]:
    """Return a paragraph without the marker that it begins with, and the space after that."""
    rest: list[Inline] = []
    remaining = len(marker)
    for inline in inlines:
        if not rest and isinstance(inline, Span):
            text, remaining = inline.text[remaining:].lstrip(), max(0, remaining - len(inline.text))
            rest += [inline._replace(text=text)] * bool(text)
        else:
            rest.append(inline)
    return rest


def is_bullet(marker: str) -> bool:
    """An item whose marker was not read has a bullet too."""
    return len(marker) <= 1


def number_of(marker: str) -> int | None:
    """Return the number of a marker in European digits."""
    digits = marker.strip("().[]")
    return int(digits) if re.fullmatch("0|[1-9][0-9]*", digits) else None
