"""Write Markdown with its pictures: in files beside it, or within it where it has no folder."""

from base64 import b64encode
from collections.abc import Iterable
from typing import BinaryIO
from urllib.parse import quote

from vaasi import Page
from vaasi.plugin import Originals, WriterContext
from vaasi_plugins.writers.documents.markdown import document
from vaasi_plugins.writers.documents.pictures import PictureCutter
from vaasi_plugins.writers.flow.elements import Figure


def write(pages: Iterable[Page], file: BinaryIO, context: WriterContext) -> None:
    with Originals() as originals:
        cutter = PictureCutter(originals, context)

        def link_of(figure: Figure) -> str | None:
            if (picture := cutter.cut(figure)) is None:
                return None
            if context.attach is None:
                return f"data:image/{picture.file_type};base64,{b64encode(picture.data).decode()}"
            name = f"page-{figure.page.number}.{picture.file_type}"
            return quote(context.attach(name, picture.data), errors="surrogateescape")

        document.write(pages, file, context, link_of)
