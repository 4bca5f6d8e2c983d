"""Writing a task's pages to its outputs."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from vaasi.batch.inputs import Input
from vaasi.batch.ledger import Contents, Ledger, LedgerEntry, checksum_of, stamp_of
from vaasi.batch.output_errors import DiskFullError, output_error
from vaasi.batch.outputs import Task
from vaasi.batch.overwriting import OverwritePolicy, Refusal
from vaasi.batch.reporting import Reporter
from vaasi.errors import VaasiError
from vaasi.page import Page
from vaasi.pipeline.reader import Reader
from vaasi.util.atomic import replacing


class _RefusedError(Exception):
    """Leaves `replacing` early, so that the new file is dropped."""

    def __init__(self, refusal: Refusal) -> None:
        self.refusal = refusal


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

    def write(
        self,
        task: Task,
        pages: Callable[[], Iterable[Page]],
        unopened: Collection[Input] = (),
        key: str | None = None,
    ) -> Written:
        """`unopened` are inputs that gave no pages. With a `key`, the ledger gets entries."""
        written = Written()
        identities = {each.name: self._identity(each) for each in task.inputs}
        for format_name, path in task.outputs.items():
            try:
                if path is None:
                    self._write(pages(), self.stdout, format_name)
                    self.stdout.flush()
                    continue
                for target, some in self._targets(task, path, format_name, pages()):
                    contents: Contents = {identities[each.name]: None for each in unopened}
                    noted = _noting(some, identities, contents)
                    is_new = self._write_file(target, format_name, noted, contents)
                    (written.files if is_new else written.kept).append(target)
                    if is_new and key and self.ledger:
                        entry = LedgerEntry(key, contents, stamp_of(target), checksum_of(target))
                        self.ledger.put(target, entry)
            except BrokenPipeError:
                raise
            except (OSError, VaasiError) as error:
                failure = output_error(path, error) if isinstance(error, OSError) else error
                if isinstance(failure, DiskFullError):
                    raise failure from None
                self.reporter.fail(str(failure))
                written.has_failed = True
        return written

    def _write(self, pages: Iterable[Page], file: BinaryIO, format_name: str) -> None:
        left_out = self.reporter.note if self.list_left_out else None
        self.reader.write(pages, file, format_name, self.reporter.warn, left_out)

    def _identity(self, source: Input) -> str:
        return self.ledger.identity(source) if self.ledger else source.name

    def _targets(
        self, task: Task, path: Path, format_name: str, pages: Iterable[Page]
    ) -> Iterable[tuple[Path, Iterable[Page]]]:
        writer = self.reader.host.pick("writer", format_name)
        is_split = getattr(writer, "one_page_per_file", False) and path in task.files
        return _page_by_page(path, writer.suffix, pages) if is_split else [(path, pages)]

    def _write_file(
        self, path: Path, format_name: str, pages: Iterable[Page], contents: Contents
    ) -> bool:
        """Write a file, or report why the one that is there stays. Tell whether it was written."""
        try:
            with replacing(path) as file:
                self._write(pages, file, format_name)
                file.close()
                entry = self.ledger.get(path) if self.ledger else None
                if refusal := self.policy.refusal(path, entry, Path(file.name), contents):
                    raise _RefusedError(refusal)
        except _RefusedError as refused:
            self.reporter.keep(path, *refused.refusal)
            return False
        return True


def _noting(
    pages: Iterable[Page], identities: dict[str, str], contents: Contents
) -> Iterator[Page]:
    """Pass pages on, and enter each in `contents`."""
    for page in pages:
        source = identities.get(page.source, page.source)
        failed = contents[source] = contents.get(source) or []
        if page.error:
            failed.append(page.number)
        yield page


def _page_by_page(
    path: Path, suffix: str, pages: Iterable[Page]
) -> Iterator[tuple[Path, Iterable[Page]]]:
    """Put several pages in a folder of the file's name, where no other input's result can be."""
    rest = iter(pages)
    first = list(islice(rest, 2))
    if len(first) < 2:
        yield path, first
        return
    folder = path.with_name(path.name + ".d")
    for number, page in enumerate(chain(first, rest), 1):
        yield folder / f"{number:05}{suffix}", [page]
