"""Keep a command's own outputs from being taken for its inputs."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from vaasi.batch.discovery import ReasonToPassOver
from vaasi.batch.inputs import Input
from vaasi.batch.output.attachments import is_attachment
from vaasi.batch.output.ledger import Ledger
from vaasi.batch.output.outputs import Destination
from vaasi.batch.output.result_kinds import OWN_PDF, kind_of_result
from vaasi.hookspecs import Writer
from vaasi.imaging.file_types import SUFFIXES
from vaasi.util.paths import name_key, path_key

OWN_OUTPUT = "vaasi's own output"


def excluding(
    folders: Iterable[str | os.PathLike[str] | None], arguments: Sequence[str]
) -> ReasonToPassOver:
    """Pass over what is in the folders that a command writes, unless an argument lies there."""
    given = [Path(path_key(each)) for each in arguments]
    own = [Path(path_key(Path(each))) for each in folders if each]
    apart = [folder for folder in own if not any(each.is_relative_to(folder) for each in given)]

    def reason(path: Path) -> str | None:
        is_own = apart and any(map(Path(path_key(path)).is_relative_to, apart))
        return OWN_OUTPUT if is_own or is_attachment(path) else None

    return reason


def earlier_results(
    inputs: Sequence[Input], destination: Destination, ledger: Ledger, writers: Iterable[Writer]
) -> dict[Input, str]:
    """Return the inputs that an earlier run wrote beside the scans, each with its `path_key`."""
    if destination.path is None:
        return {}
    output = Path(path_key(destination.path))
    owners = defaultdict(set)  # by each path that a suffix may be added to
    for place in (each.place for each in inputs) if destination.is_folder else [output]:
        for stem in (_stem(place), place):
            owners[name_key(str(output / stem))].add(place)
    endings = tuple(writer.suffix for writer in writers)

    def is_result(source: Input) -> bool:
        if source.member or not source.name.endswith(endings) or not os.path.isfile(source.name):
            return False
        path = Path(source.name)
        if source.is_from_folder and ledger.get(path):
            return True
        # The state may have been deleted. A result then has another input's name, or that of -o.
        real = path_key(path)
        names = {real.removesuffix(suffix) for suffix in endings if real.endswith(suffix)}
        has_owner = any(name in owners and owners[name] != {source.place} for name in names)
        return has_owner and (destination.is_folder or source.is_from_folder) and _may_be_own(path)

    return {each: path_key(each.name) for each in inputs if is_result(each)}


def _stem(path: Path) -> Path:
    return path.parent / path.stem


def _may_be_own(path: Path) -> bool:
    """A PDF is an input unless vaasi wrote it. No file of the other formats is one."""
    try:
        return path.suffix not in SUFFIXES or kind_of_result(path, path.suffix) == OWN_PDF
    except OSError:
        return False
