"""What the host offers a writer that needs more than the pages."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from vaasi.hookspecs import Recognizer
from vaasi.options import ExistingText
from vaasi.page import Page


def warn_in_python(message: str) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=2)


def _unchanged(page: Page) -> Page:
    return page


@dataclass(frozen=True, kw_only=True)
class WriterContext:
    """The installed recognizers, the options for writing, and ways to tell the user something."""

    recognizers: Sequence[Recognizer] = ()  # the default ones first
    warn: Callable[[str], None] = warn_in_python
    left_out: Callable[[str], None] | None = None  # if asked for: names text that a format omits
    existing_text: ExistingText = "auto"  # what to do with the text layer of a PDF input
    # Returns a page in which the default structure analyser has seen all that was never analysed.
    # A paragraph still has no kind if its block is proofread, or if there is no analyser.
    analysed: Callable[[Page], Page] = _unchanged
    # If the output is a file: takes a name and the bytes of another to go beside it, and returns
    # the relative path that this will have.
    attach: Callable[[str, bytes], str] | None = None
