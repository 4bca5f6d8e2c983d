"""Write vaasi's JSON, which `vaasi.load` reads back into the page tree."""

import json
from collections.abc import Iterable
from typing import BinaryIO

from vaasi import Page


class JsonWriter:
    """Writes one JSON document, with each page on a line of its own."""

    name = "json"
    suffix = ".json"
    shows_emphasis = True

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        file.write(b'{"format": "vaasi", "version": 1, "pages": [')
        for index, page in enumerate(pages):
            data = page.to_data(with_tables=True)
            text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
            # A file name that is not UTF-8 holds lone surrogates, which this turns into escapes.
            file.write((b",\n" if index else b"\n") + text.encode(errors="backslashreplace"))
        file.write(b"\n]}\n")
