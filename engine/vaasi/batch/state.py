"""Resume state: what a run has finished, kept beside its outputs for `--resume`.

Each task has a folder of finished pages and, once its outputs are whole, a record of them.
Names are digests of all that a result depends on, so what has changed is simply not found.
"""

import hashlib
import json
import os
import shutil
import zlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from vaasi.batch.inputs import Input
from vaasi.batch.jobs import Outcome
from vaasi.batch.outputs import Task
from vaasi.util.atomic import replacing

FOLDER_NAME = ".vaasi-resume"
FORMAT_VERSION = 1


def digest(*facts: object) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:24]


def _stamp(path: str | Path) -> list[int] | None:
    try:
        status = Path(path).stat()
    except (OSError, ValueError):
        return None
    return [status.st_size, status.st_mtime_ns]


class TaskState:
    """One task's finished pages and its record of completion, on disk."""

    def __init__(self, root: Path, task: Task, settings: str, selection: str | None) -> None:
        self._root = root
        self._folder = root / FOLDER_NAME / digest(os.path.relpath(task.files[0], root))
        self._record = self._folder.with_suffix(".json")
        self._keys = {
            each: digest(settings, each.name, _content_stamp(each)) for each in task.inputs
        }
        self._key = digest(
            [self._keys[each] for each in task.inputs], list(task.outputs), selection
        )

    def finished_entries(self) -> list[dict[str, Any]] | None:
        """Return the report's entries if the outputs are whole and up to date."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            record = json.loads(self._record.read_bytes())
            is_current = (record["version"], record["key"]) == (FORMAT_VERSION, self._key)
            if is_current and all(
                _stamp(self._root / name) == stamp for name, stamp in record["outputs"]
            ):
                return list(record["entries"])
        return None

    def finish(self, outputs: Sequence[Path], entries: list[dict[str, Any]]) -> None:
        stamps = [(os.path.relpath(path, self._root), _stamp(path)) for path in outputs]
        record = {
            "version": FORMAT_VERSION,
            "key": self._key,
            "outputs": stamps,
            "entries": entries,
        }
        with replacing(self._record) as file:
            file.write(json.dumps(record).encode())

    def _path(self, source: Input, number: int) -> Path:
        return self._folder / f"{self._keys[source]}-{number}"

    def save(self, source: Input, number: int, outcome: Outcome) -> None:
        head = json.dumps({"version": FORMAT_VERSION, "summary": outcome.summary})
        with replacing(self._path(source, number)) as file:
            file.write(head.encode() + b"\n" + outcome.packed)

    def load(self, source: Input, number: int) -> Outcome | None:
        with suppress(OSError, ValueError, LookupError, zlib.error):
            head, packed = self._path(source, number).read_bytes().split(b"\n", 1)
            zlib.decompress(packed)  # it has a checksum
            if (facts := json.loads(head))["version"] == FORMAT_VERSION:
                return Outcome(summary=facts["summary"], packed=packed)
        return None

    def keep_only(self, pages: Iterable[tuple[Input, int]]) -> None:
        if wanted := {self._path(*page) for page in pages}:
            for path in set(self._folder.iterdir()) - wanted:
                path.unlink()
        else:
            shutil.rmtree(self._folder, ignore_errors=True)

    def forget(self) -> None:
        self.keep_only([])
        self._record.unlink(missing_ok=True)
        with suppress(OSError):  # other runs may have state here
            self._folder.parent.rmdir()


def _content_stamp(source: Input) -> object:
    return _stamp(source.name) if source.data is None else hashlib.sha256(source.data).hexdigest()
