import io
from dataclasses import replace

import pikepdf
import pypdfium2 as pdfium
import pytest
from pikepdf import Array, Dictionary, Name, OutlineItem
from PIL import Image

import vaasi
from pdf_support import (
    as_pdf,
    assert_same_look,
    assert_sound,
    new_pdf,
    pdfium_words,
    pictures,
    poppler_words,
    result,
    results,
    saved,
    typed,
)
from support import SAMPLE, SAMPLE_TEXT, needs, numbered
from vaasi.page import failed_page

pytestmark = [needs("qpdf"), needs("pdftotext"), pytest.mark.filterwarnings("error")]

BOX = "20 20 50 50 re f "


def book(title="A"):
    """Return three pages with a hidden layer, links, a field, bookmarks, labels and a file."""
    pdf = new_pdf(*(f"{20 * n} 20 9 9 re f /OC /L BDC 0 0 400 99 re f EMC" for n in range(3)))
    root, (one, two, three) = pdf.Root, (page.obj for page in pdf.pages)
    layer = pdf.make_indirect(Dictionary(Type=Name.OCG, Name="Notes"))
    root.OCProperties = Dictionary(OCGs=[layer], D=Dictionary(OFF=[layer]))
    for page in (one, two, three):
        page.Resources.Properties = Dictionary(L=layer)

    def note(**entries):
        return pdf.make_indirect(Dictionary(Rect=[5, 5, 60, 20], Border=[0, 0, 0], **entries))

    field = note(Subtype=Name.Widget, FT=Name.Btn, T="name", V=title)
    one.Annots = [
        note(Subtype=Name.Link, Dest="two"),
        note(Subtype=Name.Link, Dest=[three, Name.Fit]),
        field,
    ]
    root.AcroForm, root.Lang = Dictionary(Fields=[field]), "ta"
    root.Names = Dictionary(Dests=Dictionary(Names=["two", Array([two, Name.Fit])]))
    root.PageLabels = Dictionary(Nums=[0, Dictionary(S=Name.r)])
    pdf.attachments["note.txt"] = title.encode()
    pdf.docinfo.Title = title
    with pdf.open_outline() as outline:
        outline.root.append(chapter := OutlineItem(f"{title} two", pikepdf.String("two")))
        chapter.children.append(OutlineItem(f"{title} three", 2))
    return pdf


def bookmarks(pdf):
    marks = pdfium.PdfDocument(pdf).get_toc()
    return [(m.level, m.get_title(), m.get_dest().get_index()) for m in marks]


def link_targets(pdf, index):
    numbers = {page.obj.objgen: number for number, page in enumerate(pdf.pages)}
    return [numbers[a.Dest[0].objgen] for a in pdf.pages[index].Annots if a.Subtype == Name.Link]


