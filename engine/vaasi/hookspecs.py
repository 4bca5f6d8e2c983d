"""Every hook, and the provider that it offers. This file is the plugin reference.

A plugin is a module in the entry-point group `vaasi` that states `VAASI_API = 1`. Each hook takes
no arguments and returns providers, which the user picks by `name`. Hooks are called at start-up,
so a provider loads its models on first use. Writers and commands run in the main process. The
others may run in worker processes, from several threads at once. None may change its arguments.
A `VaasiError` that a provider raises reaches the user as it is; any other exception, and any
answer that breaks the contract, becomes a `PluginError` that names the plugin.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import BinaryIO, Protocol

import pluggy

from vaasi.imaging.arrays import GreyImage, InkMask
from vaasi.imaging.line import LineImage
from vaasi.page import Block, Page, Word
from vaasi.stages import Command, Layout, Region, Span, StructureEvidence, WordShape

API_VERSION = 1

hookspec = pluggy.HookspecMarker("vaasi")
hookimpl = pluggy.HookimplMarker("vaasi")


class Provider(Protocol):
    """Anything that a plugin offers. With `on_request = True` it is used only when it is named."""

    @property
    def name(self) -> str: ...


class Binarizer(Provider, Protocol):
    """Separates ink from paper."""

    def binarize(self, grey: GreyImage) -> InkMask:
        """Mark the print, be it dark on light or light on dark. Keep the image's size."""


class Deskewer(Provider, Protocol):
    """Measures how a page is rotated.

    One that has `skew_only = True` leaves quarter turns to the host, which finds them by reading.
    """

    def measure(self, ink: InkMask) -> float:
        """Return the degrees by which the print is turned anticlockwise, quarter turns included."""


class Segmenter(Provider, Protocol):
    """Finds the regions, lines, words and glyphs of a page.

    It may also have `version`, which goes into outputs, and `segment_grey(grey, layout)`, which
    needs no ink mask and gives each line's `drift`. The host then binarizes and deskews a page or
    block only if the user names a provider for that, and otherwise takes the skew from the lines.
    Its `reducing_to(x_height)` returns a segmenter that may cut larger type at a smaller `scale`.
    """

    def segment(self, grey: GreyImage, ink: InkMask, layout: Layout) -> Sequence[Region]:
        """Return the regions of an upright page in reading order."""

    def split(self, line: LineImage) -> Sequence[WordShape]:
        """Return a line's words and glyphs from left to right. A recognizer may regroup them."""


class ScriptIdentifier(Provider, Protocol):
    """Tells which script each word of a line is in.

    It may say what a span in an "other" script `resembles`. The recognizers of those scripts are
    then tried only where they are likely. If it also has `plugins`, a distribution's name for each
    such script, a warning tells the user which to install.
    """

    @property
    def scripts(self) -> Collection[str]:
        """The ISO 15924 codes that it can tell apart."""

    def identify(self, line: LineImage, words: Sequence[WordShape]) -> Sequence[Span]:
        """Group all the words into spans, each in one of `scripts`, "other" or "common".

        The host reads a span of low confidence with each candidate, and keeps the best reading.
        """


class Recognizer(Provider, Protocol):
    """Reads spans into words.

    Its `name` is the language code for `-l`. It may also have any of these:

    - `version`, which goes into outputs;
    - `languages`, all the codes for `-l`, if it reads several scripts at once;
    - `other_scripts`, whose letters it also knows. It then reads mixed lines whole, and the
      recognizers of those scripts give a second reading of their own spans;
    - `word_break_odds(before, after)`, for flowed text: given the text of two lines, the log-odds
      that the printer broke a word between them, or None if it cannot tell. If `before` ends in a
      hyphen, a broken word is joined without it. By default that is the only kind of broken word;
    - `train(data, path)`, which writes a model for `vaasi train --engine`;
    - `with_model(path)`, for `--model`: a copy that uses that file, or None if it is another's;
    - for proofreading, as docs/proofreading-reference.md describes: `key_maps`, `palette` and
      `font` for typing its script, `is_well_formed(word)`, `text_cost(text)`, and
      `other_readings(span)` of a doubtful word.
    """

    @property
    def script(self) -> str:
        """ISO 15924. A recognizer of `COMMON_SCRIPT` is used only when `-l` names it."""

    @property
    def engine(self) -> str:
        """The method, for `--engine`. Recognizers of different engines may share a name."""

    def recognize(self, spans: Sequence[Span]) -> Sequence[Sequence[Word]]:
        """Return each span's words: NFC, in logical order, with boxes in its line's image.

        A glyph's confidence is the probability that it is right, so it is low in other scripts.
        """


