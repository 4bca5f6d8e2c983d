"""The paper's seven tests on a character's paths, and its rule that routes a character by them.

The tests have the paper's names. Lengths are in pixels of a skeleton that is `HEIGHT` high.
"""

from functools import cached_property

import numpy as np

from vaasi_plugins.glyph_engines.classifiers.routing_tests import Route
from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.features.paths import is_line, trace_paths
from vaasi_plugins.glyph_engines.features.tracing import HEIGHT, skeleton_of

# The paper's grid keeps room for a sign below, so its top third is more than a third of the ink.
TOP_THIRD = 0.42 * HEIGHT
TOPMOST = 4  # rows that count as the top, since round letters overshoot flat ones
MIN_BRANCH = 5
MAX_SERIF = 11  # the paper has no serifs, and asks for an image without noise
MIN_OVERHANG = 3  # of a headline, beyond the last stem
MIN_TOP_LINE = 13  # across its junctions; a serif, or the bar of t, is shorter
MIN_LINE = 12  # the paper's "sufficiently high number of points"
MAX_SLOPE = 0.3  # of a line that is level, or upright
MAIN_CURVE = 0.7  # of all the paths' length, in a letter that is "predominantly a curve"


class Character:
    """One character's paths, and the tests on them."""

    def __init__(self, darkness: Array) -> None:
        self.skeleton = skeleton_of(darkness)
        self.paths = trace_paths(self.skeleton, MIN_BRANCH, MAX_SERIF)
        long = [path for path in self.paths if len(path) >= MIN_LINE]
        self._lines = [path for path in long if is_line(path)]
        self._curves = [path for path in long if not is_line(path)]

    def route(self) -> tuple[Route, str]:
        """Return the route, and the line of the rule that gave it."""
        if not self.paths:
            return Route.SMALL, "there is no path to trace"
        if self.test_c():
            if self.test_a3():
                return Route.CAPITAL, "tests C and A-3: a line along the top, and only lines"
            # The paper lists this after the line for Hindi, where it could never fire.
            if self.test_a6():
                return Route.CAPITAL, "tests C and A-6: a line along the top, and a hook below"
            return Route.HINDI, "test C, not A-3: a line along the top, and curves"
        if self.test_b1():
            if self.test_a4():
                return Route.CAPITAL, "tests B-1 and A-4: an upright, and the lines of H or L"
            return Route.SMALL, "test B-1, not A-4: an upright leads down from the top"
        if self.test_a1():
            return Route.CAPITAL, "test A-1: a line leaves the top left"
        if self.test_a5():
            return Route.CAPITAL, "test A-5: mostly one curve, which a line meets"
        return Route.SMALL, "tests C, B-1, A-1 and A-5 all fail"

    def test_c(self) -> bool:
        """From the rightmost point of the top third, the path is a level line."""
        paths = trace_paths(self.skeleton, MIN_OVERHANG)
        top = [(x, -y) for path in paths for x, y in path.tolist() if y < TOP_THIRD]
        if not top:
            return False
        x, y = np.abs(max(top))
        row = self.skeleton[max(0, y - 2) : y + 3, : x + 1].max(axis=0)
        is_long = len(row) >= MIN_TOP_LINE and bool(row[-MIN_TOP_LINE:].all())
        return is_long and any(
            len(path) >= MIN_OVERHANG and is_line(path) and _is_level(path)
            for path in _paths_near(paths, (x, y), 1)
        )

    def test_a3(self) -> bool:
        """All paths are lines. One of too few points, such as the knot of न, is not."""
        paths = trace_paths(self.skeleton, MIN_BRANCH)
        return all(len(path) >= MIN_LINE and is_line(path) for path in paths)

    def test_a6(self) -> bool:
        """Beside the top line there is just one path, which curves at the bottom: J."""
        rest = [path for path in (*self._lines, *self._curves) if path[:, 1].max() > TOPMOST + 2]
        if len(rest) != 1:
            return False
        upper = rest[0][rest[0][:, 1] < 0.6 * HEIGHT]
        return len(upper) >= HEIGHT / 3 and is_line(upper) and _is_level(upper[:, ::-1])

    def test_b1(self) -> bool:
        """The only path from the top left is a line downwards, a third of the height or more."""
        if len(self._from_top_left) != 1:
            return False
        (path,) = self._from_top_left
        return len(path) >= HEIGHT / 3 - 2 and is_line(path) and _is_level(path[:, ::-1])

    def test_a4(self) -> bool:
        """There are five lines, as in H, or two, as in L, and all are level or upright."""
        is_square = all(_is_level(line) or _is_level(line[:, ::-1]) for line in self._lines)
        return not self._curves and is_square and len(self._lines) in (2, 5)

    def test_a1(self) -> bool:
        """Some path from the top left is a line."""
        return any(len(path) >= MIN_LINE and is_line(path) for path in self._from_top_left)

    def test_a5(self) -> bool:
        """The path through the top left is a curve that makes most of the letter: G or Q."""
        total = sum(map(len, self.paths))
        curves = (path for path in self._from_top_left if not is_line(path))
        return len(self.paths) > 1 and any(len(path) >= MAIN_CURVE * total for path in curves)

    @cached_property
    def _from_top_left(self) -> list[Array]:
        points = np.vstack(self.paths)
        top = points[points[:, 1] <= points[:, 1].min() + TOPMOST]
        return _paths_near(self.paths, top[top.sum(axis=1).argmin()], 2)


def _paths_near(paths: list[Array], point: Array | tuple[int, int], reach: int) -> list[Array]:
    return [path for path in paths if abs(path - point).max(axis=1).min() <= reach]


def _is_level(path: Array) -> bool:
    across, down = abs(path[-1] - path[0])
    return bool(down <= max(1, MAX_SLOPE * across) and down < across)
