"""Measure the tutorial's plugin in fonts that it never saw: `python benchmarks/malayalam.py DIR`.

DIR is the plugin's project. The words are those of GTK's Malayalam messages, from Debian's
libgtk-3-common, and most of their chillus are typed with a joiner.
"""

import gettext
import re
import sys
from pathlib import Path
from random import Random

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein

import vaasi
from drawing import draw_page
from vaasi.plugin import Script
from vaasi.training.fonts import Face, Run
from vaasi_models.typefaces import system_fonts

FONTS = "NotoSansMalayalam-Regular.ttf", "NotoSerifMalayalam-Regular.ttf", "FreeSerif.ttf"
MESSAGES = Path("/usr/share/locale/ml/LC_MESSAGES/gtk30.mo")
WORD = re.compile("[\u0d00-\u0d7f\u200c\u200d]{2,16}")
CHILLUS = "ൺൻർൽൾൿ"
PAGES, LINES, WORDS = 3, 20, 4
BLUR, NOISE = 0.8, 8  # pixels, and grey levels


def main(project: Path) -> None:
    package = project / "vaasi_malayalam"
    normalize = Script(package / "script.toml").normalize
    engine = vaasi.Engine(plugins=[package / "__init__.py"], numerals="keep", jobs=1)
    with MESSAGES.open("rb") as file:
        messages = vars(gettext.GNUTranslations(file))["_catalog"].values()
    vocabulary = sorted(set(filter(WORD.fullmatch, " ".join(messages).split())))
    print("| Font | Words | CER | Worst page | Chillus | Read rightly |\n" + "|---" * 6 + "|")
    for font in FONTS:
        face, rng = Face(system_fonts(font)[0], font, "ന"), Random(font)
        edits, lengths, chillus = [], [], []
        for number in range(PAGES):
            lines = [rng.sample(vocabulary, WORDS) for _ in range(LINES)]
            clean, _ = draw_page([[Run(word, face) for word in line] for line in lines])
            noise = np.random.default_rng(number).normal(0, NOISE, clean.shape)
            scan = (cv2.GaussianBlur(clean, (0, 0), BLUR) + noise).clip(0, 255).astype(np.uint8)
            truth = normalize(" ".join(word for line in lines for word in line))
            changes = Levenshtein.editops(truth, " ".join(engine.read(scan).text.split()))
            lost = {change.src_pos for change in changes if change.tag != "insert"}
            chillus += [place not in lost for place, char in enumerate(truth) if char in CHILLUS]
            edits.append(len(changes))
            lengths.append(len(truth))
        rates = sum(edits) / sum(lengths), max(np.divide(edits, lengths))
        cells = Path(font).stem, PAGES * LINES * WORDS, *(f"{rate:.1%}" for rate in rates)
        print(f"| {cells[0]}", *cells[1:], len(chillus), f"{np.mean(chillus):.1%} |", sep=" | ")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
