"""Reading order, paragraphs, headings, verse and cells, by the data folder's tools/structure.py."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from yardstick import SCANS, SHARED, tool

SETS = "reports", "tables", "books", "tamil", "drawn"
MEASURES = "blocks", "headings", "verse", "cells"


def score(name: str) -> tuple[Any, dict[str, Any]]:
    """Return the scorer's tally of a whole set, and of each page."""
    scorer, folder = tool("structure"), SHARED / "structure" / name
    with TemporaryDirectory() as scratch:
        scorer.read(folder, SCANS, Path(scratch))
        return scorer.score(folder, Path(scratch))


def figures(tally: Any) -> dict[str, float]:
    """Return the measures that a set has truth for."""
    found = {name: tally.f1(name) for name in MEASURES if tally.counts[f"{name} wanted"]}
    return {"order": tally.order, **found} if tally.orders else found


def rows() -> Iterator[tuple[str, ...]]:
    yield "Set", "Pages", "Order", *map(str.title, MEASURES), "Lost", "Furniture kept"
    for name in SETS:
        total, pages = score(name)
        counts, cells = total.counts, dict.fromkeys(("order", *MEASURES), "")
        for measure, figure in figures(total).items():
            worst = min(figures(page).get(measure, 100) for page in pages.values())
            sample = "" if measure == "order" else f" of {counts[f'{measure} wanted']}"
            cells[measure] = f"{figure:.1f}{sample} ({worst:.0f})"
        furniture = str(counts["lost"]), f"{counts['kept']} of {counts['furniture']}"
        yield name, str(len(pages)), *cells.values(), *(furniture if total.orders else ("", ""))
