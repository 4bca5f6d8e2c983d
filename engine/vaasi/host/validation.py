"""Check each plugin's providers, and every answer that they give, before the host uses it."""

import math
import re
import threading
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from numbers import Integral
from typing import Any, TypeVar, get_args

import numpy as np

from vaasi.errors import PluginError, VaasiError
from vaasi.grid.grid import covers, is_rectangle
from vaasi.imaging.arrays import InkMask
from vaasi.imaging.line import LineImage
from vaasi.page import Alignment, Block, Box, Kind, Page, Paragraph, Role, Word, has_glyph_objects
from vaasi.stages import Region, Span, WordShape

REQUIRED_MEMBERS = {
    "binarizer": ("binarize",),
    "deskewer": ("measure",),
    "segmenter": ("segment", "split"),
    "script_identifier": ("scripts", "identify"),
    "recognizer": ("script", "engine", "recognize"),
    "structure_analyser": ("analyse",),
    "emphasis_detector": ("detect",),
    "text_filter": ("option", "apply"),
    "writer": ("suffix", "write"),
    "command": ("run",),
}
_NOT_IN_A_WORD = re.compile(r"[\s\x00-\x1f\ud800-\udfff]")

T = TypeVar("T")
current_call = threading.local()  # `.provider` names the provider that this thread is in


class ContractError(Exception):
    """A provider broke the contract."""


class ProviderError(PluginError):
    """A provider raised an exception or broke the contract. `Reader` adds its plugin's name."""

    def __init__(self, message: str, provider: object) -> None:
        super().__init__(message)
        self.provider = provider


def describe(error: BaseException) -> str:
    """Return an exception as one line, with its type unless it is one of ours."""
    is_plain = isinstance(error, ContractError | VaasiError)
    return " ".join((str(error) if is_plain else f"{type(error).__name__}: {error}").split())


@contextmanager
def calling_provider(kind: str, provider: Any) -> Iterator[None]:
    """Turn a provider's stray exception into an error that names the provider."""
    outer, current_call.provider = (
        getattr(current_call, "provider", None),
        f"{kind} {provider.name!r}",
    )
    try:
        yield
    except (Exception, SystemExit) as error:
        # A full disk or a closed pipe is no fault of the writer's.
        if isinstance(error, VaasiError | MemoryError) or (
            kind == "writer" and isinstance(error, OSError)
        ):
            raise
        raise ProviderError(
            f"{current_call.provider} failed: {describe(error)}", provider
        ) from error
    finally:
        current_call.provider = outer


def require(holds: object, breach: str) -> None:
    """Raise `ContractError` with the message `breach` unless a condition holds."""
    if not holds:
        raise ContractError(breach)


def _instances(values: Any, kind: type[T]) -> list[T]:
    require(isinstance(values, list | tuple), f"it returned {type(values).__name__}, not a list")
    for value in values:
        if not isinstance(value, kind):
            raise ContractError(f"it returned {type(value).__name__}, not {kind.__name__}")
    return list(values)


def check_provider(kind: str, provider: T) -> T:
    require(isinstance(getattr(provider, "name", None), str), f"one of its {kind}s has no name")
    for member in REQUIRED_MEMBERS[kind]:
        # The class is asked first, so that a property can put off a costly import.
        require(
            hasattr(type(provider), member) or hasattr(provider, member),
            f"one of its {kind}s has no `{member}`",
        )
    return provider


def check_mask(mask: Any, shape: tuple[int, ...]) -> InkMask:
    require(isinstance(mask, np.ndarray), f"it returned {type(mask).__name__}, not an array")
    require(mask.shape == shape, f"its mask has shape {mask.shape}, and the page {shape}")
    return np.ascontiguousarray(mask != 0).view(np.uint8)


def check_angle(angle: Any) -> float:
    require(math.isfinite(angle), f"its angle is {angle}")
    return float(angle)


def _check_box(box: Box, shape: tuple[int, ...]) -> None:
    left, top, right, bottom = box
    if not (type(box) is Box and 0 <= left < right <= shape[1] and 0 <= top < bottom <= shape[0]):
        raise ContractError(f"its box {box} is no Box inside the {shape[1]}×{shape[0]} image")
    if type(total := left + top + right + bottom) is not int:
        require(isinstance(total, Integral), f"its box {box} is not in whole pixels")


def check_regions(regions: Any, shape: tuple[int, ...]) -> list[Region]:
    for region in _instances(regions, Region):
        _check_box(region.box, shape)
        for paragraph in region.paragraphs:
            require(_instances(paragraph, LineImage), "it returned an empty paragraph")
    return list(regions)


