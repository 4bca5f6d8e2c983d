"""Training one engine's model from a lesson."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from importlib.util import find_spec

import numpy as np

from vaasi import InputError, UsageError
from vaasi.plugin import Lesson
from vaasi_plugins.glyph_engines.alphabets import ALPHABETS, Alphabet
from vaasi_plugins.glyph_engines.arrays import prefixed
from vaasi_plugins.glyph_engines.classifiers import Samples, method_named
from vaasi_plugins.glyph_engines.crops import Cut
from vaasi_plugins.glyph_engines.model import Model, pack_specimens
from vaasi_plugins.glyph_engines.segmentation.templates import learn_templates
from vaasi_plugins.glyph_engines.training.augment import LARGEST, worn
from vaasi_plugins.glyph_engines.training.font_glyphs import symbols_of
from vaasi_plugins.glyph_engines.training.image_glyphs import pictured_symbols

MIN_PER_VARIANT = 14  # samples; with many fonts, a label gets more than its usual number
MAX_PICTURED_VARIANTS = 8  # further images of a label share these
SHOWN = 20

Variants = Mapping[str, Sequence[Sequence[Cut]]]  # for each label, its clean glyphs by font


def train_model(engine: str, lesson: Lesson) -> Model:
    if find_spec("sklearn") is None:
        raise UsageError(
            "training needs scikit-learn; in vaasi's source folder, run: pip install '.[glyphs]'"
        )
    method = method_named(engine)
    settings = _settings(engine, method.SETTINGS, lesson.settings)
    variants = gather_variants(engine, lesson)
    samples = draw_samples(variants, ALPHABETS[engine], method.SAMPLES, lesson.seed)
    lesson.report(f"learning {len(samples.labels)} glyphs from {len(samples.cuts)} worn samples")
    arrays = prefixed("classifier", method.learn(samples, settings, lesson.seed))
    arrays |= prefixed("templates", learn_templates(samples))
    arrays |= prefixed(
        "specimens", pack_specimens([variants[each][0][0] for each in samples.labels])
    )
    return Model(engine, samples.labels, settings, arrays)


def _settings(
    engine: str, choices: Mapping[str, Sequence[str]], given: Mapping[str, str]
) -> dict[str, str]:
    for name, value in given.items():
        if name not in choices:
            raise UsageError(
                f"engine {engine!r} has no setting {name!r}; it has: {', '.join(choices) or 'none'}"
            )
        if value not in choices[name]:
            raise UsageError(f"{name} must be one of {', '.join(choices[name])}, not {value!r}")
    return {name: given.get(name, values[0]) for name, values in choices.items()}


def gather_variants(engine: str, lesson: Lesson) -> Variants:
    alphabet = ALPHABETS[engine]
    variants: dict[str, list[list[Cut]]] = defaultdict(list)
    for font in lesson.fonts:
        if not (symbols := symbols_of(font, alphabet)):
            lesson.report(f"{font.name} has none of the letters of engine {engine!r}: left out")
        for label, glyph in symbols:
            variants[label].append([glyph])
    if lesson.glyphs:
        pictured = defaultdict(list)
        for label, glyph in pictured_symbols(engine, alphabet, lesson.glyphs):
            pictured[label].append(glyph)
        for label, glyphs in pictured.items():
            variants[label] += [
                glyphs[i::MAX_PICTURED_VARIANTS]
                for i in range(min(len(glyphs), MAX_PICTURED_VARIANTS))
            ]
    if len(variants) < 2:
        source = lesson.fonts[0].name if lesson.fonts else "the glyph images"
        raise InputError(f"{source}: engine {engine!r} finds fewer than two glyphs to tell apart")
    wanted = alphabet.characters + "க" * alphabet.tamil + "क" * alphabet.hindi
    names = {"க": "Tamil letters", "क": "Hindi"}
    if lesson.fonts and (missing := [names.get(c, c) for c in wanted if c not in variants]):
        shown = " ".join(missing[-SHOWN:]) + " and more" * (len(missing) > SHOWN)
        lesson.report(f"no font has {shown}, so the model will not read these")
    return variants


def draw_samples(variants: Variants, alphabet: Alphabet, per_label: int, seed: int) -> Samples:
    rng, labels = np.random.default_rng(seed), sorted(variants)
    cuts, classes, numbers = [], [], []
    flat = [(index, glyphs) for index, label in enumerate(labels) for glyphs in variants[label]]
    for number, (index, glyphs) in enumerate(flat):
        count = max(MIN_PER_VARIANT, per_label // len(variants[labels[index]]))
        sizes = np.geomspace(alphabet.smallest, LARGEST, count).tolist()
        cuts += [worn(glyphs[int(rng.integers(len(glyphs)))], size, rng) for size in sizes]
        classes += [index] * count
        numbers += [number] * count
    return Samples(cuts, np.array(classes), np.array(numbers), labels)
