"""A writer whose module, with the libraries that it needs, is imported only to write."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from importlib import import_module
from typing import BinaryIO

from vaasi import Page
from vaasi.plugin import WriterContext


@dataclass(frozen=True)
class LazyWriter:
    """Calls `write(pages, file, context)` in a module of this package."""

    name: str
    suffix: str
    module: str
    one_page_per_file: bool = False
    shows_emphasis: bool = False
    context: WriterContext = field(default_factory=WriterContext)

    def with_context(self, context: WriterContext) -> "LazyWriter":
        return replace(self, context=context)

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        import_module(f"{__package__}.{self.module}").write(pages, file, self.context)
