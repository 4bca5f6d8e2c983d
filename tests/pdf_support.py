"""Small PDFs, and ready-made results for their pages."""

import io
import re
import subprocess

import numpy as np
import pikepdf
import pypdfium2 as pdfium
from pikepdf import Array, Dictionary, Name

from vaasi import Block, Box, Glyph, Line, Page, Paragraph, Word

SIZE = 400, 200  # in points, and in the pixels of the results
TAMIL = "மக்கள் சொன்ன சொல் பொன் போன்றது"
BAMINI = "kf;fs; nrhd;d nrhy; nghd; Nghd;wJ"
ENGLISH = "The ferry crossed the river every morning"


def new_pdf(*contents):
    """Return a PDF with a page for each content stream. /F is a font."""
    pdf = pikepdf.new()
    font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica)
    for content in contents:
        page = pdf.add_blank_page(page_size=SIZE)
        page.Resources = Dictionary(Font=Dictionary(F=font))
        page.Contents = pdf.make_stream(content.encode())
    return pdf


def tagged(*contents):
    """Return a PDF in which each page's content 0 is a paragraph, in sections of two."""
    pdf = new_pdf(*contents)
    root = pdf.Root.StructTreeRoot = pdf.make_indirect(Dictionary(Type=Name.StructTreeRoot, K=[]))
    root.ParentTree, pdf.Root.MarkInfo = Dictionary(Nums=[]), Dictionary(Marked=True)

    def element(kind, parent, **entries):
        parent.K.append(pdf.make_indirect(Dictionary(S=kind, P=parent, **entries)))
        return parent.K[-1]

    document = element(Name.Document, root, K=[])
    for key, page in enumerate(p for p, text in zip(pdf.pages, contents, strict=True) if text):
        section = document.K[-1] if key % 2 else element(Name.Sect, document, K=[])
        root.ParentTree.Nums.extend([key, Array([element(Name.P, section, Pg=page.obj, K=[0])])])
        page.StructParents = key
    return pdf


def unicode_font(pdf, text):
    """Return a font whose codes from 1 on stand for the characters of a text."""
    pairs = " ".join(f"<{code:02x}> <{ord(char):04x}>" for code, char in enumerate(text, 1))
    space = "1 begincodespacerange <00> <ff> endcodespacerange"
    cmap = f"begincmap {space} {len(text)} beginbfchar {pairs} endbfchar endcmap"
    glyphs = [Name.space if char == " " else Name.x for char in text]
    return Dictionary(
        Type=Name.Font,
        Subtype=Name.Type1,
        BaseFont=Name.Helvetica,
        Encoding=Dictionary(Differences=[1, *glyphs]),
        ToUnicode=pdf.make_stream(cmap.encode()),
    )


def typed(text, mode=0, y=150):
    return f"BT /F 12 Tf {mode} Tr 20 {y} Td ({text}) Tj ET "


def saved(pdf, **options):
    pdf.save(file := io.BytesIO(), **options)
    return file.getvalue()


def result(source, *lines, number=1, confidence=0.95):
    """Return a page as if these lines had been read from it."""

    def line(text, top):
        words, left = [], 20
        for each in text.split():
            glyph = Glyph(each, Box(left, top, left + 6 * len(each), top + 10), confidence)
            script = "Latn" if each.isascii() else "Taml"
            words.append(Word((glyph,), script=script, language="und"))
            left = glyph.box.right + 6
        return Line(tuple(words), baseline=((20, top + 10), (left, top + 10)))

    paragraph = Paragraph(tuple(line(text, 40 + 20 * row) for row, text in enumerate(lines)))
    return Page(
        source="in.pdf",
        source_data=source,
        number=number,
        width=SIZE[0],
        height=SIZE[1],
        blocks=(Block(paragraph.box, (paragraph,)),),
    )


def results(source, numbers=(1, 2, 3)):
    return [result(source, f"Page {number}", number=number) for number in numbers]


def as_pdf(engine, pages, name="pdf"):
    file = io.BytesIO()
    engine.write(pages, file, name)
    return file.getvalue()


def pdfium_words(pdf, password=None):
    document = pdfium.PdfDocument(pdf, password)
    return [page.get_textpage().get_text_range().split() for page in document]


def poppler_words(pdf, *options):
    done = subprocess.run(
        ["pdftotext", *options, "-", "-"], input=pdf, capture_output=True, check=True
    )
    assert done.stderr == b""
    return [page.split() for page in done.stdout.decode().split("\f")[:-1]]


def tagged_text(pdf):
    """Return the words in the order of the structure tree."""
    command = ["pdfinfo", "-struct-text", "-"]
    done = subprocess.run(command, input=pdf, capture_output=True, check=True)
    assert done.stderr == b""
    return " ".join(re.findall('"(.*)"', done.stdout.decode())).split()


def everything_in(data):
    """Return a file's bytes, and those of all its streams when they are decoded."""
    with pikepdf.open(io.BytesIO(data)) as pdf:
        return data + b"".join(o.read_bytes() for o in pdf.objects if isinstance(o, pikepdf.Stream))


def pictures(pdf, scale=1):
    return [np.array(page.render(scale).to_pil()) for page in pdfium.PdfDocument(pdf)]


def assert_same_look(before, after, scale=1):
    pairs = zip(pictures(before, scale), pictures(after, scale), strict=True)
    assert all(np.array_equal(*pair) for pair in pairs)


def assert_sound(pdf, folder):
    (folder / "checked.pdf").write_bytes(pdf)
    done = subprocess.run(["qpdf", "--check", folder / "checked.pdf"], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
