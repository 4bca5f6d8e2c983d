import io

import numpy as np
import pytest
from PIL import Image, TiffImagePlugin

from support import PROSE, SAMPLE, Sheet, lines_of, numbered
from vaasi import InputError
from vaasi.imaging.decode import OpenSource, decode
from vaasi.imaging.limits import Limits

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


def tiff(*frames):
    file = io.BytesIO()
    with TiffImagePlugin.AppendingTiffWriter(file) as writer:
        for image, tags in frames:
            image.save(writer, "TIFF", tiffinfo=tags)
            writer.newFrame()
    return file.getvalue()


def with_photometric(data, old, new):
    """Change a tag that Pillow will not write as asked."""
    entry = b"\x06\x01\x03\0\x01\0\0\0"
    assert entry + bytes([old]) in data
    return data.replace(entry + bytes([old]), entry + bytes([new]))


@pytest.mark.parametrize("tags", [{254: 1}, {255: 2}, {254: 4}])
def test_thumbnails_and_masks_are_no_pages(tags):
    small = PAGE.reduce(8)
    data = tiff((small, tags), (PAGE, {}), (small, tags), (PAGE, {}))
    assert [scan.grey.shape[::-1] for scan in decode(data)] == [PAGE.size] * 2


def test_a_preview_of_an_image_that_cannot_be_reached_gives_a_warning():
    (scan,) = decode(tiff((PAGE.reduce(8), {254: 1, 330: 8})))
    assert "preview" in scan.warnings[0]


def test_a_frame_that_pillow_does_not_know_costs_no_later_page():
    data = tiff((PAGE, {}), (PAGE.convert("RGB").reduce(8), {}), (PAGE, {}))
    assert len(list(decode(with_photometric(data, 2, 4)))) == 2
    with OpenSource(with_photometric(data, 2, 99), Limits()) as opened:
        assert np.array_equal(opened.scan(3).grey, PAGE)
        with pytest.raises(InputError, match="page 2"):
            opened.scan(2)


def test_sixteen_bits_with_white_as_zero_are_no_negative():
    negative = Image.fromarray(65535 - np.asarray(PAGE) * np.uint16(257))
    (scan,) = decode(with_photometric(encoded(negative, "TIFF"), 1, 0))
    assert np.abs(scan.grey.astype(int) - np.asarray(PAGE)).mean() < 2


@pytest.mark.parametrize(
    ("tags", "dpi"),
    [
        ({274: 1}, None),
        ({282: 200, 283: 100}, (200, 100)),
        ({282: 100, 283: 100, 296: 3}, (254, 254)),
        ({282: 100, 283: 100, 296: 1}, None),
    ],
)
def test_only_a_stated_resolution_is_reported(tags, dpi):
    exif, small = Image.Exif(), Image.new("L", (8, 8))
    exif.update(tags)
    assert next(decode(encoded(small, "JPEG", exif=exif))).dpi == dpi
    assert [scan.dpi for scan in decode(tiff((small, {282: 9, 283: 9}), (small, tags)))][1] == dpi


def test_the_colour_of_a_jpeg_is_not_decoded_for_reading():
    with OpenSource(ENCODINGS["jpeg"](), Limits()) as opened:
        assert opened.image(1, grey=True).mode == "L"


def phone_picture(kind):
    """Return a small picture that is stored on its side."""
    pillow_heif, exif = pytest.importorskip("pillow_heif"), Image.Exif()
    exif[0x0112] = 6
    image = numbered(1).transpose(Image.Transpose.ROTATE_90).convert("RGB")
    if kind == "AVIF":
        return encoded(image, kind, exif=exif, speed=10)
    pillow_heif.from_pillow(image).save(file := io.BytesIO(), exif=exif.tobytes())
    return file.getvalue()


@pytest.mark.parametrize(("kind", "advice"), [("HEIC", r"\[heic\]"), ("AVIF", "pillow>=")])
def test_heic_and_avif_are_read_upright_or_their_codec_is_named(monkeypatch, kind, advice):
    data = phone_picture(kind)
    (scan,) = decode(data)
    assert np.abs(scan.grey.astype(int) - np.asarray(numbered(1))).mean() < 2
    with pytest.raises(InputError, match="truncated"):
        list(decode(data[: len(data) // 2]))
    monkeypatch.setattr("vaasi.imaging.rasters.find_spec", lambda _: None)
    with pytest.raises(InputError, match=advice):
        list(decode(data))
