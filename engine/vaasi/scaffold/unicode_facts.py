"""A first description of a script, from Unicode's data. Its author corrects it."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

from vaasi.errors import UsageError
from vaasi.linemodel.script import RIGHT_TO_LEFT
from vaasi.util.text import JOINERS, ZWJ, ZWNJ


@dataclass(frozen=True)
class ScriptFacts:
    """What Unicode's categories do not tell of a script: its codes, and how it is printed."""

    block: int  # where its 128 code points begin
    name: str
    language: str
    conjuncts: str = "none"
    leading_signs: str = ""
    reph: str = ""
    joined: bool = False
    joiners: tuple[str, ...] = ()
    normalize: Mapping[str, str] = field(default_factory=dict)
    look_alikes: Mapping[str, str] = field(default_factory=dict)


# Before Unicode 5.1 gave them code points, these were a consonant, a virama and a ZWJ.
CHILLUS = {f"{base}്{ZWJ}": chillu for base, chillu in zip("ണനരലളക", "ൺൻർൽൾൿ", strict=True)}
SINHALA_VOWELS = {"අා": "ආ", "අැ": "ඇ", "අෑ": "ඈ", "එ්": "ඒ", "ඔ්": "ඕ", "එෙ": "ඓ", "උෟ": "ඌ"}
# A ZWNJ only keeps a virama in sight, as fonts do by themselves where they lack a conjunct.
NO_ZWNJ = {ZWNJ: ""}
NO_ZWJ = {ZWJ: ""}

# Starting points for authors. Reading uses none of this: it has only their descriptions.
KNOWN_SCRIPTS = {
    "Deva": ScriptFacts(0x900, "hin", "hi", "half", "ि", "र्", joined=True),
    "Beng": ScriptFacts(
        0x980,
        "ben",
        "bn",
        "half",
        "িেৈ",
        "র্",
        joined=True,
        joiners=(f"{ZWJ}্",),
        normalize={f"ত্{ZWJ}": "ৎ"} | NO_ZWNJ,
        look_alikes={"অা": "আ"},
    ),
    "Guru": ScriptFacts(0xA00, "pan", "pa", "below", "ਿ", joined=True),
    "Gujr": ScriptFacts(0xA80, "guj", "gu", "half", "િ", "ર્"),
    "Orya": ScriptFacts(0xB00, "ori", "or", "below", "େ", "ର୍"),
    "Telu": ScriptFacts(0xC00, "tel", "te", "below", joiners=(f"్{ZWNJ}",), normalize=NO_ZWJ),
    "Knda": ScriptFacts(
        0xC80, "kan", "kn", "below", "", "ರ್", joiners=(f"್{ZWNJ}", f"{ZWJ}್"), normalize=NO_ZWJ
    ),
    "Mlym": ScriptFacts(
        0xD00,
        "mal",
        "ml",
        "half",
        "െേൈ",
        normalize=CHILLUS | {"ൻ്റ": "ന്റ", "െെ": "ൈ"} | NO_ZWNJ,
        look_alikes={"ഇൗ": "ഈ", "ഉൗ": "ഊ", "എെ": "ഐ", "ഒാ": "ഓ", "ഒൗ": "ഔ"},
    ),
    "Sinh": ScriptFacts(
        0xD80,
        "sin",
        "si",
        "none",
        "ෙෛ",
        f"ර්{ZWJ}",
        joiners=(f"්{ZWJ}", f"{ZWJ}්"),
        normalize=SINHALA_VOWELS | NO_ZWNJ,
        look_alikes=SINHALA_VOWELS,
    ),
    "Thai": ScriptFacts(0xE00, "tha", "th"),
    "Cyrl": ScriptFacts(0x400, "rus", "ru"),
    "Geor": ScriptFacts(0x1080, "kat", "ka"),
}
# These have no full stops in their own blocks, and use those of Devanagari.
DANDAS, DANDA_SCRIPTS = "।॥", {"Beng", "Guru", "Gujr", "Orya"}
PER_ROW = 32


def describe_script(code: str) -> dict[str, str]:
    """Return the values for a script.toml. An unlisted script gets empty ones to fill in."""
    if not re.fullmatch("[A-Za-z]{4}", code):
        raise UsageError(f"{code!r} is no ISO 15924 code; those have four letters, such as Telu")
    from fontTools.unicodedata import script_horizontal_direction  # slow to import

    if script_horizontal_direction(code := code.title(), "LTR") == "RTL":
        raise UsageError(f"the script {code} {RIGHT_TO_LEFT}")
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
        "name": known.name,
        "language": known.language,
        "script": code,
        "letters": "\n".join(rows),
        "digits": "".join(of("Nd")),
        "punctuation": " ".join(of("P") + list(DANDAS if code in DANDA_SCRIPTS else "")),
        "leading_signs": " ".join("◌" + sign for sign in known.leading_signs),
        "reph": _quoted(known.reph),
        "conjuncts": known.conjuncts,
        "height": str(40 if known.conjuncts == "below" else 32),
        "joined": str(known.joined).lower(),
        "joiners": ", ".join(map(_quoted, known.joiners)),
        "normalize": _table(known.normalize),
        "look_alikes": _table(known.look_alikes),
    }


def _quoted(text: str) -> str:
    """Return a TOML string in which joiners can be seen."""
    return '"' + "".join(f"\\u{ord(c):04X}" if c in JOINERS else c for c in text) + '"'


def _table(pairs: Mapping[str, str]) -> str:
    return "".join(f"\n{_quoted(old)} = {_quoted(new)}" for old, new in pairs.items())
