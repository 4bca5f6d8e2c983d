"""Check that installing a plugin does not change how the bundled scripts are read."""

import os
from collections.abc import Iterable, Iterator
from difflib import ndiff
from pathlib import Path

import numpy as np
from PIL import Image

from vaasi.imaging.decode import Source
from vaasi.pipeline.reader import Reader
from vaasi.pipeline.routing.mixed_lines import typical_confidence

PAGE = Path(__file__).with_name("page.png")  # drawn by examples/make_sample.py
MAX_BASELINE = 0.9  # so sure a misreading cannot be told from a reading on a page by itself
SHOWN = 6  # words


def changed_readings(
    without: Reader, installed: Reader, scans: Iterable[str | os.PathLike[str]]
) -> Iterator[str]:
    """Yield a fault for each page whose text differs between the two readers."""
    for title, page in [*_test_pages(), *((os.fspath(scan), scan) for scan in scans)]:
        before, after = (reader.read(page).text for reader in (without, installed))
        if before != after:
            changes = (word for word in ndiff(before.split(), after.split()) if word[0] in "+-")
            shown = " ".join([word[0] + word[2:] for word in changes][:SHOWN])
            yield f"installing it changes the text of {title}: {shown or 'its line breaks'}"


def overconfidence(without: Reader, alone: Reader, name: str) -> Iterator[str]:
    """Yield a fault if a new script's recognizer, used `alone`, is sure of what it misreads."""
    right = set(without.read(PAGE).text.split())
    # Words in a second script of its own are read again by that script's recognizer.
    second = getattr(alone.pipeline.recognizers[0], "other_scripts", ())
    words = alone.read(PAGE).pages[0].words
    wrong = [word for word in words if word.text not in right and word.script not in second]
    if (baseline := typical_confidence(wrong)) > MAX_BASELINE:
        yield (
            f"recognizer {name!r} misreads other scripts with a confidence of {baseline:.2f}, "
            "so it may add text to their pages; a confidence is the probability of being right"
        )


def _test_pages() -> Iterator[tuple[str, Source]]:
    with Image.open(PAGE) as image:
        grey = np.asarray(image)
    # Like ornaments and stamps, mirrored print is in no script and is partly left unread.
    mirrored = grey[: len(grey) // 2, ::-1]
    yield "a page in the bundled scripts", grey
    yield "such a page with some mirrored print", np.vstack([grey, mirrored])
    yield "such a page upside down", np.flip(grey).copy()
