"""The bundled writers, one for each output format."""

from vaasi.plugin import Writer, hookimpl
from vaasi_plugins.writers.alto import AltoWriter
from vaasi_plugins.writers.documents import DocumentWriter
from vaasi_plugins.writers.hocr import HocrWriter
from vaasi_plugins.writers.page_json import JsonWriter
from vaasi_plugins.writers.pagexml import PageWriter
from vaasi_plugins.writers.pdf import PdfWriter
from vaasi_plugins.writers.text import SpacedTextWriter, TextWriter
from vaasi_plugins.writers.tsv_box import BoxWriter, TsvWriter

VAASI_API = 1


@hookimpl
def vaasi_writers() -> list[Writer]:
    return [
        TextWriter(),
        HocrWriter(),
        AltoWriter(),
        PageWriter(),
        TsvWriter(),
        BoxWriter(),
        JsonWriter(),
        PdfWriter("pdf", with_scans=True),
        PdfWriter("pdf-text", with_scans=False),
        SpacedTextWriter(),
        DocumentWriter("txt-flowed", ".txt", "flowed_text"),
        DocumentWriter("md", ".md", "markdown"),
        DocumentWriter("docx", ".docx", "word"),
        DocumentWriter("csv", ".csv", "csv_file"),
        DocumentWriter("xlsx", ".xlsx", "excel"),
    ]
