"""A network for each route: capitals, small letters, and the top, centre and bottom of Hindi."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from vaasi_plugins.glyph_engines.alphabets import ABOVE, BOTTOM_SIGNS, SIDE_BAR, part_of
from vaasi_plugins.glyph_engines.arrays import Arrays, prefixed, unprefixed
from vaasi_plugins.glyph_engines.classifiers.base import Classifier, Explanation, Reason
from vaasi_plugins.glyph_engines.classifiers.network import fit_network, run_network
from vaasi_plugins.glyph_engines.classifiers.routing_tests import Route, route_by_strokes
from vaasi_plugins.glyph_engines.crops import (
    INKED,
    Array,
    GlyphCrop,
    Part,
    geometry,
    resize_to_squares,
)
from vaasi_plugins.glyph_engines.features.tracing import skeleton_of
from vaasi_plugins.glyph_engines.samples import Samples

SIDE = 14  # pixels
HIDDEN = {"capital": 300, "small": 100, "centre": 100, "bottom": 40, "top": 40}
OTHER_CASE = {"capital": "small", "small": "capital"}
DECLINES = 0.5  # a network that gives "none of mine" this probability passes the glyph on
FOOT = 0.2  # x-heights above the baseline at which the bottom part begins
DEPTH = 0.6  # x-heights below it at which that ends
MAX_BAR_WIDTH, MIN_BAR_FILL = 0.3, 0.9  # of its height; and of its rows that its spine has ink in


def _grids(crops: Sequence[GlyphCrop]) -> Array:
    pixels = resize_to_squares([crop.darkness for crop in crops], SIDE).reshape(len(crops), -1)
    return np.column_stack([2 * pixels - 1, np.repeat(geometry(crops), 3, axis=1)])


def _between(crop: GlyphCrop, top: float, bottom: float) -> GlyphCrop:
    """Return the rows of a glyph between two heights, with paper where it has none."""
    scale = len(crop.darkness) / (crop.top - crop.bottom)
    start = round((crop.top - top) * scale)
    rows = np.arange(start, max(round((crop.top - bottom) * scale), start + 1))
    is_inside = (rows >= 0) & (rows < len(crop.darkness))
    return GlyphCrop(
        crop.darkness.take(rows, axis=0, mode="clip") * is_inside[:, None], top, bottom
    )


def centre_part(crop: GlyphCrop) -> GlyphCrop:
    part = _between(crop, max(crop.top, FOOT), -0.1)
    columns = np.flatnonzero((part.darkness > INKED).any(axis=0)).tolist() or [0, -2]
    return GlyphCrop(part.darkness[:, columns[0] : columns[-1] + 1], part.top, part.bottom)


def bottom_part(crop: GlyphCrop) -> GlyphCrop:
    return _between(crop, FOOT, -DEPTH)


def is_side_bar(crop: GlyphCrop) -> bool:
    ink = crop.darkness > INKED
    is_thin = ink.shape[1] <= MAX_BAR_WIDTH * len(ink) and crop.top - crop.bottom > 0.6
    return bool(is_thin and ink.any(axis=1).mean() >= MIN_BAR_FILL and crop.bottom > -FOOT)


def _split_label(label: str) -> tuple[str, int]:
    """Return a hanging glyph's centre, and the number of its bottom sign, or 0."""
    has_sign = len(label) > 1 and label[-1] in BOTTOM_SIGNS
    return (label[:-1], BOTTOM_SIGNS.index(label[-1]) + 1) if has_sign else (label, 0)


def _hindi_classes(labels: Sequence[str]) -> tuple[Array, Array]:
    centres, signs = zip(*map(_split_label, labels), strict=True)
    return np.unique(centres, return_inverse=True)[1], np.array(signs)


def _is_capital(label: str) -> bool:
    return label.isupper() or label.isdigit()


def _first_network(route: Route) -> str:
    return "small" if route is Route.SMALL else "capital"


