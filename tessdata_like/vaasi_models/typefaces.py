"""The typefaces that the recipes draw with."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from vaasi.errors import InputError
from vaasi.training.fonts import Face, FontPool
from vaasi_plugins.tamil.spelling import LETTERS, SIGNS

SYSTEM_FONTS = Path("/usr/share/fonts"), Path("/usr/share/texmf/fonts")
HELD_OUT = {"TAU-Kambar", "ATM-060", "Uni Ila.Sundaram-04", "Pavanam", "Caladea", "Fanwood"}

TAMIL_STYLE_WEIGHTS = {"text": 1.0, "display": 0.35, "handwriting": 0.2}
PRE_1978_WEIGHTS = {"yes": 9.0, "partial-ai": 2.5, "partial-aa": 2.5}
# These families put ை in the wrong place after a dead consonant.
MISPLACED_AI = dict.fromkeys(["ThiruValluvar", "Auvaiyar"], "[ணலனள]்.ை")

# File name pattern: weight. Book faces of the last two centuries come first.
LATIN_FAMILIES = {
    "OldStandard-*": 5, "texgyreschola-*": 4, "texgyretermes-*": 3, "Century-Catalogue*": 1.5,
    "cmun[rtb][mix].*": 3, "BaskervaldADFStd*": 3, "LiberationSerif-*": 2, "FreeSerif*": 1,
    "STIX-*": 1, "texgyrebonum-*": 2, "texgyrepagella-*": 2, "EBGaramond??-[RI]*": 3,
    "JunicodeTwoBeta-[RIB]*": 2, "Cardo*": 2, "LinLibertine_[RD]*": 2, "GoudyBookletter*": 1,
    "LindenHill*": 1.5, "Fanwood*": 1, "GentiumPlus-*": 1, "RomandeADFStd-*": 1.5,
    "AccanthisADFStd*": 1.5, "BerenisADFPro-*": 1.5, "TribunADFStd-*": 1.5, "CharisSIL-*": 1,
    "PT[FZ]*": 1, "Vollkorn-[RIM]*": 1, "Caladea-*": 1, "Yrsa-*": 1, "DejaVuSerif*": 1,
    "NotoSerif-*": 1, "Prociono*": 0.5, "GFSDidot*": 1, "cmuno*": 0.7,
    "Courier Prime*": 1.4, "texgyrecursor-*": 1, "cmun[tv]t.*": 0.7,
    "LiberationMono-*": 0.5, "DejaVuSansMono*": 0.4,
    "texgyreheros*": 2, "LiberationSans-*": 1.5, "Carlito-*": 1, "GilliusADF-*": 1,
    "OpenSans-*": 0.7, "Lato-[RIBM]*": 0.7, "Roboto-[RIBM]*": 0.7, "DejaVuSans[.-]*": 0.7,
    "NotoSans-*": 0.7, "PT[SN]*": 0.7, "LinBiolinum_R*": 0.5, "texgyreadventor-*": 0.4,
    "cmuns[six].*": 0.4,
}  # fmt: skip
# The light and narrow faces of office documents.
REPORT_FAMILIES = {"Lato-Light*": 1.2, "Roboto-Light*": 1.5, "RobotoCondensed-[LRI]*": 1.5}
TYPEWRITER_FAMILIES = {
    "Courier Prime.*": 3, "GNUTypewriter*": 3, "texgyrecursor-[rb]*[rd].*": 2, "cmunt[tb].*": 3,
    "cmunbtl.*": 0.5, "FreeMono.*": 1, "LinLibertine_M.*": 2, "LiberationMono-R*": 1, "PTM*": 1,
    "DejaVuSansMono.*": 0.7, "texgyreschola-regular.*": 1, "texgyrebonum-regular.*": 0.5,
}  # fmt: skip
SMALL_CAPITAL_FILES = (
    "texgyre[stbp]*-regular.*",
    "LinLibertine_R.*",
    "EBGaramond12-Regular.*",
    "JunicodeTwoBeta-Regular.*",
    "CharisSIL-Regular.*",
)
_NOT_ROMAN = re.compile(r"(?i)bold|ital|obli|heavy|black|_R[BIZ]|cmun(bx|bi|ti)|cardo[bi]|PT.[57]6")


def pool_of(faces: Iterable[Face], held_out: bool) -> FontPool:
    """Return the faces for validation if `held_out`, else those for training."""
    return FontPool(face for face in faces if (face.family in HELD_OUT) == held_out)


def tamil_faces(data: Path) -> Iterator[Face]:
    folder = data / "fonts" / "tamil"
    try:
        table = (folder / "FONTS.tsv").read_text("utf-8").splitlines()
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}") from error
    for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE):
        family, feature = row["family"], row["pre_reform_feature"]
        wrong = [*row["avoid_syllables"].split(), *MISPLACED_AI.get(family, "").split()]
        face = Face(
            folder / row["file"],
            family,
            probe="ப",
            weight=TAMIL_STYLE_WEIGHTS[row["style"]] * (0.6 if family.startswith("ATM") else 1.5),
            trusted=frozenset(LETTERS + SIGNS + row["safe_other_chars"]),
            avoid=re.compile("|".join(wrong)) if wrong else None,
        )
        if face.characters >= {".", ","} and face.depth_of(",") <= face.depth_of("."):
            face = replace(face, trusted=face.characters - {".", ","})  # they have changed places
        if feature or row["pre_reform"] == "no":
            yield face
        if row["pre_reform"] != "no":
            weight = face.weight * PRE_1978_WEIGHTS[row["pre_reform"]]
            features = tuple(feature.split())
            yield replace(face, family=f"{family}, old", weight=weight, features=features)


def system_fonts(pattern: str) -> list[Path]:
    found = (path for folder in SYSTEM_FONTS for path in folder.rglob(pattern))
    files = {path.name: path for path in found if path.suffix in {".ttf", ".otf"}}
    if not files:
        raise InputError(f"no font file {pattern}: install the packages in font-packages.txt")
    return [files[name] for name in sorted(files)]


def latin_faces(families: Mapping[str, float] = LATIN_FAMILIES) -> Iterator[Face]:
    for pattern, weight in families.items():
        for path in system_fonts(pattern):
            share = 0.5 if _NOT_ROMAN.search(path.name) else 2.0
            for figures in ("lnum", "onum"):
                yield Face(path, pattern.rstrip("-*"), weight=weight * share, features=(figures,))


def typewriter_faces() -> Iterator[Face]:
    for pattern, weight in TYPEWRITER_FAMILIES.items():
        for path in system_fonts(pattern):
            # That machine had no brackets, and its font draws a stroke for each.
            avoid = re.compile(r"[][(){}]") if pattern.startswith("GNUTypewriter") else None
            yield Face(path, pattern, weight=weight, features=("-liga",), avoid=avoid)


def small_capital_faces() -> Iterator[Face]:
    for pattern in SMALL_CAPITAL_FILES:
        for path in system_fonts(pattern):
            yield Face(path, path.stem, features=("smcp",))
