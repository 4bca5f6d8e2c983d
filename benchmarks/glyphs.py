"""The glyph engines, as published and extended, beside their papers and the line networks."""

import string
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np

import accuracy
import devanagari
from specimens import Specimen, set_letter, share_right, specimens
from vaasi.plugin import TrainingData
from vaasi.training.glyph_data import open_fonts
from vaasi_models.typefaces import system_fonts
from vaasi_plugins.glyph_engines import RECOGNIZERS, alphabets
from vaasi_plugins.glyph_engines.classifiers import classifier_type, subspace
from vaasi_plugins.glyph_engines.classifiers.published import subspace as published_subspace
from vaasi_plugins.glyph_engines.classifiers.published.routing_tests import Character
from vaasi_plugins.glyph_engines.classifiers.routing_tests import Route
from vaasi_plugins.glyph_engines.features.feature_set import FeatureSet
from vaasi_plugins.glyph_engines.model import GlyphModel
from vaasi_plugins.glyph_engines.samples import Samples
from vaasi_plugins.glyph_engines.training import trainer
from yardstick import SHARED

Row = tuple[str, ...]

METHODS = {"published": "As published", "extended": "Extended"}

SIGNS = "", *"ாிீுூெேைொோௌ்"
TAMIL = *alphabets.TAMIL_VOWELS, "ஃ", *(c + s for c in alphabets.TAMIL_CONSONANTS for s in SIGNS)
HINDI_CONSONANTS = "कखगघचछजझटठडढणतथदधनपफबभमयरलवशषसह"
HINDI = *"अआइईउऊएऐओऔ", *(c + s for c in HINDI_CONSONANTS for s in ("", *"ािीुूेैोौं"))
NUMERALS = string.digits + alphabets.TAMIL_NUMERALS[:10]
SUMS = string.digits + alphabets.OPERATORS
BILINGUAL = *TAMIL, *string.ascii_letters, *string.digits
TRILINGUAL = *HINDI[::3], *string.ascii_letters * 2
CASELESS = "cosuvwxz"  # the routing paper accepts either case of these
ALIKE = {"routed": str.maketrans(CASELESS.upper(), CASELESS)}

FIVE = "Noto-Serif-Tamil", "Noto-Sans-Tamil", "Lohit-Tamil", "Catamaran", "TAU-Barathi"
WITH_LATIN = "Tiro-Tamil", "FreeSerif", "Mukta-Malar", "Noto-Serif-Tamil", "Arima-Madurai"
WITH_NUMERALS = FIVE[:3]
SERIF = "LiberationSerif-Regular.ttf", "NotoSerifDevanagari-Regular.ttf"
SANS = "LiberationSans-Regular.ttf", "NotoSansDevanagari-Regular.ttf"
# No shipped glyph model has a font of these families. The line networks know some of them.
UNSEEN_TAMIL = "TAU-Kambar", "Uni-Ila-Sundaram-04", "Pavanam", "Hind-Madurai"
UNSEEN_LATIN = "Caladea-Regular.ttf", "PTS55F.ttf", "CharisSIL-Regular.ttf"
UNSEEN_HINDI = "kalimati.ttf", "Sarai.ttf"


def font_files(names: Sequence[str]) -> tuple[Path, ...]:
    tamil = SHARED / "fonts" / "tamil"
    return tuple(
        system_fonts(name)[0] if name.endswith(("ttf", "otf")) else tamil / f"{name}.ttf"
        for name in names
    )


@dataclass(frozen=True)
class Trial:
    """Some glyphs in some fonts, for one engine to read."""

    engine: str
    title: str
    glyphs: Sequence[str]
    fonts: Sequence[str]
    paper: str = ""
    rounds: int = 1
    dpi: int = 300

    @cached_property
    def lines(self) -> dict[str, list[Specimen]]:
        """The lines in each font. For `routed`, a line has a Latin font and a Hindi one."""
        together, files = 2 if self.engine == "routed" else 1, font_files(self.fonts)
        groups = (files[i : i + together] for i in range(0, len(files), together))
        return {
            " with ".join(font.stem for font in fonts): list(
                specimens(self.glyphs, fonts, self.rounds, self.dpi)
            )
            for fonts in groups
        }

    @property
    def counts(self) -> list[int]:
        return [sum(len(line.words) for line in lines) for lines in self.lines.values()]

    @property
    def heading(self) -> Row:
        return f"`{self.engine}`", self.title, str(len(self.fonts)), f"{sum(self.counts):,}"

    def read(self, **options: object) -> tuple[float, dict[str, float]]:
        """Return the share that is right in all, and in each font."""
        alike = ALIKE.get(self.engine, {})
        shares = {font: share_right(lines, alike, **options) for font, lines in self.lines.items()}
        return float(np.average(list(shares.values()), weights=self.counts)), shares


