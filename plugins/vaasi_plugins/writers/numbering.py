"""The page numbers that outputs state."""

from collections.abc import Iterable, Iterator

from vaasi import Page


def numbered(pages: Iterable[Page]) -> Iterator[tuple[int, Page]]:
    """Give each page its number in its file. Where files are joined, the numbers go on rising."""
    number = 0
    for page in pages:
        number = max(page.number, number + 1)
        yield number, page


def page_name(page: Page) -> str:
    """Name a page in a message."""
    return f"{page.source}, page {page.number}" if page.source else f"page {page.number}"


def document_name(pages: Iterable[Page]) -> str:
    """Name the files of one or more pages in a message."""
    first, *others = dict.fromkeys(page.source or "the image" for page in pages)
    return f"{first} and {len(others)} more" if others else first
