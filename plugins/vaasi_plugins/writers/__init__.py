"""The bundled writers, one for each output format."""

from vaasi.plugin import Writer, hookimpl
from vaasi_plugins.writers.lazy import LazyWriter
from vaasi_plugins.writers.page_json import JsonWriter
from vaasi_plugins.writers.pdf import PdfWriter
from vaasi_plugins.writers.text import SpacedTextWriter, TextWriter
from vaasi_plugins.writers.tsv_box import BoxWriter, TsvWriter

VAASI_API = 1


@hookimpl
def vaasi_writers() -> list[Writer]:
    return [
        TextWriter(),
        LazyWriter("hocr", ".hocr", "hocr", shows_emphasis=True),
        LazyWriter("alto", ".xml", "alto", shows_emphasis=True),
        LazyWriter("page", ".page.xml", "pagexml", one_page_per_file=True, shows_emphasis=True),
        TsvWriter(),
        BoxWriter(),
        JsonWriter(),
        PdfWriter("pdf", with_scans=True),
        PdfWriter("pdf-text", with_scans=False),
        SpacedTextWriter(),
        LazyWriter("txt-flowed", ".txt", "documents.flowed_text"),
        LazyWriter("md", ".md", "documents.markdown.document", shows_emphasis=True),
        LazyWriter("md-pictures", ".md", "documents.markdown.with_pictures", shows_emphasis=True),
        LazyWriter("docx", ".docx", "documents.word.document", shows_emphasis=True),
        LazyWriter("csv", ".csv", "documents.sheets.csv_file"),
        LazyWriter("xlsx", ".xlsx", "documents.sheets.excel", shows_emphasis=True),
    ]