HEADING = "Engine", "Test", "Fonts", "Glyphs"
TRAINED = (
    *(Trial(name, "247 letters", TAMIL, FIVE[:1], "100%", 2) for name in ("svm", "mlp", "rules")),
    Trial("svm", "247 letters", TAMIL, FIVE, "100%"),
    Trial("mlp", "247 letters", TAMIL, FIVE, "50%"),
    Trial("rules", "247 letters", TAMIL, FIVE, "80%"),
    Trial("subspace", "Tamil, Roman and digits", BILINGUAL, WITH_LATIN, "96.7%"),
    Trial("som", "20 numerals at 100 dpi", NUMERALS, WITH_NUMERALS, "all but ௬ ௯", 10, 100),
    Trial("som", "௬ and ௯ at 100 dpi", "௬௯", WITH_NUMERALS, "not read", 40, 100),
    Trial("runs", "digits and + − × /", SUMS, ["GilliusADF-BoldCond.otf"], "no figure", 60),
    Trial("routed", "English and Hindi, serif", TRILINGUAL, SERIF, "88.5%", 2),
    Trial("routed", "English and Hindi, sans-serif", TRILINGUAL, SANS, "88.5%", 2),
)
UNSEEN = (
    *(Trial(name, "247 letters", TAMIL, UNSEEN_TAMIL) for name in ("svm", "mlp", "rules")),
    Trial("subspace", "Tamil, Roman and digits", BILINGUAL, (*UNSEEN_TAMIL, *UNSEEN_LATIN)),
    Trial(
        "som",
        "20 numerals at 100 dpi",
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
        (UNSEEN_LATIN[0], UNSEEN_HINDI[0], UNSEEN_LATIN[1], UNSEEN_HINDI[1]),
    ),
)
REAL = {
    **dict.fromkeys(["svm", "mlp", "rules"], accuracy.SETS[:2]),
    "subspace": (accuracy.SETS[0], accuracy.SETS[2]),
    "routed": (accuracy.SETS[2], *devanagari.SETS[:1]),
}


@lru_cache(2)
def _samples(
    alphabet: alphabets.Alphabet, fonts: Sequence[str], per_label: int, seed: int = 0
) -> tuple[trainer.Variants, Samples]:
    data = TrainingData(fonts=open_fonts(font_files(fonts)))
    variants = trainer.gather_variants("", alphabet, data)
    return variants, trainer.augment_samples(variants, alphabet, per_label, seed)


def _training_set(
    engine: str, method: str, fonts: Sequence[str]
) -> tuple[trainer.Variants, Samples]:
    published = method == "published"
    per_label = classifier_type(engine, published).SAMPLES
    return _samples(alphabets.alphabet_of(engine, published), tuple(fonts), per_label)


@cache
def _model(engine: str, method: str, fonts: tuple[str, ...]) -> GlyphModel:
    """Train as `vaasi train` does, but draw samples once for the models that can share them."""
    settings = trainer.complete_settings(engine, {"method": method})
    return trainer.fit_model(engine, settings, *_training_set(engine, method, fonts), 0)


def _both_methods(trial: Trial, fonts: Sequence[str]) -> Iterator[str]:
    """Train on some fonts by each method, and read a trial's lines."""
    with TemporaryDirectory() as folder:
        for method in METHODS:
            _model(trial.engine, method, tuple(fonts)).save(path := Path(folder, f"{method}.npz"))
            yield f"{trial.read(models=[path])[0]:.1%}"


@contextmanager
def _features_cached() -> Iterator[None]:
    """Measure a set of glyphs once, however many classifiers are fitted to it."""
    extract, skeletons = cache(FeatureSet.extract), cache(subspace.skeletons)
    with ExitStack() as stack:
        stack.enter_context(
            patch.object(FeatureSet, "extract", lambda self, crops: extract(self, tuple(crops)))
        )
        for module in (subspace, published_subspace):
            stack.enter_context(
                patch.object(module, "skeletons", lambda crops, side: skeletons(tuple(crops), side))
            )
        yield


def trained_rows() -> Iterator[Row]:
    yield *HEADING, "Paper", *METHODS.values()
    with _features_cached():
        for trial in TRAINED:
            yield *trial.heading, trial.paper, *_both_methods(trial, trial.fonts)


def unseen_rows() -> Iterator[Row]:
    """Each engine's last models of the first table, and its shipped one."""
    yield *HEADING, *METHODS.values(), "Shipped", "Its worst font"
    learnt = {trial.engine: trial.fonts for trial in TRAINED}
    for trial in UNSEEN:
        shipped, by_font = trial.read(engine=trial.engine)
        worst = min(by_font, key=by_font.__getitem__)
        shares = *_both_methods(trial, learnt[trial.engine]), f"{shipped:.1%}"
        yield *trial.heading, *shares, f"{worst}, {by_font[worst]:.0%}"


def _is_right(engine: str, taught: Samples, tested: Samples, **settings: str) -> np.ndarray:
    """Fit a classifier alone, and give it glyphs that are already segmented."""
    kind = classifier_type(engine, settings["method"] == "published")
    classifier = kind(kind.fit(taught, settings, 0), taught.labels, settings)
    return classifier.classify(tested.crops).argmax(axis=1) == tested.classes


