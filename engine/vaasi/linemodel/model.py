"""A line model: one ONNX file whose metadata hold its format, alphabet and geometry."""

import json
import threading
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from vaasi.errors import ModelError
from vaasi.imaging.arrays import Floats
from vaasi.imaging.line import LineImage
from vaasi.imaging.strip import Geometry
from vaasi.page import Box
from vaasi.util.digest import file_digest
from vaasi.util.onnx_session import METADATA_KEY, open_graph, read_graph

FORMAT_VERSION = 1
KIND = "line model"
INPUT_NAME = "strips"
COLUMNS_PER_FRAME = 4
SHORT_STRIP = 200  # columns, or about two words; a crop is not worth optimizing a graph for


def describe_model(name: str, alphabet: str, geometry: Geometry) -> dict[str, str]:
    """Return the metadata to store in a model file."""
    facts = {"format": FORMAT_VERSION, "name": name, "alphabet": alphabet, **vars(geometry)}
    facts["reads_ink"] = True
    return {METADATA_KEY: json.dumps(facts)}


class _Loaded(NamedTuple):
    session: Any
    name: str  # of the recognizer that it is for
    alphabet: str
    geometry: Geometry
    reads_ink: bool  # older networks were taught to supply dots that did not print


class LineModel:
    """A network that scores each label at each step along a line. It loads on first use."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._loaded: dict[bool, _Loaded] = {}  # by whether the graph is optimized
        self._lock = threading.Lock()

    @property
    def name(self) -> str:
        """The name of the recognizer that it was trained for, such as "tam"."""
        return self._load().name

    @property
    def geometry(self) -> Geometry:
        """The size at which it expects its lines."""
        return self._load().geometry

    @property
    def alphabet(self) -> str:
        """The labels of classes 1 and up. Class 0 is the CTC blank."""
        return self._load().alphabet

    @property
    def reads_ink(self) -> bool:
        """Whether it was trained to give only the labels that are printed."""
        return self._load().reads_ink

    @cached_property
    def version(self) -> str:
        """A digest of the file, which is not loaded for this."""
        return file_digest(self.path)

    def score(self, line: LineImage, within: Box | None = None) -> tuple[Floats, Floats]:
        """Run the network along a line, or along the part of it that is `within` a box.

        Returns the probabilities, frames by classes, and each frame's x in the line's image.
        """
        strip = line.strip(self.geometry)
        pixels, columns = strip if within is None else strip.between(within.left, within.right)
        return self.probabilities(pixels), columns[::COLUMNS_PER_FRAME]

    def probabilities(self, pixels: Floats) -> Floats:
        """Run the network on the pixels of a strip."""
        loaded = self._load(optimize=pixels.shape[1] > SHORT_STRIP)
        (scores,) = loaded.session.run(None, {INPUT_NAME: pixels[None, None]})
        return np.asarray(cv2.exp(scores[0]))

    @cached_property
    def _graph(self) -> bytes:
        return read_graph(self.path, KIND)  # once, as the file may be replaced between two loads

    def _load(self, optimize: bool = False) -> _Loaded:
        with self._lock:
            if optimize not in self._loaded:
                self._loaded[optimize] = _open(self._graph, self.path, optimize)
            return self._loaded[optimize]


def _open(graph: bytes, path: Path, optimize: bool) -> _Loaded:
    session, metadata = open_graph(graph, path, KIND, FORMAT_VERSION, optimize)
    try:
        geometry = Geometry(metadata["height"], metadata["body"])
        name, reads_ink = metadata.get("name", ""), metadata.get("reads_ink", False)
        return _Loaded(session, name, metadata["alphabet"], geometry, reads_ink)
    except KeyError as error:
        raise ModelError(f"{path}: damaged, or not a vaasi {KIND}") from error