class Routed(Classifier):
    """Segmentation tells Hindi from English, and an English network may pass a glyph on."""

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        parts = np.array([part_of(label) for label in samples.labels])[samples.classes]
        whole, hanging, above = (samples.where(parts == part) for part in Part)
        capital = np.array([_is_capital(label) for label in samples.labels])[whole.classes]
        centres, signs = _hindi_classes(samples.labels)
        none_of_mine = len(samples.labels)
        training_sets = {
            "capital": (whole.crops, np.where(capital, whole.classes, none_of_mine)),
            "small": (whole.crops, np.where(capital, none_of_mine, whole.classes)),
            "centre": ([centre_part(crop) for crop in hanging.crops], centres[hanging.classes]),
            "bottom": ([bottom_part(crop) for crop in hanging.crops], signs[hanging.classes]),
            "top": (above.crops, above.classes),
        }
        arrays: dict[str, Array] = {}
        for name, (crops, classes) in training_sets.items():
            if len(known := np.unique(classes)) > 1:
                arrays |= prefixed(name, fit_network(_grids(crops), classes, HIDDEN[name], seed))
            else:
                arrays |= prefixed(name, {"classes": known})
        return arrays

    @cached_property
    def _networks(self) -> dict[str, Arrays]:
        return {name: unprefixed(name, self.arrays) for name in HIDDEN}

    def _run(self, name: str, crops: Sequence[GlyphCrop]) -> Array:
        count, network = len(self.labels) + len(BOTTOM_SIGNS) + 1, self._networks[name]
        if "first" in network:
            return run_network(network, _grids(crops), count)
        return np.tile(np.isin(np.arange(count), network["classes"]), (len(crops), 1)).astype(
            np.float32
        )

    def _english(self, crop: GlyphCrop, first: str) -> tuple[Array, str]:
        """Return the probabilities, and the name of the network that gave them."""
        probabilities, count = self._run(first, [crop])[0], len(self.labels)
        if probabilities[count] > DECLINES:
            return self._run(OTHER_CASE[first], [crop])[0, :count], OTHER_CASE[first]
        return probabilities[:count], first

    def _explain_english(self, crop: GlyphCrop) -> list[Reason]:
        route, rule = route_by_strokes(crop.darkness)
        first = _first_network(route)
        probabilities, reader = self._english(crop, first)
        order_matters = self._english(crop, OTHER_CASE[first])[0].argmax() != probabilities.argmax()
        reasons = [Reason(f"{rule}, so {route.value}", bool(order_matters))]
        if self._hangs.any():
            reasons.append(Reason("its word has no headline, or fits the English templates better"))
        if reader != first:
            reasons.append(Reason(f"the network of {first} letters declines it"))
        return [*reasons, Reason(f"the network of {reader} letters reads it")]

    def _hindi(self, crop: GlyphCrop) -> tuple[Array, str]:
        """Return the probabilities, and what gave them."""
        if crop.part is Part.ABOVE:
            top = self._run("top", [crop])[0, : len(self.labels)]
            return top, "above the headline, so the top network reads it"
        if SIDE_BAR in self.labels and is_side_bar(crop):
            is_bar = np.array([label == SIDE_BAR for label in self.labels], np.float32)
            return is_bar, "side part: an upright line"
        centres, signs = self._label_parts
        centre = self._run("centre", [centre_part(crop)])[0]
        bottom = self._run("bottom", [bottom_part(crop)])[0]
        probabilities = centre[centres] * bottom[signs] * self._hangs
        best = int(probabilities.argmax())
        letter, sign = _split_label(self.labels[best])
        sign_name = ABOVE + BOTTOM_SIGNS[sign - 1] if sign else "no sign"
        return probabilities, (
            f"centre network: {letter} {centre[centres[best]]:.0%}; "
            f"bottom network: {sign_name} {bottom[sign]:.0%}"
        )

    @cached_property
    def _label_parts(self) -> tuple[Array, Array]:
        return _hindi_classes(self.labels)

    @cached_property
    def _hangs(self) -> Array:
        return np.array([part_of(label) is Part.HANGING for label in self.labels])

    def _read(self, crop: GlyphCrop) -> Array:
        if crop.part is Part.WHOLE:
            return self._english(crop, _first_network(route_by_strokes(crop.darkness)[0]))[0]
        return self._hindi(crop)[0]

    def classify(self, crops: Sequence[GlyphCrop]) -> Array:
        return np.array([self._read(crop) for crop in crops])

    def explain(self, crop: GlyphCrop) -> Explanation:
        views = [resize_to_squares([crop.darkness], SIDE)[0], skeleton_of(crop.darkness)]
        if crop.part is Part.WHOLE:
            return Explanation(views, self._explain_english(crop))
        if crop.part is Part.HANGING:
            views = [centre_part(crop).darkness, bottom_part(crop).darkness]
        script = Reason("its word has a headline, and fits the Hindi templates better")
        return Explanation(views, [script, Reason(self._hindi(crop)[1])])
