"""Writing a task's pages to its outputs."""

import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import chain, count, islice
from operator import methodcaller
from pathlib import Path
from typing import BinaryIO, NamedTuple

from vaasi.batch.inputs import Input
from vaasi.batch.output.attachments import Attachments
from vaasi.batch.output.ledger import Ledger
from vaasi.batch.output.output_files import OutputFiles
from vaasi.batch.output.outputs import Task
from vaasi.batch.output.overwriting import OverwritePolicy, Provenance
from vaasi.batch.output_errors import DiskFullError, output_error
from vaasi.batch.reporting import Reporter
from vaasi.errors import VaasiError
from vaasi.hookspecs import Writer
from vaasi.page import Page
from vaasi.pipeline.reader import Reader
from vaasi.util.paths import name_key


class Selection(NamedTuple):
    """Where the pages that are written stand, from 1, among all those of their task."""

    places: Sequence[int]
    total: int


@dataclass
class Written:
    """What became of a task's outputs."""

    files: list[Path] = field(default_factory=list)
    kept: list[Path] = field(default_factory=list)  # as they were
    has_failed: bool = False


@dataclass(frozen=True)
class OutputWriter:
    """Writes outputs as far as the policy allows, and enters them in the ledger if there is one."""

    reader: Reader
    stdout: BinaryIO
    reporter: Reporter
    policy: OverwritePolicy
    ledger: Ledger | None = None
    list_left_out: bool = False

    @cached_property
    def files(self) -> OutputFiles:
        return OutputFiles(self.policy, self.reporter, self.ledger)

    def write(
        self,
        task: Task,
        pages: Callable[[], Iterable[Page]],
        unopened: Collection[Input] = (),
        key: str | None = None,
        selection: Selection | None = None,
    ) -> Written:
        """`unopened` are inputs that gave no pages. With a `key`, the ledger gets entries."""
        writing = _TaskWriting(self, task, unopened, key)
        for format_name, path in task.outputs.items():
            try:
                writer = self.reader.host.pick("writer", format_name)
                if path is None:
                    writing.write_stream(self.stdout, writer, pages())
                    self.stdout.flush()
                elif getattr(writer, "one_page_per_file", False) and path in task.files:
                    writing.write_page_files(path, writer, pages(), selection)
                else:
                    writing.write_file(path, writer, pages())
            except BrokenPipeError:
                raise
            except (OSError, VaasiError) as error:
                failure = output_error(path, error) if isinstance(error, OSError) else error
                if isinstance(failure, DiskFullError):
                    raise failure from None
                self.reporter.fail(str(failure))
                writing.written.has_failed = True
        return writing.written


class _TaskWriting:
    """Writes the outputs of one task, and notes what each is made from."""

    def __init__(
        self, owner: OutputWriter, task: Task, unopened: Collection[Input], key: str | None
    ) -> None:
        self.written = Written()
        self._owner, self._unopened = owner, unopened
        ledger = owner.ledger
        self._identities = {e.name: ledger.identity(e) if ledger else e.name for e in task.inputs}
        files = {name_key(ledger.file_identity(each)) for each in task.inputs} if ledger else set()
        self._provenance = Provenance(files, key)
        self._said: set[str] = set()
        self._files = task.files

    def write_stream(
        self,
        file: BinaryIO,
        writer: Writer,
        pages: Iterable[Page],
        attachments: Attachments | None = None,
    ) -> None:
        reporter, earlier = self._owner.reporter, frozenset(self._said)

        def tell(say: Callable[[str], None], message: str) -> None:
            if message not in earlier:  # another of the task's formats may have said the same
                self._said.add(message)
                say(message)

        warn = partial(tell, reporter.warn)
        left_out = partial(tell, reporter.note) if self._owner.list_left_out else None
        attach = attachments.add if attachments else None
        self._owner.reader.write(pages, file, writer.name, warn, left_out, attach)

    def write_file(self, path: Path, writer: Writer, pages: Iterable[Page]) -> bool:
        """Tell whether the file was written, and has all its pages."""
        unopened = dict.fromkeys(self._identities[each.name] for each in self._unopened)
        provenance = replace(self._provenance, contents=unopened, is_empty=True)
        noted = self._noting(pages, provenance)
        attachments = Attachments(path) if path in self._files else None
        is_new = self._owner.files.write(
            path, lambda file: self.write_stream(file, writer, noted, attachments), provenance
        )
        for place, data in attachments.files.items() if attachments and is_new else ():
            if not os.path.lexists(place):  # or else it is the same, or a user has retouched it
                self._owner.files.write(place, methodcaller("write", data), Provenance(()))
        (self.written.files if is_new else self.written.kept).append(path)
        return is_new and all(failed == [] for failed in provenance.contents.values())

    def write_page_files(
        self, path: Path, writer: Writer, pages: Iterable[Page], selection: Selection | None
    ) -> None:
        """Put several pages in a folder of the file's name, each numbered by its place.

        An earlier run's files stay for the pages that are not selected. Its others are removed.
        """
        folder, rest = path.with_name(path.name + ".d"), iter(pages)
        first = list(islice(rest, 2))
        is_redone = selection is not None and selection.total > 1 and os.path.isdir(folder)
        if len(first) < 2 and not is_redone:
            target, is_whole = path, self.write_file(path, writer, first)
            stale = _page_files(folder, writer.suffix, after=0)
        else:
            is_whole, places = True, selection.places if selection else count(1)
            for page, place in zip(chain(first, rest), places, strict=False):
                target = folder / f"{place:05}{writer.suffix}"
                is_whole &= self.write_file(target, writer, [page])
            last = selection.total if selection else place
            stale = [path, *_page_files(folder, writer.suffix, after=last)]
        if is_whole and stale:  # otherwise an old file may hold a page that the new ones lack
            for old in filter(os.path.isfile, stale):
                self._owner.files.remove(old, target, self._provenance)
            with suppress(OSError):  # unless it holds pages
                folder.rmdir()

    def _noting(self, pages: Iterable[Page], provenance: Provenance) -> Iterator[Page]:
        """Pass pages on, and enter each in `provenance`."""
        for page in pages:
            source = self._identities.get(page.source, page.source)
            failed = provenance.contents[source] = provenance.contents.get(source) or []
            if page.error:
                failed.append(page.number)
            provenance.is_empty &= not page.blocks
            yield page


def _page_files(folder: Path, suffix: str, after: int) -> list[Path]:
    """Return the files in `folder` that are named as pages after the given one."""
    names = (re.fullmatch(rf"(\d{{5,}}){re.escape(suffix)}", p.name) for p in folder.glob("*"))
    return sorted(folder / name[0] for name in names if name and int(name[1]) > after)
