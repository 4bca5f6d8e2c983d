"""The scripts of characters, and the stretches of a text that are in one script."""

from collections.abc import Iterator
from unicodedata import category

from fontTools import unicodedata


def script_of(char: str) -> str | None:
    """Return the ISO 15924 code of a letter or its sign, and None for any other character."""
    script: str = unicodedata.script(char)
    return script if category(char)[0] in "LM" and not script.startswith("Z") else None


def script_runs(text: str) -> Iterator[tuple[str | None, str]]:
    """Split a text where its script changes. Spaces, digits and marks go with what is before."""
    current, start = None, 0
    for index, script in enumerate(map(script_of, text)):
        if script and current and script != current:
            yield current, text[start:index]
            start = index
        current = script or current
    yield current, text[start:]
