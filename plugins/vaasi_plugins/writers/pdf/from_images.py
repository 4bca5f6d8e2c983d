"""Make a new PDF from scans that are images, or from blank pages, with the text on them."""

import io
import warnings
from typing import Any, BinaryIO

import pikepdf
from pikepdf import Array, Dictionary, Name, Stream

from vaasi import InputError, Page
from vaasi.plugin import Originals
from vaasi_plugins.writers.markup import software_of
from vaasi_plugins.writers.pdf.font import InvisibleFont
from vaasi_plugins.writers.pdf.output import StreamingOutput
from vaasi_plugins.writers.pdf.scans import is_from_pdf, page_size, scan_as_pdf
from vaasi_plugins.writers.pdf.text_layer import FONT_NAME, text_layer


class NewPdf:
    """Writes the pages that are added to `file`. Without `originals` they have no scans."""

    name = selection = signature_warning = None
    password = ""

    def __init__(self, originals: Originals | None, file: BinaryIO) -> None:
        self._originals = originals
        self._pdf = pikepdf.new()
        self._output = StreamingOutput(self._pdf, file)
        self._font = InvisibleFont(self._output)
        self._software: list[str] = []

    def takes(self, page: Page) -> bool:
        return self._originals is None or not is_from_pdf(page, self._originals)

    def add(self, page: Page) -> None:
        self._software = self._software or software_of(page)
        target, content = self._scan(page)
        if page.lines:
            # OCRmyPDF takes a bare text layer only as one stream with a font called F1.
            name = FONT_NAME if self._originals else "/F1"
            target.Resources.Font = Dictionary({name: self._font.reference})
            content += b"\n" + text_layer(page, page.lines, target, self._font, name)
            if self._originals and (quarters := round(page.rotation / 90)):
                target.Rotate = (target.get("/Rotate", 0) + 90 * quarters) % 360  # show it upright
        target.Type, target.Parent = Name.Page, self._pdf.Root.Pages
        target.Contents = self._output.stream(content)
        self._pdf.Root.Pages.Kids.append(self._output.add(target))

    def _scan(self, page: Page) -> tuple[Any, bytes]:
        """Return a page's dictionary, and the content that draws its scan."""
        if self._originals:
            try:
                with pikepdf.open(io.BytesIO(scan_as_pdf(page, self._originals))) as single:
                    made = single.pages[0].obj
                    keys = (key for key in ("/MediaBox", "/Resources", "/Rotate") if key in made)
                    entries = {key: self._copied(made[key]) for key in keys}
                    return Dictionary(entries), made.Contents.read_bytes()
            except InputError as error:
                if not page.error:
                    raise
                message = f"{page.source}, page {page.number}: it is blank in the PDF: {error}"
                warnings.warn(message, stacklevel=1)
        return Dictionary(MediaBox=[0, 0, *page_size(page)], Resources=Dictionary()), b""

    def _copied(self, foreign: Any) -> Any:
        """Copy an object of another PDF. `copy_foreign` would keep its streams in memory."""
        if isinstance(foreign, Array):
            return Array([self._copied(each) for each in foreign])
        if not isinstance(foreign, Dictionary | Stream):
            return foreign
        entries = Dictionary({key: self._copied(value) for key, value in foreign.items()})
        if isinstance(foreign, Stream):
            return self._output.stream(foreign.read_raw_bytes(), entries)
        return entries

    def finish(self) -> None:
        root = self._pdf.Root
        root.Pages.Count = len(root.Pages.Kids)
        self._font.finish(self._software)
        self._pdf.trailer.Info = self._output.add(Dictionary(Producer=", ".join(self._software)))
        self._output.mark_changed(root)
        self._output.mark_changed(root.Pages)
        self._output.finish()

    def close(self) -> None:
        self._pdf.close()
