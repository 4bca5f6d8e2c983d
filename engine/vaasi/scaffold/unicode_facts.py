"""A first description of a script, from Unicode's data. Its author corrects it."""

import re
import unicodedata
from typing import NamedTuple

from vaasi.errors import UsageError


class ScriptFacts(NamedTuple):
    """What Unicode's categories do not tell of a script: its codes, and how it is printed."""

    block: int  # where its 128 code points begin
    name: str
    language: str
    conjuncts: str = "none"
    leading_signs: str = ""
    reph: str = ""
    joined: bool = False


# Starting points for authors. Reading uses none of this: it has only their descriptions.
KNOWN_SCRIPTS = {
    "Deva": ScriptFacts(0x900, "hin", "hi", "half", "ि", "र्", joined=True),
    "Beng": ScriptFacts(0x980, "ben", "bn", "half", "িেৈ", "র্", joined=True),
    "Guru": ScriptFacts(0xA00, "pan", "pa", "below", "ਿ", joined=True),
    "Gujr": ScriptFacts(0xA80, "guj", "gu", "half", "િ", "ર્"),
    "Orya": ScriptFacts(0xB00, "ori", "or", "below", "େ", "ର୍"),
    "Telu": ScriptFacts(0xC00, "tel", "te", "below"),
    "Knda": ScriptFacts(0xC80, "kan", "kn", "below", "", "ರ್"),
    "Mlym": ScriptFacts(0xD00, "mal", "ml", "half", "െേൈ"),
    "Sinh": ScriptFacts(0xD80, "sin", "si", "none", "ෙෛ"),
    "Thai": ScriptFacts(0xE00, "tha", "th"),
    "Cyrl": ScriptFacts(0x400, "rus", "ru"),
    "Geor": ScriptFacts(0x1080, "kat", "ka"),
}
PER_ROW = 32


def describe_script(code: str) -> dict[str, str]:
    """Return the values for a script.toml. An unlisted script gets empty ones to fill in."""
    if not re.fullmatch("[A-Za-z]{4}", code):
        raise UsageError(f"{code!r} is no ISO 15924 code; those have four letters, such as Telu")
    code = code.title()
    known = KNOWN_SCRIPTS.get(code, ScriptFacts(0, code.lower(), "und"))
    block = [chr(known.block + i) for i in range(128)] if known.block else []

    def of(categories: str) -> list[str]:
        return [
            char
            for char in block
            if unicodedata.category(char).startswith(tuple(categories.split()))
        ]

    letters = of("L") + ["◌" + sign for sign in of("M")]
    rows = (" ".join(letters[i : i + PER_ROW]) for i in range(0, len(letters), PER_ROW))
    return {
        **{key: str(value).lower() for key, value in known._asdict().items()},
        "script": code,
        "letters": "\n".join(rows),
        "digits": "".join(of("Nd")),
        "punctuation": " ".join(of("P")),
        "leading_signs": " ".join("◌" + sign for sign in known.leading_signs),
    }
