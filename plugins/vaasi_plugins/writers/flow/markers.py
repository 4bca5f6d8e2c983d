"""The bullets, numbers and letters that begin the items of lists."""

import re

BULLETS = "•·▪◦●○■□‣➢►*–-"
# A letter with a full stop is more often an initial.
_MARKER = re.compile(
    rf"([{BULLETS}]|\d{{1,3}}\.|\(?(?:\d{{1,3}}|[^\W\d_]|[ivx]{{2,4}})\)) (?=\S)|([•▪●■])(?=\S)"
)


def split_marker(text: str) -> tuple[str, str]:
    """Return the marker that a line begins with, if it does, and the rest of the line."""
    found = _MARKER.match(text)
    return (found[1] or found[2], text[found.end() :]) if found else ("", text)


def is_bullet(marker: str) -> bool:
    return len(marker) == 1


def number_of(marker: str) -> int | None:
    """Return the number of a marker in European digits."""
    digits = marker.strip("().")
    return int(digits) if re.fullmatch("0|[1-9][0-9]*", digits) else None
