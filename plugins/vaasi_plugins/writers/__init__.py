"""The output formats."""

from vaasi.plugin import Writer, hookimpl
from vaasi_plugins.writers.hocr import HocrWriter
from vaasi_plugins.writers.text import TextWriter


@hookimpl
def vaasi_writers() -> list[Writer]:
    return [TextWriter(), HocrWriter()]
