"""The Devanagari plugin, loaded from the checkout."""

import re
from pathlib import Path
from random import Random

import vaasi
from accuracy import ScanSet
from drawing import draw_page
from vaasi.training.corpus import Corpus
from vaasi.training.fonts import Face, Run
from yardstick import SHARED

PLUGIN = Path(__file__).parents[1] / "plugins/vaasi-devanagari/vaasi_devanagari/__init__.py"
SETS = (
    ScanSet("devanagari-pages", "page", "cer", ("hin",)),
    ScanSet("hindi-rendered", "page", "cer", ("hin",)),
)
SYSTEM = Path("/usr/share/fonts/truetype")
# For each script: its text, the form of a word, a letter of x-height, and some fonts.
SCRIPTS = {
    "Taml": (
        "ta_news_ntrex",
        "[\u0b80-\u0bff]{1,12}",
        "ப",
        [
            SHARED / "fonts/tamil" / name
            for name in ("Pavanam.ttf", "Noto-Serif-Tamil.ttf", "Lohit-Tamil.ttf")
        ],
    ),
    "Latn": (
        "en_news_ntrex",
        "[A-Za-z]{1,12}",
        "x",
        [
            SHARED / "fonts/tamil" / name
            for name in ("FreeSerif.ttf", "Mukta-Malar.ttf", "Tiro-Tamil.ttf")
        ],
    ),
    "Deva": (
        "hi_news_ntrex",
        "[\u0900-\u0963]{1,12}",
        "प",
        [
            SYSTEM / "Sarai/Sarai.ttf",
            SYSTEM / "lohit-devanagari/Lohit-Devanagari.ttf",
            SYSTEM / "Nakula/nakula.ttf",
        ],
    ),
}
LINES_PER_PAGE = 20


def share_in_right_script(pages: int) -> tuple[float, int]:
    """Draw pages whose lines change script every one to three words, and read them."""
    engine, rng = vaasi.Engine(plugins=[PLUGIN]), Random(0)
    texts = {
        script: Corpus({SHARED / "text" / f"{name}.txt.xz": 1}, re.compile(word).fullmatch)
        for script, (name, word, _, _) in SCRIPTS.items()
    }
    right = total = 0
    for number in range(pages):
        faces = {
            script: Face(fonts[number % len(fonts)], script, probe)
            for script, (_, _, probe, fonts) in SCRIPTS.items()
        }
        lines = [
            [
                Run(word, faces[script])
                for script in rng.sample(list(SCRIPTS), 3)
                for word in texts[script].phrase(rng, 30)[: rng.randint(1, 3)]
            ]
            for _ in range(LINES_PER_PAGE)
        ]
        image, middles = draw_page(lines)
        read = [(word.box, word.script) for word in engine.read(image).pages[0].words]
        for run, (x, y) in zip((run for line in lines for run in line), middles, strict=True):
            found = [
                script
                for box, script in read
                if box.left <= x <= box.right and box.top <= y <= box.bottom
            ]
            right, total = right + (found == [run.face.family]), total + 1
    return right / total, total