class StructureAnalyser(Provider, Protocol):
    """Decides a recognized page's reading order, paragraphs and their kinds, and table cells.

    It may also have `version`, which goes into outputs. The default one also runs in the main
    process, when a writer is given a page that was never analysed.
    """

    def analyse(self, page: Page, evidence: StructureEvidence) -> Sequence[Block]:
        """Return the page's blocks anew, in reading order.

        They hold each of the page's own `Word` objects exactly once, every picture, and each
        `proofread` block as it is. Lines may be cut, joined and reordered; but with
        `evidence.keeps_order` none is cut or moved, and a role other than "body" stands.
        """


class EmphasisDetector(Provider, Protocol):
    """Finds bold and italic words. It may also have `version`, which goes into outputs."""

    def detect(self, page: Page, grey: GreyImage) -> Sequence[tuple[bool, bool]]:
        """Tell for each of `page.words` whether it is bold, and italic, against the body type."""


class TextFilter(Provider, Protocol):
    """Changes the text of a recognized page."""

    @property
    def option(self) -> str:
        """The option that turns it on: "numerals", or a name for `--set NAME=VALUE`."""

    def apply(self, page: Page, value: str) -> Page:
        """Return the changed page, given the option's value."""


class Writer(Provider, Protocol):
    """Writes an output format. If that holds a single page, set `one_page_per_file = True`.

    It may have `with_context(context)`, which is given a `WriterContext` before each document and
    returns the writer to use for it. `vaasi read` looks for bold and italic only if one of its
    writers has `shows_emphasis = True`.
    """

    @property
    def suffix(self) -> str:
        """For file names, with its dot."""

    def write(self, pages: Iterable[Page], file: BinaryIO) -> None:
        """Write one document. The pages can be iterated once, and the file may be a pipe."""


@hookspec
def vaasi_binarizers() -> Iterable[Binarizer]:
    """Offer ways to tell ink from paper, for `--binarizer`."""
    return ()


@hookspec
def vaasi_deskewers() -> Iterable[Deskewer]:
    """Offer ways to find how a page or block is turned, for `--deskewer`."""
    return ()


@hookspec
def vaasi_segmenters() -> Iterable[Segmenter]:
    """Offer ways to find blocks, paragraphs, lines, words and glyphs, for `--segmenter`."""
    return ()


@hookspec
def vaasi_script_identifiers() -> Iterable[ScriptIdentifier]:
    """Offer ways to tell scripts apart, for `--script-identifier`."""
    return ()


@hookspec
def vaasi_recognizers() -> Iterable[Recognizer]:
    """Offer recognizers, for `-l` and `--engine`. One of a new script is used unasked."""
    return ()


@hookspec
def vaasi_structure_analysers() -> Iterable[StructureAnalyser]:
    """Offer ways to find a page's order, paragraphs, headings and tables, for `--structure`."""
    return ()


@hookspec
def vaasi_emphasis_detectors() -> Iterable[EmphasisDetector]:
    """Offer ways to find bold and italic. The first is used, unless `emphasis` names one."""
    return ()


@hookspec
def vaasi_text_filters() -> Iterable[TextFilter]:
    """Offer changes to recognized pages. They run before any writer, bundled ones first."""
    return ()


@hookspec
def vaasi_writers() -> Iterable[Writer]:
    """Offer output formats, for `-f`."""
    return ()


@hookspec
def vaasi_commands() -> Iterable[Command]:
    """Offer subcommands of `vaasi`."""
    return ()
