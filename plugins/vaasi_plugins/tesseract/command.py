"""Run a parsed Tesseract command: read the images and write the outputs."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext, redirect_stdout, suppress
from pathlib import Path
from typing import BinaryIO

import vaasi
from vaasi import Page
from vaasi.plugin import read_text, replacing
from vaasi_plugins.tesseract.arguments import Request, parse
from vaasi_plugins.tesseract.information import information
from vaasi_plugins.tesseract.reading import Reading

MAX_LIST_SIZE = 10_000_000
STDIN = "stdin", "-"
STDOUT = "stdout", "-"


def run(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit status."""
    try:
        if text := information(arguments):
            print(text)
        else:
            stdout = sys.stdout.buffer
            with redirect_stdout(sys.stderr):  # a plugin may print
                return _Command(parse(arguments, _warn), stdout).run()
    except vaasi.VaasiError as error:
        _say(error)
        return 1
    except OSError as error:
        _say(f"{error.filename or 'output'}: {error.strerror}")
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _say(message: object) -> None:
    text = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(message))
    print(f"vaasi-tesseract: {text}", file=sys.stderr)


def _warn(message: str) -> None:
    _say(f"warning: {message}")


class _Command:
    def __init__(self, request: Request, stdout: BinaryIO) -> None:
        self._request, self._stdout, self._failed = request, stdout, False
        threads = os.environ.get("OMP_THREAD_LIMIT", "")
        jobs = (int(threads) or None) if threads.isdecimal() else None
        if request.base in STDOUT and stdout.isatty() and ".pdf" in request.outputs.values():
            raise vaasi.UsageError("a PDF is not written to a terminal; name a file for it")
        self._reading = Reading(request, jobs, _warn)
        image = request.image
        self._sources = listed_images(sys.stdin.buffer.read() if image in STDIN else image)

    def run(self) -> int:
        if pages := list(self._pages()):
            for suffix, contents in self._reading.outputs(pages):
                with self._output(suffix) as file:
                    file.write(contents)
        return int(self._failed)

    def _output(self, suffix: str) -> AbstractContextManager[BinaryIO]:
        if self._request.base in STDOUT:
            return nullcontext(self._stdout)
        inputs = [each for each in (self._request.image, *self._sources) if isinstance(each, str)]
        return output_file(self._request.base + suffix, inputs)

    def _pages(self) -> Iterator[Page]:
        for source in self._sources:
            try:
                yield from self._reading.pages(source)
            except (vaasi.InputError, vaasi.PluginError) as error:
                _say(error)
                self._failed = True


def output_file(name: str, inputs: Iterable[str]) -> AbstractContextManager[BinaryIO]:
    """Open an output, unless it is an input. Names cannot tell, as a disk may ignore their case."""
    for each in inputs:
        with suppress(OSError, ValueError):
            if Path(name).samefile(each):
                raise vaasi.UsageError(f"{name}: writing it would replace the input")
    return replacing(Path(name))


def listed_images(source: str | bytes) -> Sequence[str | bytes]:
    """Return the image, or those that it lists if it is text that names a file."""
    with suppress(vaasi.InputError, OSError, UnicodeDecodeError):
        if isinstance(source, bytes):
            text = source.decode("utf-8-sig")
        else:
            text = read_text(Path(source)) if Path(source).stat().st_size < MAX_LIST_SIZE else ""
        names = [line.strip() for line in text.splitlines() if line.strip()]
        if any(map(os.path.isfile, names)):
            return names
    return [source]