def catalogue(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        return pdf.Root.unparse(resolved=True), pdf.docinfo.unparse(resolved=True)


@pytest.mark.parametrize(
    "options",
    [{}, {"linearize": True}, {"object_stream_mode": pikepdf.ObjectStreamMode.generate}],
    ids=["plain", "linearized", "object streams"],
)
def test_the_text_is_appended_to_the_users_own_bytes(engine, tmp_path, options):
    before = saved(book(), **options)
    after = as_pdf(engine, results(before))
    assert after.startswith(before) and catalogue(after) == catalogue(before)
    assert pdfium_words(after) == poppler_words(after) == [["Page", n] for n in "123"]
    assert after == as_pdf(engine, results(before))
    assert as_pdf(engine, results(after)) == after
    assert_same_look(before, after)
    assert_sound(after, tmp_path)


@pytest.mark.parametrize(
    "damage", [lambda d: b"junk\n" + d, lambda d: d.replace(b"startxref\n", b"startxref\n1")]
)
def test_a_damaged_pdf_is_repaired(engine, tmp_path, damage):
    after = as_pdf(engine, results(damage(saved(book()))))
    assert pdfium_words(after) == [["Page", n] for n in "123"]
    assert bookmarks(after) == [(0, "A two", 1), (1, "A three", 2)]
    assert_sound(after, tmp_path)


@pytest.mark.parametrize("numbers", [(1, 2, 3), (2,)])
def test_an_encrypted_pdf_keeps_its_passwords(engine, monkeypatch, numbers):
    monkeypatch.setenv("VAASI_PDF_PASSWORD", "திற")
    before = saved(book(), encryption=pikepdf.Encryption(user="திற", owner="boss"))
    after = as_pdf(engine, results(before, numbers))
    assert pdfium_words(after, "boss") == [["Page", str(n)] for n in numbers]
    with pytest.raises(pikepdf.PasswordError):
        pikepdf.open(io.BytesIO(after))


def test_chosen_pages_keep_what_concerns_them(engine, tmp_path):
    before = saved(book())
    after = as_pdf(engine, results(before, (1, 3)))
    assert pdfium_words(after) == [["Page", "1"], ["Page", "3"]]
    assert bookmarks(after) == [(0, "A three", 1)]
    assert (pictures(after)[1] == pictures(before)[2]).all()
    with pikepdf.open(io.BytesIO(after)) as pdf:
        assert [page.label for page in pdf.pages] == ["i", "iii"]
        assert link_targets(pdf, 0) == [1] and pdf.docinfo.Title == "A"
        streams = [each.read_bytes() for each in pdf.objects if isinstance(each, pikepdf.Stream)]
        assert not any(data.startswith(b"20 20") for data in streams)
    assert_sound(after, tmp_path)


def test_joined_documents_keep_their_layers_links_fields_and_files(engine, tmp_path):
    first, second = saved(book("A")), saved(book("B"))
    after = as_pdf(engine, [result(numbered(0), "Cover"), *results(first), *results(second)])
    assert pdfium_words(after) == [["Cover"], *[["Page", n] for n in "123123"]]
    assert bookmarks(after) == [
        *[(0, "A two", 2), (1, "A three", 3)],
        *[(0, "B two", 5), (1, "B three", 6)],
    ]
    assert (pictures(after)[5] == pictures(second)[1]).all()
    with pikepdf.open(io.BytesIO(after)) as pdf:
        assert (link_targets(pdf, 1), link_targets(pdf, 4)) == ([2, 3], [5, 6])
        assert [(f.T, f.V) for f in pdf.Root.AcroForm.Fields] == [("name", "A"), ("name (2)", "B")]
        assert [each.get_file().read_bytes() for each in pdf.attachments.values()] == [b"A", b"B"]
    assert_sound(after, tmp_path)


def inheriting():
    pdf = new_pdf(BOX)
    for key in ("/MediaBox", "/Resources"):
        pdf.Root.Pages[key] = pdf.pages[0].obj[key]
        del pdf.pages[0].obj[key]
    return pdf


def with_entries(**entries):
    pdf = new_pdf(BOX)
    for key, value in entries.items():
        pdf.pages[0].obj[f"/{key}"] = value
    return pdf


ODD_PAGES = {
    "q with no Q": lambda: new_pdf("0.5 0 0 0.5 0 0 cm q 2 0 0 2 0 0 cm " + BOX),
    "empty crop box": lambda: with_entries(CropBox=[0, 0, 0, 0]),
    "corners swapped": lambda: with_entries(MediaBox=[400, 200, 0, 0]),
    "inherited entries": inheriting,
}


@pytest.mark.parametrize("kind", ODD_PAGES)
def test_words_lie_on_their_ink_on_odd_pages(engine, kind):
    after = as_pdf(engine, [result(saved(ODD_PAGES[kind]()), "Word")])
    text = pdfium.PdfDocument(after)[0].get_textpage()
    assert text.get_text_bounded(15, 145, 50, 165).split() == ["Word"]


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_turned_scan_stays_turned_and_its_words_stay_in_order(engine, angle):
    Image.open(SAMPLE).rotate(angle, expand=True).save(file := io.BytesIO(), "PDF", resolution=300)
    after = as_pdf(engine, engine.pages(before := file.getvalue()))
    assert pdfium_words(after) == poppler_words(after, "-raw") == [SAMPLE_TEXT.split()]
    assert_same_look(before, after)


def test_a_name_may_start_with_a_tilde(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "~scan.pdf").write_bytes(saved(new_pdf(BOX)))
    page = replace(result(None, "Word"), source="~scan.pdf")
    assert pdfium_words(as_pdf(engine, [page])) == [["Word"]]


def test_a_failed_page_stays_as_it_was(engine):
    before = saved(new_pdf(BOX, BOX + typed("Old")))
    failed = replace(failed_page("in.pdf", 2, "timed out"), source_data=before)
    after = as_pdf(engine, [result(before, "New"), failed])
    assert pdfium_words(after) == [["New"], ["Old"]]
    assert_same_look(before, after)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*own text")
def test_real_pdfs_look_the_same_and_keep_their_catalogues(shared, tmp_path):
    engine = vaasi.Engine(existing_text="replace")
    paths = sorted((shared / "formats" / "pdf").glob("*.pdf"))
    assert paths
    for path in paths:
        before = path.read_bytes()
        count = len(pdfium.PdfDocument(before))
        after = as_pdf(engine, results(before, range(1, count + 1)))
        assert after.startswith(before) and catalogue(after) == catalogue(before)
        assert all("Page" in words for words in pdfium_words(after))
        assert_same_look(before, after, scale=0.3)
        assert_sound(after, tmp_path)
