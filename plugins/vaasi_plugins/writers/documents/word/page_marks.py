"""The marks in a Word document that show where each page of the scans begins."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

from vaasi_plugins.writers.documents.word.ooxml import element
from vaasi_plugins.writers.flow.elements import Element, Furniture, PageStart


def page_labels(pages: Sequence[Sequence[Element]]) -> list[str]:
    """Return what the mark of each page says. A lone page that is the first needs none."""
    starts = [each.page for page in pages for each in page if isinstance(each, PageStart)]
    counts = Counter(start.source for start in starts)
    labels = []
    for start, page in zip(starts, pages, strict=True):
        printed = [e.text for e in page if isinstance(e, Furniture) and e.kind == "page-number"]
        parts = [PurePath(start.source).name] if len(counts) > 1 else []
        if counts[start.source] > 1 or start.number > 1:
            parts.append(f"page {start.number}")
        if printed not in ([], [str(start.number)]) and (parts or len(printed) > 1):
            parts.append(f"printed {' and '.join(printed)}")
        if start.error:
            parts.append("not read")
        labels.append(f"[{', '.join(parts)}]" if any(parts) else "")
    return labels


def add_bookmark(following: Any, index: int) -> None:
    """Put a page's bookmark before an element. Go To finds it even if the mark is hidden."""
    following.addprevious(element("bookmarkStart", id=index, name=f"page_{index + 1}"))
    following.addprevious(element("bookmarkEnd", id=index))
