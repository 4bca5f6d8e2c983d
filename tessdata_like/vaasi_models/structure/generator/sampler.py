"""The random choices that the generator makes."""

import math
from collections.abc import Mapping
from random import Random
from typing import TypeVar

T = TypeVar("T")


class Sampler(Random):
    """`Random`, with short forms of the usual draws."""

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def among(self, *choices: T) -> T:
        return choices[int(self.random() * len(choices))]

    def weighted(self, weights: Mapping[T, float]) -> T:
        return self.choices(list(weights), list(weights.values()))[0]

    def log_uniform(self, low: float, high: float) -> float:
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def count(self, low: int, high: int) -> int:
        """Return a whole number from `low` to `high`, more often a small one."""
        return int(self.log_uniform(low, high + 1))
