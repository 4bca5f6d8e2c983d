"""Write and remove files among the outputs, as far as the overwrite policy allows."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from vaasi.batch.output.ledger import Ledger, LedgerEntry, checksum_of, stamp_of
from vaasi.batch.output.overwriting import Backup, OverwritePolicy, Provenance, Refusal
from vaasi.batch.reporting import Reporter
from vaasi.util.atomic import replacing
from vaasi.util.backups import back_up


class _RefusedError(Exception):
    """Leaves `replacing` early, so that the new file is dropped."""


@dataclass(frozen=True)
class OutputFiles:
    """The one way to change a result, or a file that goes with it, such as a picture."""

    policy: OverwritePolicy
    reporter: Reporter
    ledger: Ledger | None = None

    def write(self, path: Path, fill: Callable[[BinaryIO], object], provenance: Provenance) -> bool:
        """Write a file, or report why the one that is there stays. Tell whether it was written.

        `fill` writes the bytes. It may complete `provenance`, and may write other files meanwhile.
        """
        try:
            with replacing(path) as file:
                fill(file)
                file.close()
                decision = self.policy.decide(path, self._entry(path), Path(file.name), provenance)
                if isinstance(decision, Refusal):
                    self.reporter.keep(path, *decision)
                    raise _RefusedError
                if isinstance(decision, Backup):
                    self._back_up(path, decision)
        except _RefusedError:
            return False
        if provenance.key and self.ledger:
            contents, is_empty = provenance.contents, provenance.is_empty
            entry = LedgerEntry(
                provenance.key, contents, stamp_of(path), checksum_of(path), is_empty
            )
            self.ledger.put(path, entry)
        return True

    def remove(self, path: Path, successor: Path, provenance: Provenance) -> None:
        """Remove a file of an earlier run, if the new file `successor` would have replaced it."""
        policy = replace(self.policy, named=None)
        decision = policy.decide(path, self._entry(path), successor, provenance)
        if isinstance(decision, Refusal):
            self.reporter.warn(f"{path} is no part of the new result, but stays: {decision.reason}")
            return
        if isinstance(decision, Backup):
            self._back_up(path, decision)
        path.unlink(missing_ok=True)
        if self.ledger:
            self.ledger.remove(path)

    def _entry(self, path: Path) -> LedgerEntry | None:
        return self.ledger.get(path) if self.ledger else None

    def _back_up(self, path: Path, backup: Backup) -> None:
        named = self.policy.named or path
        root = named if named in path.parents else named.parent
        self.reporter.note(f"the old {path} is kept as {back_up(path, root)}: {backup.reason}")
