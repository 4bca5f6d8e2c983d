"""Decide whether a new result may take the place of the file that is there."""

import os
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from vaasi.batch.ledger import Contents, LedgerEntry, checksum_of
from vaasi.batch.result_kinds import kind_of_result
from vaasi.errors import UsageError

# Which files may be replaced: any, earlier results, those that nobody has edited, or none.
Replaceable = Literal["all", "results", "unedited", "none"]


def replaceable(overwrite: bool, no_clobber: bool, resume: bool = False) -> Replaceable:
    """Return what the command line's flags allow."""
    if overwrite and no_clobber:
        raise UsageError("--overwrite and --no-clobber contradict each other")
    return "all" if overwrite else "none" if no_clobber else "unedited" if resume else "results"


class Refusal(NamedTuple):
    """Why a file stays. It is a failure if no result of the input is then there."""

    reason: str
    is_failure: bool = False


EXISTS = Refusal("it exists, and --no-clobber is given")


@dataclass(frozen=True)
class OverwritePolicy:
    """The rules of one run for files that exist."""

    replaceable: Replaceable
    named: Path | None  # what `-o` names. The user chose that file, and vaasi chose all others
    among_inputs: Collection[str] = ()  # real paths of results that were found with the scans

    def refusal(
        self, path: Path, entry: LedgerEntry | None, new: Path, contents: Contents
    ) -> Refusal | None:
        """`entry` is the ledger's for `path`, and `contents` are those of the file `new`."""
        if self.replaceable == "all" or not os.path.isfile(path):
            return None
        if self.replaceable == "none":
            return EXISTS
        if _is_same(path, new) or not (entry or path.stat().st_size):
            return None
        is_as_written = entry is not None and entry.matches(path)
        if path != self.named and (cause := self._why_foreign(path, entry, new, contents)):
            return Refusal(f"{cause}; move it, or give --overwrite", is_failure=True)
        if self.replaceable == "unedited" and not is_as_written:
            cause = "it has been edited" if entry else "it may have been edited"
            return Refusal(f"{cause}; --overwrite replaces it")
        if _loses_pages(entry.contents if entry else None, contents):
            return Refusal("the new result lacks pages that failed; --overwrite replaces it", True)
        return None

    def _why_foreign(
        self, path: Path, entry: LedgerEntry | None, new: Path, contents: Contents
    ) -> str | None:
        is_of_same_input = entry is not None and not entry.contents.keys().isdisjoint(contents)
        if not is_of_same_input and os.path.realpath(path) in self.among_inputs:
            return "it is among the inputs, and may be another document"
        if not path.stat().st_size or (entry and entry.matches(path)):
            return None
        old_kind, new_kind = (kind_of_result(each, path.suffix.lower()) for each in (path, new))
        return None if old_kind == new_kind else f"it is {old_kind}, and no earlier result"


def _is_same(path: Path, other: Path) -> bool:
    return path.stat().st_size == other.stat().st_size and checksum_of(path) == checksum_of(other)


def _loses_pages(old: Contents | None, new: Contents) -> bool:
    """Tell whether a page that failed now may be good in the old file, whose contents are `old`."""
    failures = {source: failed for source, failed in new.items() if failed != []}
    if old is None:
        return bool(failures)
    for source, failed in failures.items():
        if failed is None:  # it may be a folder or an archive, whose files were read before
            parts = (old[name] for name in old if f"{name}/".startswith(f"{source}/"))
            if any(part is not None for part in parts):
                return True
        elif (failed_before := old.get(source)) is not None and set(failed) - set(failed_before):
            return True
    return False
