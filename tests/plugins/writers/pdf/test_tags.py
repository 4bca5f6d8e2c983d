"""What a screen reader finds in a tagged PDF, as poppler reads it by its tags."""

import io

import pikepdf
import pytest
from pikepdf import Array, Dictionary, Name

from pdf_support import (
    BAMINI,
    ENGLISH,
    TAMIL,
    as_pdf,
    assert_same_look,
    assert_sound,
    everything_in,
    result,
    saved,
    tagged,
    tagged_text,
    typed,
)
from support import needs, numbered

pytestmark = [needs("qpdf"), needs("pdftotext"), pytest.mark.filterwarnings("error")]


def paragraph(text, mode=0):
    return f"/P <</MCID 0>> BDC {typed(text, mode)} EMC"


def assert_parents_agree(data):
    """Each piece of content is its element's kid, and has that element in the parent tree."""
    with pikepdf.open(io.BytesIO(data)) as pdf:
        parents = pikepdf.NumberTree(pdf.Root.StructTreeRoot.ParentTree)
        for page in pdf.pages:
            marks = pikepdf.parse_content_stream(page, "BDC")
            numbers = [each.operands[1].MCID for each in marks if "/MCID" in each.operands[1]]
            assert numbers and len(set(numbers)) == len(numbers)
            for number in numbers:
                element = parents[page.StructParents][number]
                assert number in Array([element.K]) or number in element.K
                assert element.Pg.objgen == page.obj.objgen
                while "/P" in element:
                    assert element.objgen in [kid.objgen for kid in element.P.K]
                    element = element.P
                assert element.objgen == pdf.Root.StructTreeRoot.objgen


@pytest.mark.parametrize("options", [{}, {"encryption": pikepdf.Encryption(owner="boss")}])
def test_new_text_is_tagged_in_the_order_of_the_pages(engine, tmp_path, options):
    pdf = tagged(paragraph(ENGLISH), "", paragraph(BAMINI, 3), paragraph(ENGLISH), "")
    before, texts = saved(pdf, **options), [ENGLISH, "A plate", TAMIL, ENGLISH, "The end"]
    with pytest.warns(UserWarning) as told:
        after = as_pdf(engine, [result(before, t, number=n + 1) for n, t in enumerate(texts)])
    assert "page 3: the new text is tagged as plain paragraphs" in str([w.message for w in told])
    assert tagged_text(after) == " ".join(texts).split()
    assert_parents_agree(after)
    assert_same_look(before, after)
    assert_sound(after, tmp_path)


def test_tags_follow_a_form_to_its_copy(engine):
    pdf = tagged(paragraph("") + " /X Do")
    content = f"/P <</MCID 0>> BDC {typed(ENGLISH)} EMC {typed(BAMINI, 3, 90)}"
    form = pdf.make_stream(content.encode(), Subtype=Name.Form, BBox=[0, 0, 400, 200])
    pdf.pages[0].Resources.XObject = Dictionary(X=form)
    pdf.Root.StructTreeRoot.K[0].K[0].K[0].K = Dictionary(Type=Name.MCR, Stm=form, MCID=0)
    with pytest.warns(UserWarning):
        after = as_pdf(engine, [result(saved(pdf), ENGLISH, TAMIL)])
    with pikepdf.open(io.BytesIO(after)) as pdf:
        (drawn,) = pikepdf.parse_content_stream(pdf.pages[0], "Do")
        form = pdf.pages[0].Resources.XObject[drawn.operands[0]]
        assert pdf.Root.StructTreeRoot.K[0].K[0].K[0].K.Stm.objgen == form.objgen
        assert ENGLISH.encode() in form.read_bytes() and b"kf;" not in form.read_bytes()


def test_an_extract_has_the_tags_of_its_own_pages(engine, tmp_path):
    before = saved(tagged(paragraph("First"), paragraph(ENGLISH), "", paragraph("Last")))
    after = as_pdf(engine, [result(before, ENGLISH, number=2), result(before, "Plate", number=3)])
    assert tagged_text(after) == [*ENGLISH.split(), "Plate"]
    assert_parents_agree(after)
    assert_sound(after, tmp_path)


def test_an_extract_keeps_the_empty_cells_of_its_rows(engine):
    pdf = tagged(paragraph(ENGLISH), paragraph("Other"))
    row = pdf.Root.StructTreeRoot.K[0].K[0]
    row.S, row.K[0].S, row.K[1].S, row.K[1].Alt = Name.TR, Name.TD, Name.TD, "Other"
    row.K.append(pdf.make_indirect(Dictionary(S=Name.TD, P=row)))
    after = as_pdf(engine, [result(saved(pdf), ENGLISH)])
    assert b"Other" not in everything_in(after)
    with pikepdf.open(io.BytesIO(after)) as pdf:
        assert [cell.S for cell in pdf.Root.StructTreeRoot.K[0].K[0].K] == [Name.TD] * 3


def test_a_joined_file_does_not_claim_tags_that_cover_only_a_part(engine):
    pdf = tagged(paragraph(ENGLISH))
    with pdf.open_metadata() as metadata:
        metadata.update({"pdfuaid:part": "1", "pdfaid:conformance": "A", "dc:title": "Ferry"})
    with pytest.warns(UserWarning, match="its tags are left out"):
        after = as_pdf(engine, [result(saved(pdf), ENGLISH), result(numbered(2), "Scan")])
    with pikepdf.open(io.BytesIO(after)) as pdf:
        assert not {"/MarkInfo", "/StructTreeRoot"} & set(pdf.Root.keys())
        metadata = pdf.open_metadata()
        assert "pdfuaid:part" not in metadata
        assert (metadata["pdfaid:conformance"], metadata["dc:title"]) == ("B", "Ferry")
