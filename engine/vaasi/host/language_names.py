"""Turn languages as people type them (`ta`, `Tamil`, `tam,eng`) into the names of recognizers."""

import re
from collections.abc import Iterable, Sequence

from vaasi.hookspecs import Recognizer
from vaasi.host.registry import not_installed

# By BCP 47 tag, for languages that are not named as their script is.
ENGLISH_NAMES = {
    "as": "assamese",
    "en": "english",
    "hi": "hindi",
    "mr": "marathi",
    "ne": "nepali",
    "or": "odia",
    "pa": "punjabi",
    "sa": "sanskrit",
    "zxx": "numerals",
}


def resolve_languages(
    typed: Iterable[str], names: Sequence[str], installed: Sequence[Recognizer]
) -> list[str]:
    """Return the one of `names` that each typed language stands for, or raise `UsageError`."""
    languages = [part for each in typed for part in re.findall(r"[^+,\s]+", each)]
    return [each if each in names else _resolve(each, names, installed) for each in languages]


def _resolve(language: str, names: Sequence[str], installed: Sequence[Recognizer]) -> str:
    from fontTools.unicodedata import script_name

    aliases = {name.casefold(): name for name in names}
    for recognizer in installed:
        if recognizer.name in names and (tag := getattr(recognizer, "language", None)):
            script = script_name(recognizer.script, default=tag)
            for alias in (tag, ENGLISH_NAMES.get(tag, tag), script):
                aliases.setdefault(alias.casefold(), recognizer.name)
    without_region = re.split("[-_]", language)[0]  # ta-LK, en_US
    for spelling in (language.casefold(), without_region.casefold()):
        if spelling in aliases:
            return aliases[spelling]
    raise not_installed("language", language, names, aliases)
