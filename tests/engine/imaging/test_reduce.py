import numpy as np
import pytest
from PIL import Image

from support import PROSE, Sheet, lines_of
from vaasi.imaging.reduce import without_spare_pixels

A4_AT_400_DPI = 3307, 4677


@pytest.mark.parametrize("mode", ["L", "1"])
def test_a_fine_scan_is_halved_and_keeps_its_boxes(engine, mode):
    sheet = Sheet(*A4_AT_400_DPI).write(PROSE, x=301, y=2001, size=110)
    image = sheet.image.convert(mode, dither=Image.Dither.NONE)
    grey = np.asarray(image.convert("L"))
    assert without_spare_pixels(grey).shape == (2339, 1654)
    document = engine.read(image)
    assert lines_of(document) == PROSE
    rows, columns = np.nonzero(grey < 128)
    ink = columns.min(), rows.min(), columns.max() + 1, rows.max() + 1
    assert document.pages[0].blocks[0].box == pytest.approx(ink, abs=5)  # of type 110 high


def test_a_large_page_of_small_type_keeps_its_pixels():
    grey = np.asarray(Sheet(*A4_AT_400_DPI).write(PROSE * 10, size=24).image)
    assert without_spare_pixels(grey) is grey
