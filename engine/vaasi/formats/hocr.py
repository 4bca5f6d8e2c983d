"""Reading hOCR, ours or another engine's."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from typing import Any, get_args
from urllib.parse import unquote

from lxml import etree

from vaasi.formats.hocr_structure import paragraph_of, table_of
from vaasi.page import Block, Box, Glyph, Line, Page, Role, Word
from vaasi.util.text import split_letters

Element = Any

LINES = {"ocr_line", "ocrx_line", "ocr_header", "ocr_caption", "ocr_textfloat", "ocr_footer"}
PICTURES = {"ocr_photo", "ocr_image", "ocr_linedrawing"}
ROLES: tuple[Role, ...] = get_args(Role)
TESSERACT_CHOICES = "lstm_choices_", "timestep", "symbol_"  # how their ids begin
_PROPERTY = re.compile(r'(\w+)\s+((?:"[^"]*"|[^;])*)')


def parse_hocr(text: str) -> tuple[Page, ...]:
    """Return the pages of an hOCR document."""
    root = _parse(text)
    _drop_alternatives(root)
    metadata = {meta.get("name"): meta.get("content", "") for meta in root.iter("{*}meta")}
    software = [metadata.get("ocr-system", ""), *metadata.get("vaasi-models", "").split(", ")]
    pages = [
        _page(element, number, tuple(filter(None, software)))
        for number, element in enumerate(_having(root, {"ocr_page"}), 1)
    ]
    if not pages:
        raise ValueError("it has no ocr_page")
    return tuple(pages)


def _parse(text: str) -> Element:
    is_xml = text.startswith("<?xml")
    data = re.sub(r"^<\?xml.*?\?>", "", text).encode()
    if is_xml:
        try:
            root = etree.fromstring(data, etree.XMLParser(resolve_entities=False, huge_tree=True))
            if next(root.iter(etree.Entity), None) is None:
                return root
        except etree.XMLSyntaxError:
            pass  # much hOCR is HTML in all but its first line
    if not re.search(rb"</html\s*>", data[-2000:], re.IGNORECASE) and re.search(
        rb"(?i)<html", data[:2000]
    ):
        raise ValueError("it breaks off before </html>")
    return etree.fromstring(data, etree.HTMLParser(encoding="utf-8"))


def _drop_alternatives(root: Element) -> None:
    """Remove the readings that an engine considered and did not choose."""
    rejected = [
        each
        for each in _having(root, {"ocrx_cinfo", "ocr_symbol"})
        if each.get("id", "").startswith(TESSERACT_CHOICES)
    ]
    for group in _having(root, {"alternatives"}):  # the standard's form: one <ins>, then <del>s
        rejected += group.iterchildren("{*}del")
        for each in group:
            each.tail = None
        group.text = None
    for each in rejected:
        each.tag = "rejected"
    etree.strip_elements(root, "rejected", with_tail=False)


def _having(parent: Element, classes: set[str]) -> Iterator[Element]:
    return (each for each in parent.iter(etree.Element) if _is(each, classes))


def _is(element: Element, classes: set[str]) -> bool:
    return not classes.isdisjoint(element.get("class", "").split())


def _within(element: Element, classes: set[str]) -> Element:
    return next((each for each in element.iterancestors() if _is(each, classes)), None)


def _properties(element: Element) -> dict[str, str]:
    return {name: value.strip() for name, value in _PROPERTY.findall(element.get("title", ""))}


def _numbers(element: Element, name: str) -> list[float]:
    return [float(part) for part in _properties(element).get(name, "").split()]


def _box(element: Element) -> Box:
    if len(edges := _numbers(element, "bbox")) != 4:
        raise ValueError(f"line {element.sourceline}: its {element.get('class')} has no bbox")
    return Box(*map(round, edges))


def _page(element: Element, number: int, software: tuple[str, ...]) -> Page:
    parts = [each for each in _having(element, LINES | PICTURES) if _is_innermost(each)]
    blocks = []
    for area, group in groupby(parts, _area_of):
        if area is not None and _is(area, PICTURES):
            blocks.append(Block(_box(area), kind="picture"))
            continue
        lines = [(part, line) for part in group if (line := _line(part))]
        if lines and area is not None and _is(area, {"ocr_table"}):
            blocks.append(table_of(area, lines))
            continue
        paragraphs = groupby(lines, lambda each: _within(each[0], {"ocr_par"}))
        if filled := tuple(paragraph_of(p, tuple(e for _, e in own)) for p, own in paragraphs):
            role = next((e for e in ROLES if area is not None and e == area.get("data-role")), None)
            box = Box.around(each.box for each in filled)
            blocks.append(Block(box, filled, role=role or "body"))
    box, dpi, properties = _box(element), _numbers(element, "scan_res"), _properties(element)
    return Page(
        source=unquote(properties.get("image", "").strip('"'), errors="surrogateescape"),
        number=int(element.get("data-page", number)),
        error=element.get("data-error"),
        width=box.right,
        height=box.bottom,
        blocks=tuple(blocks),
        dpi=(round(dpi[0]), round(dpi[-1])) if dpi and min(dpi) >= 1 else None,
        software=software,
    )


def _area_of(part: Element) -> Element:
    if _is(part, PICTURES):
        return part
    table = _within(part, {"ocr_table"})
    return _within(part, {"ocr_carea"}) if table is None else table


def _is_innermost(element: Element) -> bool:
    return not any(_is(each, LINES) for each in element.iterdescendants(etree.Element))


def _line(element: Element) -> Line | None:
    words = tuple(
        word for each in [*_having(element, {"ocrx_word"})] or [element] for word in _words(each)
    )
    if not words:
        return None
    left, top, right, bottom = _box(element)
    slope, offset = _numbers(element, "baseline") or (0, 0)
    baselines = {
        90: ((right, bottom), (right, top)),
        180: ((right, top), (left, top)),
        270: ((left, top), (left, bottom)),
    }
    level = (left, round(bottom + offset)), (right, round(bottom + offset + slope * (right - left)))
    return Line(words, baseline=baselines.get(round(sum(_numbers(element, "textangle"))), level))


def _words(element: Element) -> Iterator[Word]:
    """Yield an element's words. Where it gives no boxes for glyphs, they share its width."""
    characters = list(_having(element, {"ocrx_cinfo"}))
    text = (
        "".join(each.text or "" for each in characters)
        if characters
        else "".join(element.itertext())
    )
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    if not text:
        return
    lengths = [int(each) for each in element.get("data-glyphs", "").split()]
    edges, confidences = _numbers(element, "x_bboxes"), _numbers(element, "x_confs")
    if sum(lengths) == len(text):
        letters = [text[sum(lengths[:i]) : sum(lengths[: i + 1])] for i in range(len(lengths))]
    else:
        letters = split_letters(text)
    box, count = _box(element), len(letters)
    if len(edges) == 4 * count:
        boxes = [Box(*map(round, edges[i : i + 4])) for i in range(0, len(edges), 4)]
    else:
        cuts = [box.left + box.width * i // count for i in range(count + 1)]
        boxes = [box._replace(left=cuts[i], right=cuts[i + 1]) for i in range(count)]
    if len(confidences) != count:
        confidences = (_numbers(element, "x_wconf") or [100])[:1] * count
    glyphs = map(Glyph, letters, boxes, (min(max(each / 100, 0), 1) for each in confidences))
    language = next(
        filter(None, (each.get("lang") for each in [element, *element.iterancestors()])), "und"
    )
    font = _properties(element).get("x_font", "").lower()
    bold = "bold" in font or _has_tag(element, "{*}b", "{*}strong")
    italic = "italic" in font or _has_tag(element, "{*}i", "{*}em")
    script = element.get("data-script", "Zzzz")
    for is_space, run in groupby(glyphs, lambda glyph: glyph.text == " "):
        if not is_space:
            yield Word(tuple(run), script=script, language=language, bold=bold, italic=italic)


def _has_tag(element: Element, *tags: str) -> bool:
    """Tell whether all of an element's text is within one of some tags."""
    text = "".join(element.itertext()).strip()
    return any("".join(each.itertext()).strip() == text for each in element.iter(*tags))
