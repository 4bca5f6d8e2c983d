"""Reading a project's pages, and the boxes that a proofreader draws."""

import io
from dataclasses import replace

from PIL import Image

from vaasi.formats.line_pairs import encode_png
from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.decode import OpenSource, Scan
from vaasi.imaging.originals import Originals
from vaasi.page import Box, Line, Page
from vaasi.pipeline.reader import Reader
from vaasi.proof.page_state import PageState, ProofLine
from vaasi.proof.project import PageEntry, Project

VIEW = "view.jpg"
VIEW_SIDE = 3600  # pixels, at most


def read_and_save(project: Project, entry: PageEntry, reader: Reader) -> PageState:
    """Read a page and save it. Lines that the proofreader has touched stay as they are."""
    page, images = _read(project, entry, reader)
    lines: list[ProofLine | None]
    if page_state := project.load_page(entry):
        lines = [page_state.take_reading(line) for line in page.lines]
        page_state.page = replace(page_state.page, software=page.software, warnings=page.warnings)
    else:
        page_state = PageState.of(page)
        lines = list(page_state.lines)
    project.save_file(entry, VIEW, _view(with_scan(page, project, entry)))
    for line, image in zip(lines, images, strict=True):
        if line:
            project.save_file(entry, f"{line.id}.png", encode_png(image))
    project.save(entry, page_state)
    return page_state


def load_or_read(project: Project, entry: PageEntry, reader: Reader) -> PageState:
    """Return a page's state, or else a reading of it. Write nothing, as a server may be up."""
    return project.load_page(entry) or PageState.of(_read(project, entry, reader)[0])


def read_box(
    project: Project, entry: PageEntry, reader: Reader, box: Box, rotation: float
) -> tuple[Line | None, GreyImage]:
    scan, label = _scan(project, entry, reader)
    part = replace(scan, grey=scan.grey[box.top : box.bottom, box.left : box.right].copy())
    pipeline = replace(reader.pipeline, hints=replace(reader.pipeline.hints, layout="line"))
    with reader.naming_page(label):
        page, images = pipeline.read_as_printed(part, rotation)
    return (_moved(page.lines[0], box.left, box.top), images[0]) if images else (None, part.grey)


def with_scan(page: Page, project: Project, entry: PageEntry) -> Page:
    """Point a page to the project's copy of its file, while it keeps the name that was given."""
    return replace(page, source_data=str(project.source_of(entry)))


def _read(project: Project, entry: PageEntry, reader: Reader) -> tuple[Page, list[GreyImage]]:
    scan, label = _scan(project, entry, reader)
    with reader.naming_page(label):
        return reader.pipeline.read_as_printed(scan)


def _scan(project: Project, entry: PageEntry, reader: Reader) -> tuple[Scan, str]:
    with OpenSource(project.source_of(entry), reader.pipeline.limits, entry.name) as opened:
        return opened.scan(entry.number), opened.label(entry.number)


def _view(page: Page) -> bytes:
    with Originals() as originals:
        scan = originals.image(page)
        view = scan.convert("L" if scan.mode in ("1", "L") else "RGB")
    view.thumbnail((VIEW_SIDE, VIEW_SIDE), Image.Resampling.BILINEAR)
    view.save(file := io.BytesIO(), "JPEG", quality=85)
    return file.getvalue()


def _moved(line: Line, x: int, y: int) -> Line:
    def moved(box: Box) -> Box:
        return Box(box.left + x, box.top + y, box.right + x, box.bottom + y)

    words = (
        replace(w, glyphs=tuple(replace(g, box=moved(g.box)) for g in w.glyphs)) for w in line.words
    )
    (x0, y0), (x1, y1) = line.baseline
    return Line(tuple(words), baseline=((x0 + x, y0 + y), (x1 + x, y1 + y)))
