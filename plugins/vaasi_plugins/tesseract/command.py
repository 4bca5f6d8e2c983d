"""Run a parsed Tesseract command: read the images and write the outputs."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext, redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import vaasi
from vaasi import Page
from vaasi.plugin import read_text, replacing
from vaasi_plugins.tesseract.arguments import FLAGS, Request, parse
from vaasi_plugins.tesseract.information import information
from vaasi_plugins.tesseract.orientation import describe_orientation

MAX_LIST_SIZE = 10_000_000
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


def make_engine(request: Request, jobs: int | None) -> vaasi.Engine:
    """Return an engine with the options that a request's settings stand for."""
    words = request.settings.get(FLAGS["--user-words"])
    return vaasi.Engine(
        languages=request.languages if request.mode else None,
        layout=request.layout,
        whitelist=request.settings.get("tessedit_char_whitelist", ""),
        blacklist=request.settings.get("tessedit_char_blacklist", ""),
        user_words=read_text(Path(words)).split() if words else (),
        jobs=jobs,
    )


def _without_missing_languages(request: Request) -> Request:
    """Tesseract goes on with the languages that it has, if it has any."""
    missing = {}
    for language in request.languages:
        try:
            vaasi.Engine(languages=language)
        except vaasi.UsageError as error:
            missing[language] = error
    if not (present := [each for each in request.languages if each not in missing]):
        return request
    for cause in missing.values():
        _warn(f"{cause}; reading {'+'.join(present)}")
    return replace(request, settings=request.settings | {FLAGS["-l"]: "+".join(present)})


class _Command:
    def __init__(self, request: Request, stdout: BinaryIO) -> None:
        self._request, self._stdout, self._failed = request, stdout, False
        threads = os.environ.get("OMP_THREAD_LIMIT", "")
        jobs = (int(threads) or None) if threads.isdecimal() else None
        if request.base in STDOUT and stdout.isatty() and ".pdf" in request.outputs.values():
            raise vaasi.UsageError("a PDF is not written to a terminal; name a file for it")
        try:
            self._engine = make_engine(request, jobs)
        except vaasi.UsageError:
            self._engine = make_engine(_without_missing_languages(request), jobs)

    def run(self) -> int:
        pages = list(self._pages())
        if pages and self._request.mode == 0:
            with self._output(".osd") as file:
                file.write("".join(map(describe_orientation, pages, range(len(pages)))).encode())
        elif pages:
            for name, suffix in self._request.outputs.items():
                with self._output(suffix) as file:
                    self._engine.write(pages, file, name)
        return int(self._failed)

    def _output(self, suffix: str) -> AbstractContextManager[BinaryIO]:
        if self._request.base in STDOUT:
            return nullcontext(self._stdout)
        path = Path(self._request.base + suffix)
        if path.resolve() == Path(self._request.image).resolve():
            raise vaasi.UsageError(f"{path}: writing it would replace the input")
        return replacing(path)

    def _pages(self) -> Iterator[Page]:
        dpi = self._request.number(FLAGS["--dpi"], 0)
        for source in _sources(self._request.image):
            try:
                for page in self._engine.pages(source):
                    for warning in page.warnings:
                        _warn(f"{page.source or 'stdin'}, page {page.number}: {warning}")
                    yield replace(page, dpi=(dpi, dpi)) if dpi else page
            except (vaasi.InputError, vaasi.PluginError) as error:
                _say(error)
                self._failed = True


def _sources(image: str) -> Iterable[str | bytes]:
    """Return the image, or those that it lists if it is text that names a file."""
    is_stdin = image in ("stdin", "-")
    source = sys.stdin.buffer.read() if is_stdin else image
    with suppress(vaasi.InputError, OSError, UnicodeDecodeError):
        if isinstance(source, bytes):
            text = source.decode("utf-8-sig")
        else:
            text = read_text(Path(source)) if Path(source).stat().st_size < MAX_LIST_SIZE else ""
        names = [line.strip() for line in text.splitlines() if line.strip()]
        if any(map(os.path.isfile, names)):
            return names
    return [source]
