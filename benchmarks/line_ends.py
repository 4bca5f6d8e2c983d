"""How many line ends of Tamil prose `-f txt-flowed` decides rightly.

The shipped language model has seen all the Tamil of ../shared, so this builds another without the
test's text, and reads and joins with that: `python benchmarks/line_ends.py [FOLDER TO KEEP IT IN]`.
"""

import io
import re
import shutil
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from rapidfuzz.distance import Levenshtein

import vaasi
from vaasi.formats.text_files import read_text
from vaasi.util.text import split_letters
from vaasi_models.tamil import recipe, text
from vaasi_plugins.tamil import recognizer, spelling
from yardstick import SHARED

HELD_OUT = "ta_pm_nationalised"
UNSEEN = HELD_OUT, "ta_wikisource"  # the second has some of the same books
FACES = "TAU-Kambar.ttf", "Pavanam.ttf"
SIZE, PITCH, MARGIN, WIDTH, ROWS, PAGES = 30, 50, 80, 900, 40, 4
_PROSE = re.compile("[அ-்.,;?! ]{300,900}[.?!]")


class Printer(NamedTuple):
    """A way of setting lines. A word is broken if its line would have more than `slack` spare."""

    name: str
    slack: float  # ems
    is_justified: bool


PRINTERS = (
    Printer("Justified, words broken often", 2, True),
    Printer("Justified, words broken seldom", 5, True),
    Printer("Ragged, words broken often", 2, False),
    Printer("Ragged, no word broken", WIDTH, False),
)


class SetLine(NamedTuple):
    """One printed line, and what follows it: nothing, a space or a new paragraph."""

    words: list[str]
    indent: int
    ending: str


def held_out_engine(folder: Path) -> vaasi.Engine:
    (folder / "tamil").mkdir(parents=True, exist_ok=True)
    shutil.copy(recognizer.FOLDER / "tamil" / "model.onnx", folder / "tamil")
    if not (ngrams := folder / "tamil" / "ngrams.npz").exists():
        shares = {name: share for name, share in text.TEXT_SHARES.items() if name not in UNSEEN}
        with patch.object(text, "TEXT_SHARES", shares):
            recipe.write_ngrams(SHARED, ngrams)
    with patch.object(recognizer, "FOLDER", folder):
        return vaasi.Engine(jobs=1, languages="tam")


def set_paragraph(paragraph: str, printer: Printer, font: ImageFont.FreeTypeFont) -> list[SetLine]:
    length, words, lines = cache(font.getlength), paragraph.split(), []
    while words:
        line, indent = [], 0 if lines else 2 * SIZE
        room, ending = WIDTH - indent, " "
        while words and length(words[0]) <= room:
            line.append(words.pop(0))
            room -= length(line[-1]) + SIZE / 3
        if words and room > printer.slack * SIZE:
            starts = [start for start in _starts(words[0]) if length(start) <= room]
            if starts:
                line.append(starts[-1])
                words[0], ending = words[0].removeprefix(starts[-1]), ""
        lines.append(SetLine(line, indent, ending if words else "\n"))
    return lines


def _starts(word: str) -> list[str]:
    """A break leaves two letters on either side, and no bare consonant to begin a line."""
    letters = split_letters(word.rstrip(".,;?!"))
    places = (n for n in range(2, len(letters) - 1) if not letters[n].endswith(spelling.PULLI))
    return ["".join(letters[:place]) for place in places]


def draw(lines: Sequence[SetLine], printer: Printer, font: ImageFont.FreeTypeFont) -> Image.Image:
    page = Image.new("L", (WIDTH + 2 * MARGIN, ROWS * PITCH + 2 * MARGIN), 255)
    for row, (words, indent, ending) in enumerate(lines):
        lengths = [font.getlength(word) for word in words]
        spread = (WIDTH - indent - sum(lengths)) / max(1, len(words) - 1)
        space = spread if printer.is_justified and ending != "\n" else SIZE / 3
        pens = accumulate((length + space for length in lengths), initial=MARGIN + indent)
        for word, pen in zip(words, pens, strict=False):
            ImageDraw.Draw(page).text((pen, MARGIN + row * PITCH), word, font=font)
    return page


def judge(lines: Sequence[SetLine], flowed: str) -> list[bool]:
    """Align the letters, and compare what follows the last of each line. The very last is free."""
    truth = "".join(word for line in lines for word in line.words)
    found = re.findall(r"(\S)(\s*)", flowed)
    places = np.zeros(len(truth), int)
    for step in Levenshtein.opcodes(truth, "".join(letter for letter, _ in found)):
        own = np.arange(step.dest_start, step.dest_start + step.src_end - step.src_start)
        places[step.src_start : step.src_end] = own.clip(max=max(0, step.dest_end - 1))
    ends = accumulate(len("".join(line.words)) for line in lines[:-1])
    return [
        found[places[end - 1]][1][:1] == line.ending for line, end in zip(lines, ends, strict=False)
    ]


def rows(folder: Path, seed: int = 0) -> Iterator[tuple[str, ...]]:
    engine = held_out_engine(folder)
    prose = read_text(SHARED / "text" / f"{HELD_OUT}.txt.xz").splitlines()
    prose = [each for each in prose if _PROSE.fullmatch(each) and max(map(len, each.split())) < 28]
    Random(seed).shuffle(prose)
    yield "Setting", "Line ends", "Within a word", "Right", "Worst page"
    for number, printer in enumerate(PRINTERS):
        font = ImageFont.truetype(SHARED / "fonts" / "tamil" / FACES[number % len(FACES)], SIZE)
        lines: list[SetLine] = []
        while len(lines) < ROWS * PAGES:
            lines += set_paragraph(prose.pop(), printer, font)
        del lines[ROWS * PAGES :]
        starts = range(0, len(lines), ROWS)
        pages = [engine.read(draw(lines[n : n + ROWS], printer, font)).pages[0] for n in starts]
        engine.write(pages, file := io.BytesIO(), "txt-flowed")
        right = judge(lines, file.getvalue().decode())
        broken = sum(not line.ending for line in lines[:-1])
        shares = np.mean(right), min(np.mean(right[n : n + ROWS]) for n in starts)
        yield printer.name, str(len(right)), str(broken), *(f"{share:.1%}" for share in shares)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        for row in rows(Path(sys.argv[1] if sys.argv[1:] else scratch)):
            print(f"| {' | '.join(row)} |")
