"""A glyph model: one file of plain arrays, which holds a classifier and the cutter's templates."""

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
from vaasi_plugins.glyph_engines.arrays import Arrays, under
from vaasi_plugins.glyph_engines.classifiers import Classifier, method_named
from vaasi_plugins.glyph_engines.crops import Array, Cut
from vaasi_plugins.glyph_engines.segmentation.templates import Templates

FORMAT_VERSION = 1
KIND = "vaasi glyph model"


@dataclass(frozen=True)
class Model:
    engine: str
    labels: Sequence[str]
    settings: Mapping[str, str]
    arrays: Arrays

    @cached_property
    def templates(self) -> Templates:
        return Templates(under("templates", self.arrays), self.labels)

    @cached_property
    def classifier(self) -> Classifier:
        return method_named(self.engine)(
            under("classifier", self.arrays), self.labels, self.settings
        )

    def specimen(self, label: str) -> Cut:
        """Return a label's glyph as the first font of its training has it."""
        index, shapes = self.labels.index(label), self.arrays["specimens/shapes"]
        start, size = shapes[:index].prod(axis=1).sum(), shapes[index].prod()
        bits = self._specimen_bits[start : start + size].reshape(shapes[index])
        return Cut(bits.astype(np.float32), *self.arrays["specimens/places"][index].tolist())

    @cached_property
    def _specimen_bits(self) -> Array:
        return np.unpackbits(self.arrays["specimens/bits"])

    def save(self, path: Path) -> None:
        facts = {"kind": KIND, "format": FORMAT_VERSION, "engine": self.engine}
        facts |= {"labels": list(self.labels), "settings": dict(self.settings)}
        try:
            with replacing(path) as file:
                np.savez_compressed(
                    file, allow_pickle=False, facts=json.dumps(facts), **self.arrays
                )
        except OSError as error:
            raise ModelError(f"{path}: {error.strerror}") from error


def pack_specimens(specimens: Sequence[Cut]) -> dict[str, Array]:
    return {
        "bits": np.packbits(np.concatenate([each.darkness.ravel() > 0.5 for each in specimens])),
        "shapes": np.array([each.darkness.shape for each in specimens], np.int32),
        "places": np.array([(each.top, each.bottom) for each in specimens], np.float32),
    }


def engine_of(path: Path) -> str:
    """Tell whose a model is, without loading its arrays."""
    with _opened(path) as (facts, _):
        return str(facts["engine"])


def load_model(path: Path) -> Model:
    with _opened(path) as (facts, file):
        arrays = {name: file[name] for name in file if name != "facts"}
        model = Model(facts["engine"], facts["labels"], facts["settings"], arrays)
        # Arrays that do not fit together would otherwise fail in the middle of a page.
        trial = model.specimen(model.labels[-1])
        model.classifier.judge([trial])
        model.templates.shapes_of([trial.darkness])
        return model


@contextmanager
def _opened(path: Path) -> Iterator[tuple[Mapping[str, Any], Arrays]]:
    try:
        with np.load(path, allow_pickle=False) as file:
            facts = json.loads(str(file["facts"]))
            if facts["kind"] != KIND:
                raise ValueError(facts["kind"])
            if facts["format"] > FORMAT_VERSION:
                raise ModelError(f"{path}: model format {facts['format']} needs a newer vaasi")
            method_named(facts["engine"])  # an unknown engine is damage
            yield facts, file
    except ModelError:
        raise
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror or 'damaged'}") from error
    except Exception as error:  # NumPy, zipfile and zlib each have their own
        raise ModelError(f"{path}: damaged, or not a vaasi glyph model") from error
