"""Chosen pages leave no trace of the others, and no odd entry fails the writer."""

import io

import pikepdf
import pytest
from pikepdf import Array, Dictionary, Name

import vaasi
from pdf_support import (
    TAMIL,
    as_pdf,
    assert_sound,
    everything_in,
    new_pdf,
    pdfium_words,
    pictures,
    result,
    results,
    saved,
    tagged,
)
from support import needs

pytestmark = [needs("qpdf"), needs("pdftotext"), pytest.mark.filterwarnings("error")]


def dossier():
    """Return three pages that share what they can. All that belongs to page N says "OnPageN"."""
    drawing = "/OC /L{0} BDC /I{0} Do /X{0} Do /G{0} gs /Pattern cs /P{0} scn 0 0 9 9 re f EMC"
    text = "/P <</MCID 0>> BDC BT /F{0} 9 Tf 20 150 Td (OnPage{0}) Tj ET EMC "
    pdf = tagged(*((text + drawing).format(n) for n in (1, 2, 3)))
    root, new = pdf.Root, pdf.make_indirect
    kinds = "Font", "XObject", "Pattern", "ExtGState", "Properties"
    shared = root.Pages.Resources = new(Dictionary({f"/{kind}": Dictionary() for kind in kinds}))
    family = new(Dictionary(T="family", Kids=[]))
    root.AcroForm = Dictionary(Fields=[family], CO=[], DR=shared, XFA=pdf.make_stream(b"OnPage1"))
    root.OCProperties = Dictionary(OCGs=[], D=Dictionary(Order=[Array()]))
    root.Names, root.Dests = Dictionary(Dests=Dictionary(Names=[])), Dictionary()
    root.OpenAction, root.PieceInfo = [pdf.pages[0].obj, Name.Fit], Dictionary(Index="OnPage1")
    root.Threads = [new(Dictionary(I=Dictionary(Title="OnPage1")))]
    root.PageLabels = Dictionary(Nums=[0, Dictionary(S=Name.r, P="leaf ", St=4)])
    pdf.attachments["note.txt"] = b"of the whole"
    elements = [element for section in root.StructTreeRoot.K[0].K for element in section.K]
    for n, (page, element) in enumerate(zip(pdf.pages, elements, strict=True), 1):
        mark = element.Alt = f"OnPage{n}"

        def form(content, mark=mark, **entries):
            data = f"% {mark}\n{content}".encode()
            return pdf.make_stream(data, Subtype=Name.Form, BBox=[0, 0, 99, 99], **entries)

        image = {"Width": 7, "Height": 1, "BitsPerComponent": 8, "ColorSpace": Name.DeviceGray}
        for name in "IJK":
            shared.XObject[f"/{name}{n}"] = pdf.make_stream(
                mark.encode(), Subtype=Name.Image, **image
            )
        shared.XObject[f"/X{n}"] = form(f"90 0 0 9 0 20 cm /J{n} Do /Y{n} Do", Resources=shared)
        shared.XObject[f"/Y{n}"] = form(f"1 0 0 1 0 2 cm /K#3{n} Do")
        tiling = {"PatternType": 1, "PaintType": 1, "TilingType": 1, "XStep": 9, "YStep": 9}
        shared.Pattern[f"/P{n}"] = form("0 0 4 4 re f", Resources=shared, **tiling)
        shared.ExtGState[f"/G{n}"] = Dictionary(LW=n, Note=mark)
        shared.Font[f"/F{n}"] = Dictionary(Subtype=Name.Type1, BaseFont=Name.Helvetica, Note=mark)
        layer = shared.Properties[f"/L{n}"] = new(Dictionary(Type=Name.OCG, Name=mark))
        root.OCProperties.OCGs.append(layer)
        root.OCProperties.D.Order[0].append(layer)
        del page.Resources

        def note(page=page, **entries):
            return new(Dictionary(Rect=[5, 5, 60, 20], Border=[0, 0, 0], P=page.obj, **entries))

        look = Dictionary(N=form("", Resources=shared))
        field = note(Subtype=Name.Widget, FT=Name.Tx, T=mark, V=mark, Parent=family, AP=look)
        field.DA = f"/F{n} 9 Tf"
        family.Kids.append(field)
        root.AcroForm.CO.append(field)
        comment = note(Subtype=Name.Text, Contents=mark)
        element.K.append(Dictionary(Type=Name.OBJR, Obj=comment))
        to_next = Dictionary(S=Name.GoTo, D=f"OnPage{n % 3 + 1}")
        reset = Dictionary(S=Name.ResetForm, Fields=family.Kids)
        page.Annots = [field, comment, *(note(Subtype=Name.Link, A=a) for a in (to_next, reset))]
        root.Names.Dests.Names.extend([mark, Dictionary(D=[page.obj, Name.Fit])])
        root.Dests[f"/{mark}"] = [page.obj, Name.Fit]
        with pdf.open_outline() as outline:
            outline.root.append(heading := pikepdf.OutlineItem(mark))
            heading.children.append(pikepdf.OutlineItem(mark, Name(f"/{mark}")))
    return pdf


