"""The glyph engines beside their papers and the line networks."""

import string
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import accuracy
import devanagari
from specimens import Specimen, share_right, specimens
from vaasi.plugin import Lesson
from vaasi.training.glyph_data import open_fonts
from vaasi_models.typefaces import system_fonts
from vaasi_plugins.glyph_engines import RECOGNIZERS, alphabets
from vaasi_plugins.glyph_engines.classifiers import subspace
from vaasi_plugins.glyph_engines.classifiers.routing_tests import Route, route_by_strokes
from vaasi_plugins.glyph_engines.classifiers.svm import Svm
from vaasi_plugins.glyph_engines.training.trainer import augment_samples, gather_variants
from yardstick import SHARED

Row = tuple[str, ...]

SIGNS = "", *"ாிீுூெேைொோௌ்"
TAMIL = *alphabets.TAMIL_VOWELS, "ஃ", *(c + s for c in alphabets.TAMIL_CONSONANTS for s in SIGNS)
HINDI = *"अआइईउऊएऐओऔ", *(c + s for c in "कखगघचछजझटठडढणतथदधनपफबभमयरलवशषसह" for s in ("", *"ािीुूेैोौं"))
NUMERALS = string.digits + alphabets.TAMIL_NUMERALS
SUMS = string.digits + alphabets.OPERATORS
BILINGUAL = *TAMIL, *string.ascii_letters, *string.digits
TRILINGUAL = *HINDI[::3], *string.ascii_letters * 2

FIVE = "Noto-Serif-Tamil", "Noto-Sans-Tamil", "Lohit-Tamil", "Catamaran", "TAU-Barathi"
WITH_LATIN = "Tiro-Tamil", "FreeSerif", "Mukta-Malar", "Noto-Serif-Tamil", "Arima-Madurai"
WITH_NUMERALS = "Noto-Serif-Tamil", "Noto-Sans-Tamil", "Lohit-Tamil"
# No shipped glyph model has a font of these families. The line networks know some of them.
UNSEEN_TAMIL = "TAU-Kambar", "Uni-Ila-Sundaram-04", "Pavanam", "Hind-Madurai"
UNSEEN_LATIN = "Caladea-Regular.ttf", "Lato-Regular.ttf", "CharisSIL-Regular.ttf"


@dataclass(frozen=True)
class Trial:
    engine: str
    title: str
    glyphs: Sequence[str]
    fonts: Sequence[str]
    paper: str = ""
    reach: str = ""
    rounds: int = 2
    dpi: int = 300

    @property
    def files(self) -> list[Path]:
        tamil = SHARED / "fonts" / "tamil"
        return [
            system_fonts(name)[0] if name.endswith(("ttf", "otf")) else tamil / f"{name}.ttf"
            for name in self.fonts
        ]

    @property
    def lines(self) -> list[Specimen]:
        together = 2 if self.engine == "routed" else 1  # a Latin font and a Hindi one in each line
        groups = (self.files[i : i + together] for i in range(0, len(self.fonts), together))
        return [
            line
            for fonts in groups
            for line in specimens(self.glyphs, fonts, self.rounds, self.dpi)
        ]

    def train(self, path: Path, **settings: str) -> Path:
        RECOGNIZERS[self.engine].train(
            Lesson(fonts=open_fonts(self.files), settings=settings), path
        )
        return path

    def by_line_networks(self, lines: Sequence[Specimen]) -> float:
        languages = RECOGNIZERS[self.engine].languages
        return share_right(
            lines, languages=languages, plugins=[devanagari.PLUGIN] * ("hin" in languages)
        )


TRAINED = (
    *(
        Trial(name, "247 letters, one font", TAMIL, FIVE[:1], "100%", "99%", 4)
        for name in ("svm", "mlp", "rules")
    ),
    Trial("svm", "247 letters, five fonts", TAMIL, FIVE, "100%", "98%"),
    Trial("mlp", "247 letters, five fonts", TAMIL, FIVE, "50%"),
    Trial("rules", "247 letters, five fonts", TAMIL, FIVE, "80%"),
    Trial(
        "subspace", "Tamil, Roman and digits, five fonts", BILINGUAL, WITH_LATIN, "96.8%", "96.8%"
    ),
    Trial(
        "som",
        "23 numerals at 100 dpi, three fonts",
        NUMERALS,
        WITH_NUMERALS,
        "no figure",
        "99%",
        20,
        100,
    ),
    Trial(
        "runs",
        "digits and + − × /, one font",
        SUMS,
        ["GilliusADF-BoldCond.otf"],
        "no figure",
        "99%",
        60,
    ),
    Trial(
        "routed",
        "English and Hindi, a font of each",
        TRILINGUAL,
        ["LiberationSerif-Regular.ttf", "NotoSerifDevanagari-Regular.ttf"],
        "88.5%",
        "88.5%",
        4,
    ),
)
UNSEEN = (
    *(
        Trial(name, "247 letters", TAMIL, UNSEEN_TAMIL, rounds=1)
        for name in ("svm", "mlp", "rules")
    ),
    Trial(
        "subspace",
        "Tamil, Roman and digits",
        BILINGUAL,
        (*UNSEEN_TAMIL, *UNSEEN_LATIN),
        rounds=1,
    ),
    Trial(
        "som",
        "numerals at 100 dpi",
        NUMERALS,
        ("Anek-Tamil", "Hind-Madurai", *UNSEEN_LATIN),
        rounds=8,
        dpi=100,
    ),
    Trial("runs", "digits and + − × /", SUMS, UNSEEN_LATIN, rounds=10),
    Trial(
        "routed",
        "English and Hindi",
        TRILINGUAL,
        (UNSEEN_LATIN[0], "kalimati.ttf", UNSEEN_LATIN[1], "Sarai.ttf"),
        rounds=1,
    ),
)
REAL = {
    **dict.fromkeys(["svm", "mlp", "rules"], accuracy.SETS[:2]),
    "subspace": (accuracy.SETS[0], accuracy.SETS[2]),
    "routed": (accuracy.SETS[2], *devanagari.SETS[:1]),
}


