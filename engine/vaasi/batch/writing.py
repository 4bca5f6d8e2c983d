"""Writing a task's pages to its outputs."""

import errno
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from vaasi.batch.outputs import Task
from vaasi.errors import VaasiError
from vaasi.page import Page
from vaasi.pipeline.reader import Reader
from vaasi.util.atomic import replacing


class DiskFullError(VaasiError):
    """No later output would fare better, so the run stops."""


def output_error(path: Path | None, error: OSError) -> VaasiError:
    """Return the error to show for a failed write. No path means standard output."""
    message = f"{path or 'standard output'}: {error.strerror}"
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return DiskFullError(f"{message}; make room, then run again with --resume")
    return VaasiError(message)


def write_outputs(
    task: Task,
    pages: Callable[[], Iterable[Page]],
    reader: Reader,
    stdout: BinaryIO,
    fail: Callable[[str], None],
) -> list[Path] | None:
    """Return the files that were written, or None if any output failed."""
    written: list[Path] = []
    is_whole = True
    for format_name, path in task.outputs.items():
        try:
            if path is None:
                reader.write(pages(), stdout, format_name)
                stdout.flush()
                continue
            writer = reader.host.pick("writer", format_name)
            is_split = getattr(writer, "one_page_per_file", False) and path in task.files
            for target, some in (
                _page_by_page(path, writer.suffix, pages()) if is_split else [(path, pages())]
            ):
                with replacing(target) as file:
                    reader.write(some, file, format_name)
                written.append(target)
        except BrokenPipeError:
            raise
        except (OSError, VaasiError) as error:
            failure = output_error(path, error) if isinstance(error, OSError) else error
            if isinstance(failure, DiskFullError):
                raise failure from None
            fail(str(failure))
            is_whole = False
    return written if is_whole else None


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