def kernel_rows() -> Iterator[Row]:
    alphabet, kind = alphabets.ALPHABETS["svm"], classifier_type("svm")
    variants = trainer.gather_variants(
        "svm", alphabet, TrainingData(fonts=open_fonts(font_files(FIVE)))
    )
    letters = {each: variants[each] for each in alphabets.TAMIL_CONSONANTS}
    taught, tested = (
        trainer.augment_samples(letters, alphabet, kind.SAMPLES, seed) for seed in (0, 1)
    )
    size = f"{len(letters)} consonants, {len(FIVE)} fonts, {len(tested.crops):,} glyphs"
    yield f"`svm`: {size}", *kind.SETTINGS["kernel"]
    with _features_cached():
        for method, machine in product(METHODS, kind.SETTINGS["type"]):
            results = (
                _is_right("svm", taught, tested, method=method, type=machine, kernel=kernel)
                for kernel in kind.SETTINGS["kernel"]
            )
            yield f"{METHODS[method]}, type={machine}", *(f"{each.mean():.1%}" for each in results)


PAPER_TOTALS = {
    "moments": (94, 93.64, 95, 94.5),
    "dct": (95, 96.29, 96.73, 96.8),
    "haar": (94, 94.33, 95, 93.79),
}


def subspace_rows() -> Iterator[Row]:
    """As in the paper, every method is given the same glyphs, already segmented."""
    variants, taught = _training_set("subspace", "extended", WITH_LATIN)
    alphabet = alphabets.ALPHABETS["subspace"]
    tested = trainer.augment_samples(variants, alphabet, 1, seed=1)
    tested = tested.where(np.arange(len(tested.crops)) % 5 == 0)
    groups = subspace.groups_of(tested.crops)
    members = [groups == group for group in range(len(subspace.GROUPS))]
    names = (f"S{number}" for number in range(1, len(members) + 1))
    yield "Features", "Transform", "Paper", *METHODS.values(), *names
    sizes = (f"{each:,}" for each in (len(groups), len(groups), *map(np.sum, members)))
    yield f"Glyphs, in {len(WITH_LATIN)} fonts", "", "6,000", *sizes
    with _features_cached():
        for features, totals in PAPER_TOTALS.items():
            transforms = "none", "pca", "fisher", "divergence"
            for transform, paper in zip(transforms, totals, strict=True):
                settings = {"features": features, "transform": transform}
                published, extended = (
                    100 * _is_right("subspace", taught, tested, method=method, **settings)
                    for method in METHODS
                )
                results = published, extended, *(published[each] for each in members)
                yield features, transform, f"{paper:.1f}", *(f"{r.mean():.1f}" for r in results)


ROUTING_FONTS = {
    "Sans-serif, used to set the thresholds": (SANS[0], "DejaVuSans.ttf", "Carlito-Regular.ttf"),
    "Sans-serif, others": ("PTS55F.ttf", "OpenSans-Regular.ttf", "Roboto-Regular.ttf"),
    "Serif, used to set the thresholds": SERIF[:1],
    "Serif, others": ("Caladea-Regular.ttf", "CharisSIL-Regular.ttf", "texgyreschola-regular.otf"),
}
HINDI_ROUTING_FONTS = {
    "Hindi, used to set the thresholds": (SANS[1], SERIF[1], "Lohit-Devanagari.ttf"),
    "Hindi, others": (*UNSEEN_HINDI, "Gargi.ttf"),
}


def routing_rows() -> Iterator[Row]:
    yield "Faces", "Fonts", "Letters", "Glyphs", "Sent the right way"
    small = [letter for letter in string.ascii_lowercase if letter not in CASELESS]
    english = {Route.CAPITAL: [letter.upper() for letter in small], Route.SMALL: small}
    for (title, fonts), (route, letters) in (
        *product(ROUTING_FONTS.items(), english.items()),
        *product(HINDI_ROUTING_FONTS.items(), [(Route.HINDI, HINDI_CONSONANTS)]),
    ):
        faces = open_fonts(font_files(fonts))
        images = [set_letter(face, letter) for face, letter in product(faces, letters)]
        share = np.mean([Character(image).route()[0] is route for image in images])
        yield title, str(len(fonts)), route.value, str(len(images)), f"{share:.0%}"


def line_network_rows() -> Iterator[Row]:
    """The same images as the engines read. Nothing is trained."""
    yield "Test", "Families", "Fonts", "Glyphs", "Line networks"
    for families, trials in (("of training", TRAINED), ("unseen", UNSEEN)):
        for trial in trials:
            if trial.engine not in ("mlp", "rules"):  # they have the images of svm
                languages = RECOGNIZERS[trial.engine].languages
                plugins = [devanagari.PLUGIN] * ("hin" in languages)
                share = trial.read(languages=languages, plugins=plugins)[0]
                yield trial.title, families, *trial.heading[2:], f"{share:.1%}"


def scan_rows() -> Iterator[Row]:
    yield "Shipped model", "Set", "Images", "Error rate"
    for engine, sets in REAL.items():
        for scans in sets:
            rate = accuracy.error_rate(scans, f"--engine {engine}")
            yield f"`{engine}`", f"scans/{scans.name}", str(len(scans.images)), f"{rate:.1f}%"


TABLES = trained_rows, unseen_rows, kernel_rows, subspace_rows, routing_rows
