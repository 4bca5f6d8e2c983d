"""What it takes to train one model."""

from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from vaasi.imaging.arrays import GreyImage
from vaasi.imaging.strip import Geometry


class Sample(NamedTuple):
    """A training line: its image, dark on light, and what it should be read as."""

    grey: GreyImage
    labels: str  # in visual order


SampleSource = Callable[[Random], Sample]


@dataclass(frozen=True)
class Shape:
    """The sizes of a network's layers."""

    channels: tuple[int, ...] = (16, 32, 64, 80)
    frame: int = 160  # features for each four columns
    dilations: tuple[int, ...] = ()  # one convolution along the line for each
    memory: int = 112  # LSTM cells in each direction; 0 for none


@dataclass(frozen=True)
class Recipe:
    """The data, network and schedule that make one model."""

    name: str  # of the recognizer that the model is for
    alphabet: str
    training: SampleSource
    validation: SampleSource  # in font families that `training` lacks
    steps: int
    shape: Shape = field(default_factory=Shape)
    geometry: Geometry = field(default_factory=Geometry)
    seed: int = 0
    rate: float = 1.0  # of the usual rate of learning
    frozen_layers: int = 0  # the first so many keep the weights of the model started from
