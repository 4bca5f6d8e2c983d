"""Run signatures: how many strokes each row and each column of a glyph crosses."""

from itertools import groupby

import numpy as np

from vaasi_plugins.glyph_engines.crops import Array

# Shares of a glyph's side. The paper gives no limits; its sample calls 6 of 16 small.
SMALL, MEDIUM = 0.4, 0.7


def row_runs(ink: Array) -> Array:
    return np.asarray((np.diff(ink.astype(np.int8), axis=-1, prepend=0) > 0).sum(axis=-1))


def _stretches(runs: Array, shortest: int) -> list[tuple[int, int]]:
    """Return each count with the number of rows that have it, passing over brief ones."""
    found = [(count, len(list(rows))) for count, rows in groupby(runs.tolist())]
    kept = [stretch for stretch in found if stretch[1] >= shortest] or found
    return [
        (count, sum(length for _, length in same)) for count, same in groupby(kept, lambda s: s[0])
    ]


def condensed(runs: Array, shortest: int = 1) -> str:
    return "".join(str(count) for count, _ in _stretches(runs, shortest))


def symbolic(runs: Array, shortest: int = 1) -> str:
    def size(length: int) -> str:
        return "S" if length <= SMALL * len(runs) else "M" if length <= MEDIUM * len(runs) else "L"

    return "".join(f"{size(length)}{count}" for count, length in _stretches(runs, shortest))


def signatures(ink: Array, shortest: int = 1) -> tuple[str, str]:
    """Return a glyph's condensed and its symbolic runs, each of the rows and then the columns."""
    rows, columns = row_runs(ink), row_runs(ink.T)
    return (
        f"{condensed(rows, shortest)} {condensed(columns, shortest)}",
        f"{symbolic(rows, shortest)} {symbolic(columns, shortest)}",
    )


def run_views(ink: Array) -> list[Array]:
    """Return a glyph, and bar charts of the runs in its rows and in its columns."""
    steps = np.arange(len(ink)) / 6
    return [ink, steps < row_runs(ink)[:, None], steps[::-1, None] < row_runs(ink.T)]
