"""Compare two times fairly on a machine whose speed wanders: in turns, and several times over."""

from collections.abc import Callable
from statistics import median
from typing import NamedTuple

ROUNDS = 5


class Comparison(NamedTuple):
    """The seconds that each of two things took in each round."""

    first: tuple[float, ...]
    second: tuple[float, ...]

    @property
    def seconds(self) -> tuple[str, str]:
        """The median of each."""
        return f"{median(self.first):.2f} s", f"{median(self.second):.2f} s"

    @property
    def ratio(self) -> str:
        """How many times as fast, or as slow, the second is: the median round, and the range."""
        ratios = [first / second for first, second in zip(self.first, self.second, strict=True)]
        is_faster = median(ratios) >= 1
        ratios = ratios if is_faster else [1 / each for each in ratios]
        verdict = f"{median(ratios):.2f}× as {'fast' if is_faster else 'slow'}"
        return f"{verdict} ({min(ratios):.2f} to {max(ratios):.2f})"


def alternate(
    first: Callable[[], float], second: Callable[[], float], repeats: int = 1
) -> Comparison:
    """Take two measures in turn. For short ones, a round is the median of several `repeats`."""
    rounds = []
    for _ in range(ROUNDS):
        pairs = [(first(), second()) for _ in range(repeats)]
        rounds.append([median(each) for each in zip(*pairs, strict=True)])
    return Comparison(*zip(*rounds, strict=True))
