"""Do what a Tesseract request asks: choose an engine for it, read, and write."""

import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import vaasi
from vaasi import Page
from vaasi.plugin import read_text
from vaasi_plugins.tesseract.arguments import FLAGS, Request
from vaasi_plugins.tesseract.orientation import describe_orientation

KEPT_ENGINES = 8  # each holds the models that it has used

Warn = Callable[[str], None]


def make_engine(request: Request, jobs: int | None) -> vaasi.Engine:
    """Return an engine with the options that a request's settings stand for."""
    words = request.settings.get(FLAGS["--user-words"])
    return _engine(
        languages=tuple(request.languages) if request.mode else None,
        layout=request.layout,
        whitelist=request.settings.get("tessedit_char_whitelist", ""),
        blacklist=request.settings.get("tessedit_char_blacklist", ""),
        user_words=tuple(read_text(Path(words)).split()) if words else (),
        emphasis=False,  # Tesseract reports none
        jobs=jobs,
    )


@lru_cache(KEPT_ENGINES)
def _engine(**options: Any) -> vaasi.Engine:
    return vaasi.Engine(**options)


class Reading:
    """Reads images for one request. As Tesseract does, it goes on with the languages it has."""

    def __init__(self, request: Request, jobs: int | None, warn: Warn) -> None:
        self._request, self._warn = request, warn
        try:
            self._engine = make_engine(request, jobs)
        except vaasi.UsageError:
            self._engine = make_engine(self._without_missing_languages(), jobs)

    def pages(self, source: Any) -> Iterator[Page]:
        """Read anything that `vaasi.read` takes, and pass on its warnings."""
        dpi = self._request.number(FLAGS["--dpi"], 0)
        for page in self._engine.pages(source):
            for warning in page.warnings:
                self._warn(f"{page.source or self._request.image}, page {page.number}: {warning}")
            yield replace(page, dpi=(dpi, dpi)) if dpi else page

    def outputs(self, pages: Sequence[Page]) -> Iterator[tuple[str, bytes]]:
        """Yield the suffix and the contents of each file that the request asks for."""
        if self._request.mode == 0:
            yield ".osd", "".join(map(describe_orientation, pages, range(len(pages)))).encode()
            return
        for name, suffix in self._request.outputs.items():
            file = io.BytesIO()
            self._engine.write(pages, file, name)
            yield suffix, file.getvalue()

    def _without_missing_languages(self) -> Request:
        request, missing = self._request, {}
        for language in request.languages:
            try:
                vaasi.Engine(languages=language)
            except vaasi.UsageError as error:
                missing[language] = error
        if not (present := [each for each in request.languages if each not in missing]):
            return request
        for cause in missing.values():
            self._warn(f"{cause}; reading {'+'.join(present)}")
        return replace(request, settings=request.settings | {FLAGS["-l"]: "+".join(present)})
