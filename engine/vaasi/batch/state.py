"""Resume state: what a run has finished, kept beside its outputs for `--resume`.

Each task has a folder of finished pages and, once its outputs are whole, a record of them.
Names are digests of all that a result depends on, so what has changed is simply not found.
The first release digested paths as they were spelt, so names of that kind are looked for too.
"""

import json
import os
import shutil
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from vaasi.batch.inputs import Input
from vaasi.batch.output.ledger import Contents, Ledger, LedgerEntry, checksum_of, digest, stamp_of
from vaasi.batch.output.outputs import Task
from vaasi.batch.reporting import ReportEntry
from vaasi.batch.workers.jobs import Outcome, installation
from vaasi.options import Options
from vaasi.pipeline.reader import Reader
from vaasi.util.atomic import replacing
from vaasi.util.digest import file_digest
from vaasi.util.locking import locked

FORMAT_VERSION = 1  # of a record
PAGE_VERSION = 2  # of a finished page; formats/packed_page.py reads every one
NO_EFFECT_ON_RESULTS = ("jobs", "debug_dir", "max_pixels", "max_pages", "max_components")


class Keys(NamedTuple):
    """One thing's digest as it is made now, and as the first release made it."""

    current: str
    released: str


def settings_keys(reader: Reader, options: Options) -> Keys:
    """Digest the options, plugins and models that results depend on."""
    given: dict[str, Any] = {
        k: v for k, v in options.items() if k not in NO_EFFECT_ON_RESULTS and v
    }
    meant = given | {
        "languages": [(each.name, each.engine) for each in reader.pipeline.recognizers],
        "models": [file_digest(Path(path)) for path in given.get("models", ())],
        "plugins": [file_digest(Path(path)) for path in given.get("plugins", ())],
    }
    installed = [plugin.origin for plugin in reader.host.modules if plugin.distribution]
    return Keys(
        digest(sorted(meant.items()), reader.pipeline.software, installed),
        digest(sorted(given.items()), installation(reader, options)),
    )


@contextmanager
def taking_turns(ledger: Ledger, key: str, on_wait: Callable[[], None]) -> Iterator[None]:
    """Wait until no other process holds `key` in this output folder, and hold it."""
    try:
        with ExitStack() as held:
            with suppress(OSError):  # writing the outputs will then report the cause
                held.enter_context(locked(ledger.folder / f"{key}.lock", on_wait))
            yield
    finally:
        with suppress(OSError):  # unless it holds state
            ledger.folder.rmdir()


class TaskState:
    """One task's finished pages and its record of completion, on disk."""

    def __init__(self, ledger: Ledger, task: Task, settings: Keys, selection: str | None) -> None:
        self._ledger, self._task = ledger, task
        self._folder = ledger.folder / digest(os.path.relpath(task.files[0], ledger.root))
        self._record = self._folder.with_suffix(".json")
        self._input_keys = {each: self._keys_of(each, settings) for each in task.inputs}
        by_kind = zip(*(self._input_keys[each] for each in task.inputs), strict=True)
        self._keys = [digest(keys, list(task.outputs), selection) for keys in by_kind]
        self._enter_released_outputs()

    @property
    def key(self) -> str:
        """A digest of all that the outputs depend on."""
        return self._keys[0]

    def _keys_of(self, source: Input, settings: Keys) -> Keys:
        stamp = _content_stamp(source)
        return Keys(
            digest(settings.current, self._ledger.identity(source), stamp),
            digest(settings.released, source.name, stamp),
        )

    def _read_record(self) -> dict[str, Any]:
        record: dict[str, Any] = json.loads(self._record.read_bytes())
        if record["version"] != FORMAT_VERSION:
            raise ValueError("a newer format")
        return record

    def _enter_released_outputs(self) -> None:
        """The first release kept no ledger, but its records tell if an output was edited."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            record = self._read_record()
            for name, stamp in [] if "sources" in record else record["outputs"]:
                if self._ledger.get(path := self._ledger.root / name) is None:
                    checksum = checksum_of(path) if stamp_of(path) == stamp else None
                    sources = (Input(each["source"], Path()) for each in record["entries"])
                    contents: Contents = {self._ledger.identity(each): [] for each in sources}
                    self._ledger.put(path, LedgerEntry(record["key"], contents, stamp, checksum))

    def exclusively(self, on_wait: Callable[[], None]) -> AbstractContextManager[None]:
        """Return a context in which no other run changes this state."""
        return taking_turns(self._ledger, self._folder.name, on_wait)

    def is_up_to_date(self, output: Path, accept_edits: bool) -> bool:
        """Tell whether an output was written from the present inputs and settings."""
        entry = self._ledger.get(output)
        if entry is None or entry.key not in self._keys or not os.path.isfile(output):
            return False
        return accept_edits or entry.matches(output)

    def finished_entries(self, accept_edits: bool) -> list[ReportEntry] | None:
        """Return the report's entries if the outputs are whole and up to date."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            record = self._read_record()
            outputs = (self._ledger.root / name for name, _ in record["outputs"])
            if record["key"] in self._keys and all(
                self.is_up_to_date(path, accept_edits) for path in outputs
            ):
                names = [each.name for each in self._task.inputs]
                spelt = dict(zip(record.get("sources", names), names, strict=True))
                return [each | {"source": spelt[each["source"]]} for each in record["entries"]]
        return None

    def finish(self, outputs: Sequence[Path], entries: list[ReportEntry]) -> None:
        record = {
            "version": FORMAT_VERSION,
            "key": self.key,
            "sources": [each.name for each in self._task.inputs],
            "outputs": [(os.path.relpath(p, self._ledger.root), stamp_of(p)) for p in outputs],
            "entries": entries,
        }
        with replacing(self._record) as file:
            file.write(json.dumps(record).encode())

    def _paths(self, source: Input, number: int) -> list[Path]:
        return [self._folder / f"{key}-{number}" for key in self._input_keys[source]]

    def save(self, source: Input, number: int, outcome: Outcome) -> None:
        head = json.dumps({"version": PAGE_VERSION, "summary": outcome.summary})
        with replacing(self._paths(source, number)[0]) as file:
            file.write(head.encode() + b"\n" + outcome.packed)

    def load(self, source: Input, number: int) -> Outcome | None:
        for path in self._paths(source, number):
            with suppress(OSError, ValueError, LookupError, zlib.error):
                head, packed = path.read_bytes().split(b"\n", 1)
                zlib.decompress(packed)  # it has a checksum
                if (facts := json.loads(head))["version"] in (1, PAGE_VERSION):
                    return Outcome(summary=facts["summary"], packed=packed)
        return None

    def keep_only(self, pages: Iterable[tuple[Input, int]]) -> None:
        if wanted := {path for page in pages for path in self._paths(*page)}:
            for path in set(self._folder.iterdir()) - wanted:
                path.unlink()
        else:
            shutil.rmtree(self._folder, ignore_errors=True)

    def forget(self, outputs: Iterable[Path]) -> None:
        """Remove this state, and the ledger's entries for `outputs`."""
        self.keep_only([])
        self._record.unlink(missing_ok=True)
        for path in outputs:
            self._ledger.remove(path)


def _content_stamp(source: Input) -> object:
    if source.member:
        return source.member.size, source.member.checksum
    if source.parts:
        return [*map(stamp_of, (source.name, *source.parts))]
    return source.pipe_checksum or stamp_of(source.name)
