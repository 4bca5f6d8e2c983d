"""What PDFium does not tell of a PDF's pages, read from its objects by pikepdf."""

import io
from collections.abc import Iterator
from typing import Any, BinaryIO

import pikepdf
from pikepdf import Dictionary, Name, Stream

Size = tuple[int, int]


class PdfObjects:
    """The objects of an open PDF file. Pages go by index from 0."""

    def __init__(self, file: BinaryIO, password: str) -> None:
        self._pdf = pikepdf.open(file, password=password)
        self._pages = list(self._pdf.pages)

    def close(self) -> None:
        self._pdf.close()

    def user_unit(self, index: int) -> float:
        """Return the length of a page's unit, in points."""
        unit = float(self._pages[index].obj.get("/UserUnit", 1))
        return unit if unit > 0 else 1

    def mask_sizes(self, index: int) -> dict[Size, Size]:
        """Map the size of each masked image on a page to that of its mask."""
        masks = (
            (_size(image), _size(mask))
            for image in _xobjects(self._pages[index].obj, set())
            for mask in (image.get("/Mask"), image.get("/SMask"))
            if isinstance(mask, Stream)
        )
        return dict(sorted(masks))

    def extract(self, index: int) -> bytes:
        """Return one page as a PDF of its own, with all that decides how it looks."""
        page, root = self._pages[index], self._pdf.Root
        page.remove_unreferenced_resources()  # some files list every scan on every page
        with pikepdf.new() as single:
            single.pages.append(page)
            for key in ("/OCProperties", "/AcroForm"):
                if isinstance(root.get(key), Dictionary):
                    root[key] = self._pdf.make_indirect(root[key])
                    single.Root[key] = single.copy_foreign(root[key])
            single.save(file := io.BytesIO(), compress_streams=False)
        return file.getvalue()


def _size(image: Any) -> Size:
    return int(image.get("/Width", 0)), int(image.get("/Height", 0))


def _xobjects(owner: Any, seen: set[tuple[int, int]]) -> Iterator[Any]:
    resources = owner.get("/Resources")
    listed = resources.get("/XObject") if isinstance(resources, Dictionary) else None
    for _, each in listed.items() if isinstance(listed, Dictionary) else ():
        if isinstance(each, Stream) and each.objgen not in seen:
            seen.add(each.objgen)
            yield from _xobjects(each, seen) if each.get("/Subtype") == Name.Form else [each]
