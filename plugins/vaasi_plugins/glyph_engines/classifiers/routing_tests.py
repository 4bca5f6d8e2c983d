"""Loose stroke tests that pick which English network the extended `routed` tries first.

The paper's own tests are in `published/routing_tests.py`.
"""

from enum import Enum

import numpy as np

from vaasi_plugins.glyph_engines.crops import Array
from vaasi_plugins.glyph_engines.features.tracing import (
    HEIGHT,
    is_level,
    is_straight,
    is_upright,
    skeleton_of,
    trace_strokes,
)

TOP, TOP_THIRD = 0.2 * HEIGHT, HEIGHT / 3
MIN_TOP_LINE = 12  # pixels; a serif is shorter
HOOKED = 0.6 * HEIGHT  # the J's curve reaches below this


class Route(Enum):
    """The network, or set of networks, that a glyph is sent to."""

    CAPITAL = "English capitals"
    SMALL = "English small letters"
    HINDI = "Hindi"


def _has_top_line(skeleton: Array) -> bool:
    """Test C: from the rightmost point of the top third, a level line runs left."""
    top = skeleton[: round(TOP_THIRD)]
    if not top.any():
        return False
    end = int(np.flatnonzero(top.any(axis=0))[-1])
    row = int(top[:, end].argmax())
    band = skeleton[max(0, row - 1) : row + 2, : end + 1].max(axis=0)
    return bool(end >= MIN_TOP_LINE and band[-MIN_TOP_LINE:].all())


def route_by_strokes(darkness: Array) -> tuple[Route, str]:
    """Return the route, and the rule that fired. The tests have the paper's names."""
    skeleton = skeleton_of(darkness)
    width, strokes = skeleton.shape[1], trace_strokes(skeleton)
    if not strokes:
        return Route.SMALL, "no stroke is long enough to trace"
    curves = [stroke for stroke in strokes if not is_straight(stroke)]
    first = min(strokes, key=lambda stroke: (stroke[:, 1] * 2 + stroke[:, 0]).min())
    if _has_top_line(skeleton):
        if not curves:
            return Route.CAPITAL, "tests C and A-3: a line along the top, and no curve"
        if (
            len(curves) == 1
            and len(strokes) <= 3
            and curves[0][:, 1].min() < TOP
            and curves[0][:, 1].max() > HOOKED
            and width < 0.7 * HEIGHT
        ):
            return Route.CAPITAL, "tests C and A-6: a line along the top, and a hook below"
        return Route.HINDI, "test C: a line along the top, and curves below it"
    rises_alone = all(s is first or s[:, 1].min() > 0.8 * TOP_THIRD for s in strokes)
    if is_upright(first) and rises_alone:
        if not curves and any(map(is_level, strokes)):
            return Route.CAPITAL, "tests B-1 and A-4: an upright from the top, and only lines"
        return Route.SMALL, "test B-1: an upright rises above the rest"
    if is_straight(first):
        return Route.CAPITAL, "test A-1: a straight line leaves the top left"
    if len(first) > 1.2 * HEIGHT and len(curves) < len(strokes):
        return Route.CAPITAL, "test A-5: a long curve meets a line"
    return Route.SMALL, "no test for capitals or Hindi holds"