def check_shapes(words: Any, line: LineImage) -> tuple[WordShape, ...]:
    for word in _instances(words, WordShape):
        _check_box(word.box, line.ink.shape)
    return tuple(words)


def check_spans(spans: Any, line: LineImage, words: Sequence[WordShape]) -> list[Span]:
    for span in _instances(spans, Span):
        require(
            span.line is line and span.words, "it returned an empty span, or one of another line"
        )
        require(0 <= span.confidence <= 1, f"its confidence {span.confidence} is not from 0 to 1")
        require(all(0 <= e <= 1 for e in span.resembles.values()), "a share is not from 0 to 1")
    require(sum(len(span.words) for span in spans) >= len(words), "its spans leave words out")
    return list(spans)


def check_readings(readings: Any, spans: Sequence[Span]) -> list[list[Word]]:
    require(
        isinstance(readings, list | tuple), f"it returned {type(readings).__name__}, not a list"
    )
    require(
        len(readings) == len(spans), f"it returned {len(readings)} readings of {len(spans)} spans"
    )
    return [
        _check_words(words, span.line.ink.shape)
        for words, span in zip(readings, spans, strict=True)
    ]


def _check_words(words: Any, shape: tuple[int, ...]) -> list[Word]:
    for word in _instances(words, Word):
        text = word.text
        if not text or _NOT_IN_A_WORD.search(text):
            raise ContractError(f"{text!r} is not one word")
        if not unicodedata.is_normalized("NFC", text):
            raise ContractError(f"{text!r} is not in NFC")
        # Only the host makes words of arrays, so those need no look at each glyph.
        for part in word.glyphs if has_glyph_objects(word) else [word]:
            _check_box(part.box, shape)
            if not 0 <= part.confidence <= 1:
                raise ContractError(f"its confidence {part.confidence} is not from 0 to 1")
    return list(words)


def check_structure(blocks: Any, before: Page, keeps_order: bool) -> tuple[Block, ...]:
    found = tuple(_instances(blocks, Block))
    for block in found:
        _check_block(block)
    lines = [line for block in found for line in block.lines]
    given, returned = list(map(id, before.words)), [id(w) for line in lines for w in line.words]
    require(sorted(given) == sorted(returned), "it did not return each of the page's words once")
    if keeps_order:
        starts = {id(line.words[0]) for line in before.lines}
        is_whole = all(id(line.words[0]) in starts for line in lines)
        require(given == returned and is_whole, "it cut or moved lines whose order is to be kept")
    pictures = [Counter(b.box for b in e if b.kind == "picture") for e in (before.blocks, found)]
    require(pictures[0] <= pictures[1], "it left a picture out")
    proofread = [[block for block in e if block.proofread] for e in (before.blocks, found)]
    require(all(block in proofread[1] for block in proofread[0]), "it changed a proofread block")
    return found


def _check_block(block: Block) -> None:
    require(block.role in get_args(Role), f"{block.role!r} is no role")
    require(block.paragraphs or block.kind == "picture", "it returned an empty block")
    for each in _instances(block.paragraphs, Paragraph):
        require(
            each.lines and all(e.words for e in each.lines), "it left a paragraph or line empty"
        )
        require(each.kind in (None, *get_args(Kind)), f"{each.kind!r} is no kind of paragraph")
        require(each.alignment in get_args(Alignment), f"{each.alignment!r} is no alignment")
        require(each.level >= 0, f"its level {each.level} is negative")
        require(0 <= each.confidence <= 1, f"its confidence {each.confidence} is not from 0 to 1")
    if block.grid and not block.proofread:
        require(is_rectangle(block.grid), "its cells do not cover each row and column once")
        counts = [len(line.words) for line in block.lines]
        require(
            covers(block.grid, counts), "its cells do not hold each of their block's words once"
        )


def check_emphasis(styles: Any, page: Page) -> list[tuple[bool, bool]]:
    count = len(page.words)
    require(len(styles) == count, f"it returned {len(styles)} styles for {count} words")
    return [(bool(bold), bool(italic)) for bold, italic in styles]


def check_filtered(page: Any, before: Page) -> Page:
    (filtered,) = _instances([page], Page)
    untouched = set(map(id, before.words))
    require(all(line.words for line in filtered.lines), "it left a line with no words")
    _check_words(
        [w for w in filtered.words if id(w) not in untouched], (before.height, before.width)
    )
    return filtered
