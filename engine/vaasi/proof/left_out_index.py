"""What the flowed formats leave out of one page of a project, given the pages round it."""

from contextlib import suppress

from vaasi.errors import InputError
from vaasi.page import Page, Paragraph
from vaasi.pipeline.reader import Reader
from vaasi.proof import left_out
from vaasi.proof.exporting import exported_page, filtered_page
from vaasi.proof.storage.page_state import PageState, ProofLine
from vaasi.proof.storage.project import PageEntry, Project

NEARBY = 4  # pages on each side, as far as a writer looks for a running head to recur


class LeftOutIndex:
    """Remembers each page's running heads and page numbers, until its file changes."""

    def __init__(self, project: Project, reader: Reader) -> None:
        self._project, self._reader = project, reader
        self._furniture: dict[PageEntry, tuple[object, Page]] = {}

    def paragraphs(self, entry: PageEntry, page: Page) -> list[Paragraph]:
        """Return what is left out of an exported page, by those neighbours that are read."""
        if not left_out.furniture_of(page).blocks:
            return []
        entries = self._project.entries
        place, reach = (entries.index(entry), NEARBY) if entry in entries else (0, 0)
        sides = entries[max(0, place - reach) : place], entries[place + 1 : place + 1 + reach]
        before, after = (list(map(self._furniture_of, side)) for side in sides)
        return left_out.ask_writer(self._reader, before, page, after)

    def lines(self, entry: PageEntry, state: PageState) -> list[ProofLine]:
        """Return the lines that are left out, unless they are corrected."""
        page = left_out.analysed(filtered_page(state, self._reader), self._reader)
        paragraphs = self.paragraphs(entry, page)
        return [line for each in paragraphs for line in left_out.lines_under(state, each)]

    def _furniture_of(self, entry: PageEntry) -> Page:
        stamp = self._project.stamp_of(entry)
        if entry not in self._furniture or self._furniture[entry][0] != stamp:
            page = Page(source=entry.name, number=entry.number, width=1, height=1, blocks=())
            with suppress(InputError):  # it is reported when that page is opened
                if state := self._project.load_page(entry):
                    page = exported_page(state, self._reader, is_flowed=True)
            self._furniture[entry] = stamp, left_out.furniture_of(page)
        return self._furniture[entry][1]
