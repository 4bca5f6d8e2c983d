import subprocess
import sys

import numpy as np
import pikepdf
import pytest
from pikepdf import Dictionary, Name

from pdf_support import new_pdf, saved, typed
from vaasi import InputError
from vaasi.imaging import pdf as pdf_module
from vaasi.imaging.decode import OpenSource, decode
from vaasi.imaging.limits import Limits


def masked(key):
    """Return a scan whose colour has 18 dpi, and whose mask has 180."""
    pdf = new_pdf("400 0 0 200 0 0 cm /I Do")
    grey = {"Subtype": Name.Image, "ColorSpace": Name.DeviceGray, "BitsPerComponent": 8}
    image = pdf.make_stream(bytes(100 * 50), Width=100, Height=50, **grey)
    kind = {"ImageMask": True} if key == "/Mask" else {"ColorSpace": Name.DeviceGray}
    image[key] = pdf.make_stream(
        b"\x55" * (125 * 500),
        Subtype=Name.Image,
        Width=1000,
        Height=500,
        BitsPerComponent=1,
        **kind,
    )
    pdf.pages[0].Resources.XObject = Dictionary(I=image)
    return saved(pdf)


def filled_form():
    pdf = new_pdf("")
    look = pdf.make_stream(b"0 0 100 20 re f", Subtype=Name.Form, BBox=[0, 0, 200, 20])
    field = Dictionary(
        Subtype=Name.Widget, Rect=[0, 0, 200, 20], F=4, FT=Name.Tx, T="n", AP=Dictionary(N=look)
    )
    pdf.pages[0].Annots = [field := pdf.make_indirect(field)]
    pdf.Root.AcroForm = Dictionary(Fields=[field])
    return saved(pdf)


def hidden_layer():
    pdf = new_pdf(typed("Shown") + "/OC /L BDC 0 0 400 99 re f EMC")
    layer = pdf.make_indirect(Dictionary(Type=Name.OCG, Name="Notes"))
    pdf.Root.OCProperties = Dictionary(OCGs=[layer], D=Dictionary(OFF=[layer]))
    pdf.pages[0].Resources.Properties = Dictionary(L=layer)
    return saved(pdf)


def large_units(**options):
    pdf = new_pdf("")
    pdf.pages[0].MediaBox, pdf.pages[0].UserUnit = [0, 0, 14.4, 7.2], 10
    return saved(pdf, **options)


@pytest.mark.parametrize("key", ["/Mask", "/SMask"])
def test_a_scan_is_drawn_as_finely_as_its_mask(key):
    (scan,) = decode(masked(key))
    assert scan.dpi == (180, 180) and np.ptp(scan.grey[250, 500:502]) > 200


@pytest.mark.parametrize("mode", ["disable", "generate"])
def test_a_page_is_measured_in_its_own_unit(mode):
    (scan,) = decode(large_units(object_stream_mode=getattr(pikepdf.ObjectStreamMode, mode)))
    assert (scan.grey.shape, scan.dpi) == ((300, 600), (300, 300))


def test_a_form_is_drawn_as_it_is_filled_in_with_no_tint():
    (scan,) = decode(filled_form())
    assert (scan.grey[-40, 200], scan.grey[-40, 600]) == (0, 255)


@pytest.mark.parametrize("make", [filled_form, hidden_layer, large_units, lambda: masked("/Mask")])
def test_an_extracted_page_looks_the_same(make):
    with OpenSource(make(), Limits()) as opened:
        (alone,) = decode(opened.extract(1))
        assert np.array_equal(alone.grey, opened.scan(1).grey)


def test_a_file_that_is_opened_anew_gives_the_same_pages(monkeypatch):
    monkeypatch.setattr(pdf_module, "MAX_PARSED_BYTES", 0)
    with OpenSource(saved(new_pdf(*map(typed, "abc"))), Limits()) as opened:
        assert [opened.text(number) for number in (1, 3, 2)] == ["a", "c", "b"]


def test_each_given_password_is_tried(monkeypatch):
    data = saved(new_pdf(typed("a")), encryption=pikepdf.Encryption(user="திற", owner="boss"))
    monkeypatch.delenv("VAASI_PDF_PASSWORD", raising=False)
    with pytest.raises(InputError, match="give it in VAASI_PDF_PASSWORD"):
        list(decode(data))
    monkeypatch.setenv("VAASI_PDF_PASSWORD", "wrong")
    with pytest.raises(InputError, match="none that was given"):
        list(decode(data))
    monkeypatch.setenv("VAASI_PDF_PASSWORD", "wrong\nதிற")
    assert next(decode(data)).grey.min() == 0


@pytest.mark.slow
def test_a_plain_pdf_loads_no_other_codec():
    program = (
        "import sys; from vaasi.imaging.decode import decode;"
        "assert 'pypdfium2' not in sys.modules; list(decode(sys.stdin.buffer.read()));"
        "assert not {'pikepdf', 'pillow_heif', 'PIL._avif'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], input=saved(new_pdf("")), check=True)
