import numpy as np
import pytest

from specimens import scanned, set_line
from vaasi.training.glyph_data import open_fonts


@pytest.fixture(scope="session")
def font(shared):
    return lambda name="Noto-Serif-Tamil": shared / "fonts" / "tamil" / f"{name}.ttf"


@pytest.fixture(scope="session")
def printed(font):
    """Print and scan one line."""

    def scan(text, *fonts, space=0.45, dpi=300):
        ink = set_line(text.split(), open_fonts(fonts or [font(), font("FreeSerif")]), space)
        return scanned(ink, dpi, np.random.default_rng(1))

    return scan
