"""A page's orientation and script, in Tesseract's terms."""

from collections import Counter
from statistics import fmean

from vaasi import Page

SURE_ORIENTATION = 20  # Tesseract's scale is open; its users take 15 for sure
ENOUGH_WORDS = 10


def quarter_turn(page: Page) -> int:
    """Return the degrees clockwise, in quarter turns, that would set the page upright."""
    return round(page.rotation / 90) * 90 % 360


def describe_orientation(page: Page, index: int) -> str:
    from fontTools.unicodedata import script_name  # slow to import

    words = page.words
    script, count = (Counter(word.script for word in words).most_common(1) or [("Latn", 0)])[0]
    rotate = quarter_turn(page)
    facts = {
        "Page number": index,
        "Orientation in degrees": -rotate % 360,
        "Rotate": rotate,
        "Orientation confidence": f"{orientation_confidence(page):.2f}",
        "Script": script_name(script, default=script),
        "Script confidence": f"{SURE_ORIENTATION * count / max(len(words), ENOUGH_WORDS):.2f}",
    }
    return "".join(f"{key}: {value}\n" for key, value in facts.items())


def orientation_confidence(page: Page) -> float:
    """A page that reads well once it is turned was turned rightly."""
    confidences = [word.confidence for word in page.words]
    return SURE_ORIENTATION * fmean(confidences or [0]) * min(1, len(confidences) / ENOUGH_WORDS)
