"""A signature stays valid, or the user is told."""

import pikepdf
import pytest
from pikepdf import Dictionary, Name

from pdf_support import (
    ENGLISH,
    as_pdf,
    new_pdf,
    pdfium_words,
    result,
    results,
    saved,
    typed,
)
from support import needs

pytestmark = [needs("qpdf"), needs("pdftotext"), pytest.mark.filterwarnings("error")]


def signed(content="", permission=None, **options):
    """The form of a signature is enough, since what it covers is the bytes of the file."""
    pdf = new_pdf(content, content)
    value = pdf.make_indirect(Dictionary(ByteRange=[0, 1, 2, 3], Contents=bytes(8)))
    if permission != "/UR3":
        kid = pdf.make_indirect(Dictionary(T="first", V=value))
        pdf.Root.AcroForm = Dictionary(Fields=[Dictionary(T="signers", FT=Name.Sig, Kids=[kid])])
    if permission:
        pdf.Root.Perms = Dictionary({permission: value})
    return saved(pdf, **options)


LOCKED = pikepdf.Encryption(owner="boss")


@pytest.mark.parametrize(
    ("permission", "told"),
    [(None, "which is intact"), ("/DocMDP", "will call it invalid"), ("/UR3", "Adobe Reader")],
)
def test_an_update_keeps_the_signed_bytes_and_says_what_viewers_will(engine, permission, told):
    before = signed(permission=permission)
    with pytest.warns(UserWarning, match=f"in.pdf: .*signature.*{told}"):
        assert as_pdf(engine, results(before, (1, 2))).startswith(before)


@pytest.mark.parametrize(
    "pages",
    [
        lambda: results(signed(encryption=LOCKED), (1, 2)),
        lambda: results(b"junk\n" + signed(), (1, 2)),
        lambda: results(signed(), (2,)),
        lambda: [*results(saved(new_pdf("")), (1,)), *results(signed(), (1, 2))],
    ],
    ids=["encrypted", "damaged", "chosen pages", "joined"],
)
def test_a_file_that_is_written_anew_is_said_to_lose_its_signature(engine, pages):
    with pytest.warns(UserWarning, match="in.pdf: its digital signature is void") as told:
        as_pdf(engine, pages())
    assert len(told) == 1


@pytest.mark.parametrize("options", [{}, {"encryption": LOCKED}])
def test_a_signed_file_that_needs_no_text_is_copied(engine, options):
    before = signed(typed(ENGLISH), **options)
    assert as_pdf(engine, [result(before, ENGLISH, number=n) for n in (1, 2)]) == before


def test_a_field_that_awaits_a_signature_is_no_signature(engine):
    pdf = new_pdf("")
    pdf.Root.AcroForm = Dictionary(Fields=[Dictionary(T="signer", FT=Name.Sig)])
    assert pdfium_words(as_pdf(engine, results(saved(pdf), (1,)))) == [["Page", "1"]]
