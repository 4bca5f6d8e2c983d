"""The glyph model file: a classifier's arrays, and the templates that segmentation matches."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from vaasi import ModelError
from vaasi.plugin import replacing
from vaasi_plugins.glyph_engines.alphabets import alphabet_of, part_of
from vaasi_plugins.glyph_engines.arrays import Arrays, unprefixed
from vaasi_plugins.glyph_engines.classifiers import classifier_type, is_published
from vaasi_plugins.glyph_engines.classifiers.base import Classifier
from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop, Part
from vaasi_plugins.glyph_engines.segmentation.templates import Templates

FORMAT_VERSION = 1
KIND = "vaasi glyph model"


@dataclass(frozen=True)
class GlyphModel:
    """A trained engine: its labels, its settings and its named arrays."""

    engine: str
    labels: Sequence[str]
    settings: Mapping[str, str]
    arrays: Arrays

    @property
    def is_published(self) -> bool:
        return is_published(self.settings)

    @cached_property
    def templates(self) -> Templates:
        whole = alphabet_of(self.engine, self.is_published).hindi_syllables
        parts = [Part.WHOLE if whole else part_of(label) for label in self.labels]
        return Templates(unprefixed("templates", self.arrays), parts)

    @cached_property
    def classifier(self) -> Classifier:
        kind = classifier_type(self.engine, self.is_published)
        return kind(unprefixed("classifier", self.arrays), self.labels, self.settings)

    def specimen(self, label: str) -> GlyphCrop:
        """Return a label's glyph as the first font of its training has it."""
        index, shapes = self.labels.index(label), self.arrays["specimens/shapes"]
        start, size = shapes[:index].prod(axis=1).sum(), shapes[index].prod()
        bits = self._specimen_bits[start : start + size].reshape(shapes[index])
        return GlyphCrop(bits.astype(np.float32), *self.arrays["specimens/places"][index].tolist())

    @cached_property
    def _specimen_bits(self) -> Array:
        return np.unpackbits(self.arrays["specimens/bits"])

    def save(self, path: Path) -> None:
        metadata = {"kind": KIND, "format": FORMAT_VERSION, "engine": self.engine}
        metadata |= {"labels": list(self.labels), "settings": dict(self.settings)}
        try:
            with replacing(path) as file:
                np.savez_compressed(
                    file, allow_pickle=False, facts=json.dumps(metadata), **self.arrays
                )
        except OSError as error:
            raise ModelError(f"{path}: {error.strerror}") from error


def pack_specimens(specimens: Sequence[GlyphCrop]) -> dict[str, Array]:
    return {
        "bits": np.packbits(np.concatenate([each.darkness.ravel() > 0.5 for each in specimens])),
        "shapes": np.array([each.darkness.shape for each in specimens], np.int32),
        "places": np.array([(each.top, each.bottom) for each in specimens], np.float32),
    }


def engine_of(path: Path) -> str:
    """Return the name of a model's engine, without loading its arrays."""
    with _opened(path) as (metadata, _):
        return str(metadata["engine"])


def load_model(path: Path) -> GlyphModel:
    with _opened(path) as (metadata, file):
        arrays = {name: file[name] for name in file if name != "facts"}
        model = GlyphModel(metadata["engine"], metadata["labels"], metadata["settings"], arrays)
        # Arrays that do not fit together would otherwise fail in the middle of a page.
        trial = model.specimen(model.labels[-1])
        model.classifier.classify([trial])
        model.templates.shapes_of([trial.darkness])
        return model


@contextmanager
def _opened(path: Path) -> Iterator[tuple[Mapping[str, Any], Arrays]]:
    try:
        with np.load(path, allow_pickle=False) as file:
            metadata = json.loads(str(file["facts"]))
            if metadata["kind"] != KIND:
                raise ValueError(metadata["kind"])
            if metadata["format"] > FORMAT_VERSION:
                raise ModelError(f"{path}: model format {metadata['format']} needs a newer vaasi")
            classifier_type(metadata["engine"])  # an unknown engine is damage
            yield metadata, file
    except ModelError:
        raise
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror or 'damaged'}") from error
    except Exception as error:  # NumPy, zipfile and zlib each have their own
        raise ModelError(f"{path}: damaged, or not a vaasi glyph model") from error
