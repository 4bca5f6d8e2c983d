"""Words in the scripts that vaasi does not read by itself, set in their fonts."""

from collections.abc import Iterable
from pathlib import Path
from random import Random
from typing import NamedTuple

from fontTools.unicodedata import script as script_of

from vaasi.training import phrases
from vaasi.training.corpus import Corpus
from vaasi.training.font_check import font_files
from vaasi.training.fonts import Face, FontPool, Run
from vaasi.util.text import JOINERS
from vaasi_models.typefaces import system_fonts


class Neighbour(NamedTuple):
    """A script that the model names, and where its fonts and text are."""

    folder: str  # in the data folder's scripts/
    probe: str
    system_fonts: str  # file name patterns


NEIGHBOURS = {
    "Sinh": Neighbour("sinhala", "ග", "Noto*Sinhala-* lklug* FreeSerif.*"),
    "Mlym": Neighbour(
        "malayalam",
        "ന",
        "Noto*Malayalam-* Lohit-Malayalam* Rachana* Meera* AnjaliOldLipi* RaghuMalayalam* "
        "Manjari* Gayathri* Dyuthi* Keraleeyam* RIT-Sundar*",
    ),
    "Telu": Neighbour(
        "telugu",
        "ల",
        "Noto*Telugu-* Lohit-Telugu* Pothana* vemana* Ramaraja* NATS* Gurajada* Peddana* Mandali* "
        "mallanna* ramabhadra* NTR* Suravaram* suranna* Tenali* SreeKrushna* PottiSree* Gidugu*",
    ),
    "Knda": Neighbour("kannada", "ಬ", "Noto*Kannada-* Lohit-Kannada* Gubbi* Navilu*"),
}
FAULTY_FONTS = "Agastya", "Designiga"  # Tamil letters; colour glyphs
DEVANAGARI = 0x900
DEVANAGARI_FONTS = (
    "Noto*Devanagari-* Annapurna* nakula* sahadeva* chandas* kalimati* samanata* "
    "Lohit-Devanagari* Gargi* Sarai* Samyak-Devanagari*"
)
# These Unicode blocks run parallel to Devanagari's, so shifted Hindi makes plausible words.
SISTER_BLOCKS = {"Bengali": 0x980, "Gurmukhi": 0xA00, "Gujarati": 0xA80, "Oriya": 0xB00}
# Words of these are random letters from a range.
LETTER_RANGES = {
    "Thai": ("ก", "ฮ"),
    "Arabic": ("د", "غ"),
    "Hebrew": ("א", "ת"),
    "Myanmar": ("က", "အ"),
    "Georgian": ("ა", "ჰ"),
}
SHARES = {"Deva": 2, "Sinh": 3, "Mlym": 4, "Telu": 4, "Knda": 4, None: 3}


def _faces(patterns: str, probe: str) -> list[Face]:
    return [Face(path, name, probe) for name in patterns.split() for path in system_fonts(name)]


def _corpus(code: str, paths: Iterable[Path]) -> Corpus:
    def is_own(word: str) -> bool:
        return all(script_of(char) == code or char in {*JOINERS, *".,"} for char in word)

    return Corpus(dict.fromkeys(paths, 1), is_own, normalize=str)


class OtherScripts:
    """Sets a phrase in one of Tamil's neighbours, or in a script that has no label of its own."""

    def __init__(self, data: Path) -> None:
        hindi = (data / "text" / f"{name}.txt.xz" for name in ("hi_stories", "hi_wikipedia"))
        self._texts = {"Deva": _corpus("Deva", hindi)}
        self._faces = {"Deva": FontPool(_faces(DEVANAGARI_FONTS, "प"))}
        for code, (name, probe, patterns) in NEIGHBOURS.items():
            folder = data / "scripts" / name
            own = (e for e in font_files([folder / "fonts"]) if not e.name.startswith(FAULTY_FONTS))
            faces = [*_faces(patterns, probe), *(Face(path, path.stem, probe) for path in own)]
            self._texts[code] = _corpus(code, [folder / "text.txt.xz"])
            self._faces[code] = FontPool(face for face in faces if probe in face.characters)
        probes = {name: chr(block + 0x2A) for name, block in SISTER_BLOCKS.items()}
        probes |= {name: first for name, (first, _) in LETTER_RANGES.items()}
        self._rest = {name: FontPool(_faces(f"NotoS*{name}-*", p)) for name, p in probes.items()}

    def runs(self, rng: Random, length: int) -> list[Run]:
        (code,) = rng.choices(list(SHARES), list(SHARES.values()))
        words = self._texts[code or "Deva"].phrase(rng, round(1.3 * length))
        if code:
            text, face = " ".join(phrases.punctuate(words, rng, ".")), self._faces[code].pick(rng)
        else:
            name = rng.choice(list(self._rest))
            text, face = _in_script(name, " ".join(words), rng), self._rest[name].pick(rng)
        text = "".join(char for char in text if char == " " or char in face.characters)
        return [Run(text.strip() or face.probe, face)]


def _in_script(name: str, hindi: str, rng: Random) -> str:
    def letter(char: str) -> str:
        if name in SISTER_BLOCKS:
            return chr(ord(char) - DEVANAGARI + SISTER_BLOCKS[name])
        return chr(rng.randint(*map(ord, LETTER_RANGES[name])))

    return "".join(letter(char) if script_of(char) == "Deva" else char for char in hindi)
