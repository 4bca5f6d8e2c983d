"""Read the page tree back from the JSON data that `Page.to_data` makes."""

from typing import Any

from vaasi.page import FORMAT_VERSION, Block, Box, Glyph, Line, Omission, Page, Paragraph, Word


def check_version(data: dict[str, Any]) -> None:
    """Raise ValueError if the data are of a newer format than this vaasi reads."""
    if data["version"] > FORMAT_VERSION:
        raise ValueError(f"format {data['version']} needs a newer vaasi")


def page_from_data(data: dict[str, Any]) -> Page:
    """Rebuild a page. Bad data raise ValueError, TypeError or LookupError."""
    check_version(data)
    blocks = (
        Block(
            Box(*map(int, block["box"])),
            tuple(Paragraph(_some(map(line_from_data, p["lines"]))) for p in block["paragraphs"]),
            kind="picture" if block["kind"] == "picture" else "text",
            role=block.get("role", "body"),
            rules=tuple((_point(start), _point(end)) for start, end in block.get("rules", ())),
            proofread=bool(block.get("proofread")),
        )
        for block in data["blocks"]
    )
    return Page(
        source=str(data["source"]),
        number=int(data["number"]),
        width=int(data["width"]),
        height=int(data["height"]),
        blocks=tuple(blocks),
        dpi=data["dpi"] and _point(data["dpi"]),
        rotation=float(data["rotation"]),
        warnings=tuple(data["warnings"]),
        omissions=tuple(map(_omission_from_data, data.get("omissions", ()))),
        error=data["error"],
        software=tuple(data["software"]),
    )


def line_from_data(data: dict[str, Any]) -> Line:
    """Rebuild a line from what `Line.to_data` made."""
    start, end = data["baseline"]
    return Line(_some(map(_word_from_data, data["words"])), baseline=(_point(start), _point(end)))


def _omission_from_data(data: dict[str, Any]) -> Omission:
    lines = tuple(map(line_from_data, data["lines"]))
    return Omission(Box(*map(int, data["box"])), data["reason"], lines)


def _word_from_data(data: dict[str, Any]) -> Word:
    glyphs = [Glyph(text, Box(*box), confidence) for text, *box, confidence in data["glyphs"]]
    word = Word(
        _some(glyphs), script=data["script"], language=data["language"], printed=data["printed"]
    )
    if word.text != data["text"]:
        raise ValueError(f"the word {data['text']!r} differs from its glyphs, {word.text!r}")
    return word


def _point(pair: list[int]) -> tuple[int, int]:
    x, y = pair
    return int(x), int(y)


def _some(parts: Any) -> tuple[Any, ...]:
    if not (whole := tuple(parts)):
        raise ValueError("a paragraph, line or word is empty")
    return whole