def trained_rows() -> Iterator[Row]:
    yield "Engine", "Glyphs", "Paper", "Aim", "Measured", "Line networks", "Training"
    with TemporaryDirectory() as folder:
        for trial in TRAINED:
            started = time.process_time()
            model = trial.train(Path(folder, "model.npz"))
            seconds, lines = time.process_time() - started, trial.lines
            shares = share_right(lines, models=[model]), trial.by_line_networks(lines)
            yield (
                f"`{trial.engine}`",
                trial.title,
                trial.paper,
                trial.reach,
                *(f"{s:.1%}" for s in shares),
                f"{seconds:.0f} s",
            )
            if trial.engine == "som":
                hard = Trial("som", "", "௬௯௰௱௲", trial.fonts, rounds=40, dpi=100).lines
                shares = share_right(hard, models=[model]), trial.by_line_networks(hard)
                yield (
                    "`som`",
                    "௬ ௯ ௰ ௱ ௲ alone",
                    "not read",
                    "99%",
                    *(f"{s:.1%}" for s in shares),
                    "",
                )


def unseen_rows() -> Iterator[Row]:
    yield (
        "Shipped model",
        "Unseen families",
        "Glyphs right",
        "Line networks",
        "Real scans, error rate",
    )
    for trial in UNSEEN:
        lines = trial.lines
        shares = share_right(lines, engine=trial.engine), trial.by_line_networks(lines)
        real = (
            f"{scans.name} {accuracy.error_rate(scans, f'--engine {trial.engine}'):.1f}%"
            for scans in REAL.get(trial.engine, ())
        )
        yield (
            f"`{trial.engine}`",
            trial.title,
            *(f"{s:.1%}" for s in shares),
            ", ".join(real) or "no set",
        )


def kernel_rows() -> Iterator[Row]:
    yield "`svm`, five fonts", *Svm.SETTINGS["kernel"]
    trial = Trial("svm", "", TAMIL, FIVE, rounds=1)
    lines = trial.lines
    with TemporaryDirectory() as folder:
        for kind in Svm.SETTINGS["type"]:
            models = (
                trial.train(Path(folder, "model.npz"), type=kind, kernel=each)
                for each in Svm.SETTINGS["kernel"]
            )
            yield f"type={kind}", *(f"{share_right(lines, models=[model]):.1%}" for model in models)


PAPER_TOTALS = {
    "moments": (94, 93.64, 95, 94.5),
    "dct": (95, 96.29, 96.73, 96.8),
    "haar": (94, 94.33, 95, 93.79),
}


def subspace_rows() -> Iterator[Row]:
    """As in the paper, every method is given the same glyphs, already cut out."""
    yield (
        "Features",
        "Transform",
        *(f"S{n + 1}" for n in range(len(subspace.GROUPS))),
        "All",
        "Paper",
    )
    trial = next(trial for trial in TRAINED if trial.engine == "subspace")
    variants = gather_variants("subspace", Lesson(fonts=open_fonts(trial.files)))
    alphabet = alphabets.ALPHABETS["subspace"]
    taught = augment_samples(variants, alphabet, subspace.Subspace.SAMPLES, seed=0)
    tested = augment_samples(variants, alphabet, 1, seed=1)
    groups = subspace.groups_of(tested.crops)
    for features, totals in PAPER_TOTALS.items():
        for transform, paper in zip(("none", "pca", "fisher", "divergence"), totals, strict=True):
            settings = {"features": features, "transform": transform}
            method = subspace.Subspace(
                subspace.Subspace.fit(taught, settings, 0), taught.labels, settings
            )
            right = method.classify(tested.crops).argmax(axis=1) == tested.classes
            shares = (
                *(right[groups == group].mean() for group in range(len(subspace.GROUPS))),
                right.mean(),
            )
            yield features, transform, *(f"{100 * share:.1f}" for share in shares), f"{paper:.1f}"


def routing_rows() -> Iterator[Row]:
    yield "Letters", "Sent the right way by the paper's rules alone"
    trial = TRAINED[-1]
    faces = open_fonts(trial.files)
    # The paper lets either route have the letters whose two cases look alike.
    for route, letters in (
        (Route.CAPITAL, string.ascii_uppercase),
        (Route.SMALL, string.ascii_lowercase),
        (Route.HINDI, alphabets.HINDI_CONSONANTS),
    ):
        letters = [letter for letter in letters if letter not in "COSUVWXZcosuvwxz"]
        drawn = [
            each[0].coverage
            for face, letter in product(faces, letters)
            if (each := face.draw(letter))
        ]
        yield route.value, f"{np.mean([route_by_strokes(each)[0] is route for each in drawn]):.0%}"


TABLES = trained_rows, kernel_rows, subspace_rows, routing_rows, unseen_rows
