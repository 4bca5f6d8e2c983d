"""The formats that people edit: flowed text, Markdown, Word, CSV and Excel."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from importlib import import_module
from typing import BinaryIO

from vaasi import Page
from vaasi.plugin import WriterContext


@dataclass(frozen=True)
class DocumentWriter:
    """Writes with the `write` of a module of this package, which is loaded only then."""

    name: str
    suffix: str
    module: str
    context: WriterContext = field(default_factory=WriterContext)

    def with_context(self, context: WriterContext) -> "DocumentWriter":
        return replace(self, context=context)

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        import_module(f"{__name__}.{self.module}").write(pages, file, self.context)
