"""Page ranges, such as `1-5,9,20-`."""

import re
import sys

from vaasi.errors import UsageError


class PageRanges:
    """A parsed selection of pages, counted from 1. None selects all."""

    def __init__(self, text: str | None) -> None:
        self._ranges = (
            [_parse(part) for part in text.split(",")]
            if text is not None
            else [range(1, sys.maxsize)]
        )

    def among(self, count: int) -> list[int]:
        """Return the chosen pages of a file, each once and in order."""
        return sorted(
            {n for each in self._ranges for n in range(each.start, min(each.stop, count + 1))}
        )


def _parse(part: str) -> range:
    match = re.fullmatch(r"\s*(\d{1,9})?\s*([-–])?\s*(\d{1,9})?\s*", part, re.ASCII)
    if match and (match[1] or match[3]) and (match[2] or not match[3]):
        first = int(match[1] or 1)
        last = int(match[3] or sys.maxsize - 1) if match[2] else first
        if 1 <= first <= last:
            return range(first, last + 1)
    raise UsageError(f"{part.strip()!r} is no page range; write pages from 1, as in 1-5,9,20-")
