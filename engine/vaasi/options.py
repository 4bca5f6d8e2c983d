"""The options of `Engine` and `read`."""

import os
from collections.abc import Iterable, Mapping
from typing import Literal, TypedDict

from vaasi.stages import Layout

Numerals = Literal["european", "keep"]
ExistingText = Literal["keep", "replace", "auto"]


class Options(TypedDict, total=False):
    """The keyword arguments of `Engine` and `read`. docs/python.md describes them."""

    languages: str | Iterable[str] | None
    layout: Layout
    numerals: Numerals
    whitelist: str
    blacklist: str
    user_words: Iterable[str]
    ink_only: bool
    engine: str | None
    models: Iterable[str | os.PathLike[str]]
    binarizer: str | None
    deskewer: str | None
    segmenter: str | None
    script_identifier: str | None
    structure: str | None
    emphasis: bool | str
    settings: Mapping[str, str]
    existing_text: ExistingText
    jobs: int | None
    debug_dir: str | os.PathLike[str] | None
    plugins: Iterable[object]
    disabled_plugins: Iterable[str]
    max_pixels: int
    max_pages: int
    max_components: int
