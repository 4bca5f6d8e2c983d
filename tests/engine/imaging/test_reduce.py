import io

import numpy as np
import pytest
from PIL import ExifTags, Image

import vaasi
from support import PROSE, Sheet, lines_of
from vaasi.imaging.decode import decode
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


def jpeg(image, orientation=1):
    exif, file = Image.Exif(), io.BytesIO()
    exif[ExifTags.Base.Orientation] = orientation
    image.convert("RGB").save(file, "JPEG", quality=90, exif=exif, dpi=(600, 600))
    return file.getvalue()


@pytest.mark.parametrize("is_turned", [False, True])
def test_a_large_jpeg_is_decoded_at_half_size_and_keeps_its_boxes(engine, is_turned):
    image = Sheet(4101, 3001).write(PROSE, size=150).image
    data = jpeg(image.rotate(90, expand=True), orientation=6) if is_turned else jpeg(image)
    (scan,) = decode(data)
    assert (scan.half.shape, scan.grey.shape, scan.dpi) == ((1501, 2051), (3001, 4101), (600, 600))
    (page,), (whole,) = engine.read(data).pages, engine.read(image).pages
    assert [line.text for line in page.lines] == PROSE
    boxes = [[word.box for word in each.words] for each in (page, whole)]
    assert np.abs(np.subtract(*boxes)).max() <= 12  # two pixels of a reduced line


def test_a_large_jpeg_of_fine_print_is_decoded_whole():
    image = Sheet(4100, 3000).write(PROSE * 10, size=20).image
    (scan,) = decode(jpeg(image))
    assert scan.half is None and np.abs(scan.grey - np.asarray(image, int)).max() < 40


def test_the_limit_on_pixels_counts_a_jpeg_at_its_full_size():
    with pytest.raises(vaasi.InputError, match="12,300,000 pixels"):
        vaasi.read(jpeg(Sheet(4100, 3000).write(PROSE, size=150).image), max_pixels=10**7)
