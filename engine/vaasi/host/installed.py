"""Find the entry points of one group among the installed distributions.

`importlib.metadata` does this, but importing it and letting it parse every distribution takes a
tenth of a small call. So it is asked only if some distribution may lie outside a plain folder.
"""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from typing import NamedTuple

METADATA_FILES = {".dist-info": "METADATA", ".egg-info": "PKG-INFO"}


class EntryPoint(NamedTuple):
    """An object that a distribution offers by name."""

    name: str
    value: str  # `module` or `module:attribute`, perhaps with `[extras]`
    distribution: str
    version: str

    def load(self) -> object:
        module, _, attributes = self.value.partition("[")[0].partition(":")
        names = filter(None, attributes.strip().split("."))
        return reduce(getattr, names, import_module(module.strip()))


def entry_points(group: str) -> list[EntryPoint]:
    """Return a group's entry points. Of two distributions of one name, the first counts."""
    finders = [each for each in sys.meta_path if hasattr(each, "find_distributions")]
    is_packed = any(os.path.isfile(each) or str(each).endswith(".egg") for each in sys.path)
    if finders == [PathFinder] and not is_packed:
        return [entry for folder in _metadata_folders() for entry in _entries_in(folder, group)]
    from importlib import metadata

    return [
        EntryPoint(e.name, e.value, *((e.dist.name, e.dist.version) if e.dist else ("", "")))
        for e in metadata.entry_points(group=group)
    ]


def _metadata_folders() -> list[str]:
    folders: dict[str, str] = {}
    for root in sys.path:
        with suppress(OSError):
            for child in os.listdir(root or "."):  # noqa: PTH208
                if (lower := child.lower()).endswith(tuple(METADATA_FILES)):
                    name = re.sub(r"[_.]+", "_", lower.rpartition(".")[0].partition("-")[0])
                    folders.setdefault(name, f"{root or '.'}/{child}")
    return list(folders.values())


def _entries_in(folder: str, group: str) -> Iterator[EntryPoint]:
    if group not in (text := _text_of(f"{folder}/entry_points.txt")):
        return
    facts = _text_of(f"{folder}/{METADATA_FILES[Path(folder).suffix.lower()]}")
    fields = (re.search(rf"(?im)^{field}:(.*)", facts) for field in ("Name", "Version"))
    distribution, version = (field[1].strip() if field else "" for field in fields)
    section = ""
    for line in map(str.strip, text.splitlines()):
        if line.startswith("["):
            section = line.strip("[]")
        elif section == group and "=" in line and not line.startswith("#"):
            name, _, value = map(str.strip, line.partition("="))
            yield EntryPoint(name, value, distribution, version)


def _text_of(path: str) -> str:
    with suppress(OSError), open(path, "rb", buffering=0) as file:  # noqa: PTH123
        return file.readall().decode(errors="replace")
    return ""
