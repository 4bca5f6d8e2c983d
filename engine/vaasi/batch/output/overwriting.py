"""Decide whether a new result may take the place of the file that is there.

Without `--overwrite`, a file whose name vaasi chose is destroyed only if the ledger shows that
vaasi wrote those very bytes from the same input. Any other is kept, or is first copied aside.
What a file holds only chooses between those two.
"""

import codecs
import os
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from vaasi.batch.output.ledger import Contents, LedgerEntry, checksum_of, containers_of
from vaasi.batch.output.result_kinds import HEAD_SIZE, OTHER_PDF, kind_of_result
from vaasi.errors import UsageError
from vaasi.util.paths import name_key, path_key

# Which files may be replaced: any, earlier results, those that nobody has edited, or none.
Replaceable = Literal["all", "results", "unedited", "none"]

EDITED = "it has been edited"


def replaceable(overwrite: bool, no_clobber: bool, resume: bool = False) -> Replaceable:
    """Return what the command line's flags allow."""
    if overwrite and no_clobber:
        raise UsageError("--overwrite and --no-clobber contradict each other")
    return "all" if overwrite else "none" if no_clobber else "unedited" if resume else "results"


@dataclass
class Provenance:
    """What a new file is made from."""

    inputs: Collection[str]  # the identities of all its task's files, as `name_key` gives them
    key: str | None = None  # a digest of inputs and settings. Without it, the ledger gets no entry
    contents: Contents = field(default_factory=dict)
    is_empty: bool = False  # nothing was found on any of its pages


class Refusal(NamedTuple):
    """Why a file stays. It is a failure if no result of the input is then there."""

    reason: str
    is_failure: bool = False


class Backup(NamedTuple):
    """Why a file is copied aside before it is replaced."""

    reason: str


EXISTS = Refusal("it exists, and --no-clobber is given")


@dataclass(frozen=True)
class OverwritePolicy:
    """The rules of one run for files that exist."""

    replaceable: Replaceable
    named: Path | None  # what `-o` names. The user chose that file, and vaasi chose all others
    among_inputs: Collection[str] = ()  # the `path_key` of each result found with the scans

    def decide(
        self, path: Path, entry: LedgerEntry | None, new: Path, provenance: Provenance
    ) -> Refusal | Backup | None:
        """Return None if the file `new` may simply replace `path`, whose ledger entry is given."""
        if self.replaceable == "all" or not os.path.isfile(path):
            return None
        if self.replaceable == "none":
            return EXISTS
        if _is_same(path, new) or not (entry or path.stat().st_size):
            return None
        old = _OldFile.of(path, entry, provenance.inputs)
        is_named = path == self.named
        if not is_named and (cause := self._why_foreign(old, new)):
            return Refusal(f"{cause}; move it, or give --overwrite", is_failure=True)
        if self.replaceable == "unedited" and not old.is_as_written:
            cause = EDITED if entry else "it may have been edited"
            return Refusal(f"{cause}; --overwrite replaces it")
        if _loses_pages(entry.contents if entry else None, provenance.contents):
            return Refusal("the new result lacks pages that failed; --overwrite replaces it", True)
        if _empties(old, new, provenance.is_empty and not is_named):
            return Refusal("the new result is empty; --overwrite replaces it", is_failure=True)
        if entry and not old.is_as_written:
            return Backup(EDITED) if path.stat().st_size else None
        if is_named or (entry and not old.other_inputs):
            return None
        return Backup(old.describe_inputs() if entry else "it may not be vaasi's own result")

    def _why_foreign(self, old: "_OldFile", new: Path) -> str | None:
        if not old.shares_an_input:
            if path_key(old.path) in self.among_inputs:
                return "it is among the inputs, and may be another document"
            if old.other_inputs and self.replaceable == "unedited":
                return old.describe_inputs()
        if old.is_as_written or not old.path.stat().st_size:
            return None
        suffix = old.path.suffix.lower()
        old_kind, new_kind = (kind_of_result(each, suffix) for each in (old.path, new))
        is_result = old_kind == new_kind != OTHER_PDF
        return None if is_result else f"it is {old_kind}, and no earlier result"


class _OldFile(NamedTuple):
    """A file in an output's place, and what the ledger shows of it."""

    path: Path
    is_as_written: bool
    is_known_empty: bool
    shares_an_input: bool  # with the new result
    other_inputs: list[str]  # those that it has and the new result has not

    @classmethod
    def of(cls, path: Path, entry: LedgerEntry | None, inputs: Collection[str]) -> "_OldFile":
        if entry is None:
            return cls(path, False, False, False, [])
        read = [name for name, failed in entry.contents.items() if failed is not None]
        others = [n for n in read if not any(name_key(c) in inputs for c in containers_of(n))]
        is_as_written = entry.matches(path)
        return cls(
            path, is_as_written, is_as_written and entry.is_empty, len(others) < len(read), others
        )

    def describe_inputs(self) -> str:
        return f"it is the result of another input, {self.other_inputs[0]}"


def _is_same(path: Path, other: Path) -> bool:
    return path.stat().st_size == other.stat().st_size and checksum_of(path) == checksum_of(other)


def _empties(old: _OldFile, new: Path, has_only_empty_pages: bool) -> bool:
    """Tell whether a result that holds nothing would replace a file that holds something."""
    if _is_blank(new):
        return not _is_blank(old.path)
    is_smaller = new.stat().st_size < old.path.stat().st_size
    return has_only_empty_pages and is_smaller and not old.is_known_empty


def _is_blank(path: Path) -> bool:
    with path.open("rb") as file:
        return not (file.read(HEAD_SIZE).removeprefix(codecs.BOM_UTF8).strip() or file.read(1))


def _loses_pages(old: Contents | None, new: Contents) -> bool:
    """Tell whether a page that failed now may be good in the old file, whose contents are `old`."""
    failures = {source: failed for source, failed in new.items() if failed != []}
    if old is None or not failures:
        return bool(failures)
    # What could not be opened may be a folder or an archive, whose files were read before.
    read_before = {c for name in old if old[name] is not None for c in containers_of(name)}
    for source, failed in failures.items():
        if failed is None:
            if source in read_before:
                return True
        elif (failed_before := old.get(source)) is not None and set(failed) - set(failed_before):
            return True
    return False
