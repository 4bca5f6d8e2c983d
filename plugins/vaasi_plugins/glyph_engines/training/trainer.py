"""Train one engine's model: gather clean glyphs, augment them, and fit the classifier."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from importlib.util import find_spec

import numpy as np

from vaasi import InputError, UsageError
from vaasi.plugin import Lesson
from vaasi_plugins.glyph_engines.alphabets import ALPHABETS, Alphabet
from vaasi_plugins.glyph_engines.arrays import prefixed
from vaasi_plugins.glyph_engines.classifiers import classifier_type
from vaasi_plugins.glyph_engines.crops import GlyphCrop
from vaasi_plugins.glyph_engines.model import GlyphModel, pack_specimens
from vaasi_plugins.glyph_engines.samples import Samples
from vaasi_plugins.glyph_engines.segmentation.templates import fit_templates
from vaasi_plugins.glyph_engines.training.augment import LARGEST, degrade
from vaasi_plugins.glyph_engines.training.font_glyphs import font_glyphs
from vaasi_plugins.glyph_engines.training.image_glyphs import image_glyphs

MIN_PER_VARIANT = 14  # samples; with many fonts, a label gets more than its usual number
MAX_IMAGE_VARIANTS = 8  # further images of a label share these
SHOWN = 20

Variants = Mapping[str, Sequence[Sequence[GlyphCrop]]]  # for each label, its clean glyphs by font


def train_model(engine: str, lesson: Lesson) -> GlyphModel:
    if find_spec("sklearn") is None:
        raise UsageError(
            "training needs scikit-learn; in vaasi's source folder, run: pip install '.[glyphs]'"
        )
    method = classifier_type(engine)
    settings = _settings(engine, method.SETTINGS, lesson.settings)
    variants = gather_variants(engine, lesson)
    samples = augment_samples(variants, ALPHABETS[engine], method.SAMPLES, lesson.seed)
    lesson.report(f"learning {len(samples.labels)} glyphs from {len(samples.crops)} worn samples")
    arrays = prefixed("classifier", method.fit(samples, settings, lesson.seed))
    arrays |= prefixed("templates", fit_templates(samples))
    arrays |= prefixed(
        "specimens", pack_specimens([variants[each][0][0] for each in samples.labels])
    )
    return GlyphModel(engine, samples.labels, settings, arrays)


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
    variants: dict[str, list[list[GlyphCrop]]] = defaultdict(list)
    for font in lesson.fonts:
        if not (labelled := font_glyphs(font, alphabet)):
            lesson.report(f"{font.name} has none of the letters of engine {engine!r}: left out")
        for label, glyph in labelled:
            variants[label].append([glyph])
    if lesson.glyphs:
        from_images = defaultdict(list)
        for label, glyph in image_glyphs(engine, alphabet, lesson.glyphs):
            from_images[label].append(glyph)
        for label, glyphs in from_images.items():
            variants[label] += [
                glyphs[i::MAX_IMAGE_VARIANTS] for i in range(min(len(glyphs), MAX_IMAGE_VARIANTS))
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


def augment_samples(variants: Variants, alphabet: Alphabet, per_label: int, seed: int) -> Samples:
    rng, labels = np.random.default_rng(seed), sorted(variants)
    crops, classes, numbers = [], [], []
    flat = [(index, glyphs) for index, label in enumerate(labels) for glyphs in variants[label]]
    for number, (index, glyphs) in enumerate(flat):
        count = max(MIN_PER_VARIANT, per_label // len(variants[labels[index]]))
        sizes = np.geomspace(alphabet.smallest, LARGEST, count).tolist()
        crops += [degrade(glyphs[int(rng.integers(len(glyphs)))], size, rng) for size in sizes]
        classes += [index] * count
        numbers += [number] * count
    return Samples(crops, np.array(classes), np.array(numbers), labels)
