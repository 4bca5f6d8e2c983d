"""Character and word error rates, and counts of confusions."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from rapidfuzz.distance import Levenshtein

from vaasi.util.text import split_letters


@dataclass(frozen=True)
class ErrorCount:
    """Edits against a ground truth of some length. It prints as a percentage."""

    edits: int = 0
    length: int = 0

    def __add__(self, other: "ErrorCount") -> "ErrorCount":
        return ErrorCount(self.edits + other.edits, self.length + other.length)

    def __str__(self) -> str:
        return f"{self.edits / max(self.length, 1):.2%}"


@dataclass(frozen=True)
class Comparison:
    """One image's ground truth and reading, both normalized."""

    name: str
    truth: str
    reading: str

    @cached_property
    def characters(self) -> ErrorCount:
        return ErrorCount(Levenshtein.distance(self.truth, self.reading), len(self.truth))

    @cached_property
    def words(self) -> ErrorCount:
        truth = self.truth.split()
        return ErrorCount(Levenshtein.distance(truth, self.reading.split()), len(truth))

    def aligned_runs(self) -> Iterator[tuple[str, str]]:
        """Yield the truth and the reading in pairs, equal and unequal by turns."""
        truth, reading = split_letters(self.truth), split_letters(self.reading)
        for _, group in groupby(Levenshtein.opcodes(truth, reading), lambda op: op.tag == "equal"):
            steps = list(group)
            yield (
                "".join(truth[steps[0].src_start : steps[-1].src_end]),
                "".join(reading[steps[0].dest_start : steps[-1].dest_end]),
            )


def confusions(comparisons: Sequence[Comparison]) -> Counter[tuple[str, str]]:
    """Count each pair of true text and what was misread for it."""
    return Counter(
        pair for each in comparisons for pair in each.aligned_runs() if pair[0] != pair[1]
    )