def read(source, *numbers):
    return [result(source, f"OnPage{n}", TAMIL, number=n) for n in numbers]


@pytest.mark.usefixtures("recwarn")
@pytest.mark.parametrize("is_second", [False, True], ids=["alone", "after another PDF"])
@pytest.mark.parametrize("kept", [(2,), (2, 3)])
def test_an_extract_holds_all_of_its_pages_and_nothing_of_others(engine, tmp_path, kept, is_second):
    before, cover = saved(dossier()), results(saved(new_pdf("")), (1,) * is_second)
    after = as_pdf(engine, [*cover, *read(before, *kept)])
    held = everything_in(after)
    assert {n for n in (1, 2, 3) if b"OnPage%d" % n in held} == set(kept)
    assert (pictures(after, 2)[is_second] == pictures(before, 2)[1]).all()
    with pikepdf.open(io.BytesIO(after)) as pdf:
        marks = [f"OnPage{n}" for n in kept]
        assert [field.V for field in pdf.Root.AcroForm.Fields[0].Kids] == marks
        assert set(pdf.Root.AcroForm.DR.Font.keys()) == {f"/F{n}" for n in kept}
        assert [item.title for item in pdf.open_outline().root] == marks
        assert [layer.Name for layer in pdf.Root.OCProperties.OCGs] == marks
        assert (pdf.pages[is_second].label, list(pdf.attachments)) == ("leaf v", ["note.txt"])
    assert_sound(after, tmp_path)


def test_an_extract_has_no_thumbnail_in_its_metadata(engine):
    pdf = new_pdf("", "")
    with pdf.open_metadata() as metadata:
        metadata.update({"xmp:Thumbnails": "OnPage1", "dc:title": "Ferry"})
    held = everything_in(as_pdf(engine, results(saved(pdf), (2,))))
    assert b"Ferry" in held and b"OnPage1" not in held


@pytest.mark.parametrize(
    "destination", [b"null", b"[null /Fit]", b"[]", b"<< /D null >>", b"7", b"(OnPage2)"]
)
def test_a_destination_that_leads_nowhere_loses_only_its_link(engine, tmp_path, destination):
    pdf = dossier()
    pdf.Root.Names.Dests.Names[3] = pikepdf.Object.parse(destination)
    after = as_pdf(engine, read(saved(pdf), 1, 2))
    with pikepdf.open(io.BytesIO(after)) as pdf:
        assert [a.A.S for a in pdf.pages[0].Annots if "/A" in a] == [Name.ResetForm]
        assert len(pdf.open_outline().root) == 2
    assert_sound(after, tmp_path)


@pytest.mark.usefixtures("recwarn")
@pytest.mark.parametrize("numbers", [(1, 2, 3), (2,), (2, 2)])
def test_names_need_not_be_utf_8(tmp_path, numbers):
    pdf, odd = dossier(), pikepdf.Object.parse(b"/#b1#ea")
    form = pdf.Root.Pages.Resources.XObject.X2
    form.write(form.read_bytes() + b" /#b1#ea <</#b1#ea 1>> BDC BT /F2 9 Tf (Old) Tj ET EMC")
    for holder in (pdf.trailer, form.stream_dict, pdf.pages[1].obj, pdf.Root.Dests):
        holder[odd] = Array([pdf.pages[1].obj, Name.Fit])
    before = saved(pdf, compress_streams=False)
    for name in (b"/X2 ", b"/F2 ", b"/L2 "):
        before = before.replace(name, name[:2] + b"\xe9 ")
    after = as_pdf(vaasi.Engine(existing_text="replace"), results(before, numbers))
    assert pdfium_words(after) == [["Page", str(n)] for n in numbers]
    assert (pictures(after)[numbers.index(2)] == pictures(before)[1]).all()
    assert_sound(after, tmp_path)
