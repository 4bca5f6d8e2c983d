"""Train one engine's model: gather clean glyphs, augment them, and fit the classifier."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from vaasi import InputError, UsageError
from vaasi.plugin import TrainingData, require_extra
from vaasi_plugins.glyph_engines.alphabets import Alphabet, alphabet_of, script_of
from vaasi_plugins.glyph_engines.arrays import prefixed
from vaasi_plugins.glyph_engines.classifiers import METHODS, classifier_type, is_published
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


def train_model(engine: str, data: TrainingData) -> GlyphModel:
    require_extra("glyphs", "sklearn", feature="training")
    settings = complete_settings(engine, data.settings)
    alphabet = alphabet_of(engine, is_published(settings))
    classifier = classifier_type(engine, is_published(settings))
    variants = gather_variants(engine, alphabet, data)
    samples = augment_samples(variants, alphabet, classifier.SAMPLES, data.seed)
    data.report(f"learning {len(samples.labels)} glyphs from {len(samples.crops)} degraded samples")
    return fit_model(engine, settings, variants, samples, data.seed)


def fit_model(
    engine: str, settings: Mapping[str, str], variants: Variants, samples: Samples, seed: int
) -> GlyphModel:
    classifier = classifier_type(engine, is_published(settings))
    specimens = [variants[label][0][0] for label in samples.labels]
    arrays = prefixed("classifier", classifier.fit(samples, settings, seed))
    arrays |= prefixed("templates", fit_templates(samples))
    arrays |= prefixed("specimens", pack_specimens(specimens))
    return GlyphModel(engine, samples.labels, settings, arrays)


def complete_settings(engine: str, given: Mapping[str, str]) -> dict[str, str]:
    """Check the settings that were given, and add the defaults of the others."""
    choices = {"method": METHODS, **classifier_type(engine).SETTINGS}
    for name, value in given.items():
        if name not in choices:
            raise UsageError(
                f"engine {engine!r} has no setting {name!r}; it has: {', '.join(choices)}"
            )
        if value not in choices[name]:
            raise UsageError(f"{name} must be one of {', '.join(choices[name])}, not {value!r}")
    return {name: given.get(name, values[0]) for name, values in choices.items()}


def gather_variants(engine: str, alphabet: Alphabet, data: TrainingData) -> Variants:
    variants: dict[str, list[list[GlyphCrop]]] = defaultdict(list)
    for font in data.fonts:
        if not (labelled := font_glyphs(font, alphabet)):
            data.report(f"{font.name} has none of the letters of engine {engine!r}: left out")
        for label, glyph in labelled:
            variants[label].append([glyph])
    if data.glyphs:
        from_images = defaultdict(list)
        for label, glyph in image_glyphs(engine, alphabet, data.glyphs):
            from_images[label].append(glyph)
        for label, glyphs in from_images.items():
            variants[label] += [
                glyphs[i::MAX_IMAGE_VARIANTS] for i in range(min(len(glyphs), MAX_IMAGE_VARIANTS))
            ]
    if len(variants) < 2:
        source = data.fonts[0].name if data.fonts else "the glyph images"
        raise InputError(f"{source}: engine {engine!r} finds fewer than two glyphs to tell apart")
    has_hindi = alphabet.hindi or alphabet.hindi_syllables
    wanted = alphabet.characters + "க" * alphabet.tamil + "क" * has_hindi
    names = {"க": "Tamil letters", "क": "Hindi"}
    if data.fonts and (missing := [names.get(c, c) for c in wanted if c not in variants]):
        shown = " ".join(missing[-SHOWN:]) + " and more" * (len(missing) > SHOWN)
        data.report(f"no font has {shown}, so the model will not read these")
    return variants


def augment_samples(variants: Variants, alphabet: Alphabet, per_label: int, seed: int) -> Samples:
    rng, labels = np.random.default_rng(seed), sorted(variants)
    crops, classes, numbers = [], [], []
    flat = [(index, glyphs) for index, label in enumerate(labels) for glyphs in variants[label]]
    for number, (index, glyphs) in enumerate(flat):
        count = max(MIN_PER_VARIANT, per_label // len(variants[labels[index]]))
        if (
            alphabet.hindi_syllables
            and len(labels[index]) > 1
            and script_of(labels[index]) == "Deva"
        ):
            count = MIN_PER_VARIANT  # its consonant and its sign recur in many others
        sizes = np.geomspace(alphabet.smallest, LARGEST, count).tolist()
        crops += [degrade(glyphs[int(rng.integers(len(glyphs)))], size, rng) for size in sizes]
        classes += [index] * count
        numbers += [number] * count
    return Samples(crops, np.array(classes), np.array(numbers), labels)
