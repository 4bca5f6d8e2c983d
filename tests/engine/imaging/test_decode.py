import io

import numpy as np
import pytest
from PIL import Image

from support import PROSE, SAMPLE, Sheet, lines_of
from vaasi import InputError
from vaasi.imaging.decode import decode

PAGE = Image.open(SAMPLE).convert("L")


def encoded(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def three_pages(**options):
    return encoded(PAGE, "TIFF", save_all=True, append_images=[PAGE, PAGE], **options)


def transparent():
    image = Image.new("LA", PAGE.size)
    image.putalpha(PAGE.point(lambda level: 255 - level))
    return image


def turned(kind, orientation, transposition):
    exif = Image.Exif()
    exif[0x0112] = orientation
    return encoded(PAGE.transpose(transposition), kind, exif=exif)


ENCODINGS = {
    "jpeg": lambda: encoded(PAGE.convert("RGB"), "JPEG"),
    "cmyk": lambda: encoded(PAGE.convert("CMYK"), "JPEG"),
    "gif": lambda: encoded(PAGE, "GIF"),
    "fax": lambda: encoded(PAGE.convert("1", dither=0), "TIFF", compression="group4"),
    "16 bits": lambda: encoded(Image.fromarray(np.asarray(PAGE) * np.uint16(257)), "PNG"),
    "12 bits in 16": lambda: encoded(Image.fromarray(np.asarray(PAGE) * np.uint16(16)), "TIFF"),
    "transparent": lambda: encoded(transparent(), "PNG"),
    "turned jpeg": lambda: turned("JPEG", 6, Image.Transpose.ROTATE_90),
    "turned tiff": lambda: turned("TIFF", 8, Image.Transpose.ROTATE_270),
}


@pytest.mark.parametrize("kind", ENCODINGS)
def test_an_image_is_decoded_as_a_viewer_shows_it(kind):
    (scan,) = decode(ENCODINGS[kind]())
    assert np.abs(scan.grey.astype(int) - np.asarray(PAGE)).mean() < 2


def test_pages_of_a_tiff_are_numbered():
    assert [scan.number for scan in decode(three_pages())] == [1, 2, 3]


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF", "TIFF"])
@pytest.mark.parametrize("kept", [0.0005, 0.5])
def test_a_truncated_file_is_refused_by_name(tmp_path, kind, kept):
    data, path = encoded(PAGE, kind), tmp_path / "cut.img"
    path.write_bytes(data[: int(len(data) * kept)])
    with pytest.raises(InputError, match=r"cut\.img: truncated"):
        list(decode(path))


@pytest.mark.parametrize("compression", [None, "tiff_lzw"])
@pytest.mark.parametrize("kept", [0.4, 0.6, 0.9])
def test_a_tiff_cut_off_after_its_first_page_is_not_taken_for_whole(compression, kept):
    data = three_pages(compression=compression)
    pages = decode(data[: int(len(data) * kept)])
    assert next(pages).number == 1
    with pytest.raises(InputError, match=r"page [23]: truncated"):
        list(pages)


def test_a_fax_with_tall_pixels_is_read_in_its_own_pixels(engine):
    squashed = Sheet().write(PROSE, size=40).image.resize((1200, 350))
    document = engine.read(encoded(squashed, "TIFF", dpi=(204, 98)))
    assert lines_of(document) == PROSE
    assert 250 < document.pages[0].lines[-1].box.bottom < 300


def test_an_array_of_the_wrong_shape_is_refused():
    with pytest.raises(InputError, match=r"\(3, 40, 40\)"):
        list(decode(np.zeros((3, 40, 40), np.uint8)))


def test_damaged_fax_data_give_a_warning(capfd):
    data = bytearray(ENCODINGS["fax"]())
    data[2000:2040] = b"\x02\x01" * 20
    (scan,) = decode(bytes(data))
    assert "damaged" in scan.warnings[0]
    assert capfd.readouterr().err == ""
