"""Text within a line of Markdown or of the HTML in it: escapes, emphasis and footnotes' marks."""

import html
import re
from collections.abc import Mapping, Sequence

from vaasi_plugins.writers.flow.elements import Inline, NoteMark, PageMark, Span
from vaasi_plugins.writers.flow.lines import merged
from vaasi_plugins.writers.markup import xml_text

# Besides CommonMark's own marks: the mathematics, superscripts, emoji and bare links of dialects.
_INLINE = re.compile(r"[\\`*_\[\]>|~$^#{}@]|&(?=#?\w+;)|:(?=//|[a-z_+-]+:)|(?<=www)\.|=(?==)")
_LINE_START = re.compile(r"^[-+=:]|(?<=\d)[.)]$")
_AFTER_MARK = re.compile("^[(:]")  # would make a link or a definition of a footnote's mark


def escaped(text: str) -> str:
    # Not every dialect honours a backslash before "<".
    return _INLINE.sub(r"\\\g<0>", xml_text(text)).replace("<", "&lt;")


def html_escaped(text: str) -> str:
    return html.escape(xml_text(text), quote=False)


def comment(text: str) -> str:
    """XHTML, and so EPUB, allows no two hyphens together in a comment."""
    return f"<!-- {re.sub('-(?=-)', '- ', html_escaped(text))} -->"


def as_markdown(inlines: Sequence[Inline], labels: Mapping[int, str]) -> str:
    """`labels` has the label of each footnote that is cited."""
    shown = merged(each for each in inlines if not isinstance(each, PageMark))
    parts = []
    for index, inline in enumerate(shown):
        if isinstance(inline, NoteMark):
            parts.append(f"[^{labels[inline.note]}]")
        elif isinstance(inline, Span):
            before, after = shown[max(0, index - 1) : index], shown[index + 1 : index + 2]
            text = escaped(inline.text)
            if any(isinstance(each, NoteMark) for each in before):
                text = _AFTER_MARK.sub(r"\\\g<0>", text)
            edges = [e.text[-1] for e in before if isinstance(e, Span)]
            edges += [e.text[0] for e in after if isinstance(e, Span)]
            stars = "*" * (2 * inline.bold + inline.italic)
            # Asterisks that touch other text do not always count as emphasis.
            needs_tags = inline.raised or "".join(edges).strip()
            parts.append(_tagged(inline, text) if needs_tags else stars + text + stars)
    return "".join(parts)


def as_line(inlines: Sequence[Inline], labels: Mapping[int, str]) -> str:
    """Return text that begins a line, where more marks have a meaning."""
    first, space, rest = as_markdown(inlines, labels).partition(" ")
    return _LINE_START.sub(r"\\\g<0>", first) + space + rest


def as_html(inlines: Sequence[Inline]) -> str:
    return "".join(_tagged(e, html_escaped(e.text)) for e in inlines if isinstance(e, Span))


def _tagged(span: Span, text: str) -> str:
    text = f"<sup>{text}</sup>" if span.raised else text
    text = f"<em>{text}</em>" if span.italic else text
    return f"<strong>{text}</strong>" if span.bold else text
