"""The routed networks of Shukla and others.

The tests send a character to one route, for good. Each case of English has a network. Hindi has
one each for the top, the centre and the bottom, and a line or nothing at either side.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from vaasi_plugins.glyph_engines.alphabets import ABOVE, script_of
from vaasi_plugins.glyph_engines.arrays import Arrays, prefixed, softmax, unprefixed
from vaasi_plugins.glyph_engines.classifiers.base import Classifier, Explanation, Reason
from vaasi_plugins.glyph_engines.classifiers.network import fit_bipolar_network, outputs
from vaasi_plugins.glyph_engines.classifiers.published.routing_tests import Character
from vaasi_plugins.glyph_engines.classifiers.routed import HIDDEN
from vaasi_plugins.glyph_engines.classifiers.routing_tests import Route
from vaasi_plugins.glyph_engines.crops import Array, GlyphCrop
from vaasi_plugins.glyph_engines.features.paths import picture_of
from vaasi_plugins.glyph_engines.features.sections import Sections, grid_of, sections_of
from vaasi_plugins.glyph_engines.samples import Samples

SHARPNESS = 4.0  # turns outputs into probabilities
NETWORKS = {Route.CAPITAL: "capital", Route.SMALL: "small"}
SECTIONS = "top", "centre", "bottom"
STEMLESS = "|"  # marks a centre whose own stem stands apart, as in ग, and was taken for a side line


class Spelling(NamedTuple):
    """What a Hindi syllable has in each section."""

    top: str = ""
    centre: str = ""
    bottom: str = ""
    has_left_line: bool = False
    has_right_line: bool = False


SIGNS = {
    "ा": Spelling(has_right_line=True),
    "ि": Spelling(top="ि", has_left_line=True),
    "ी": Spelling(top="ी", has_right_line=True),
    "ो": Spelling(top="े", has_right_line=True),
    "ौ": Spelling(top="ै", has_right_line=True),
    **{sign: Spelling(top=sign) for sign in "ेैं"},
    **{sign: Spelling(bottom=sign) for sign in "ुूृ"},
}
VOWELS = {"आ": "अा", "ओ": "अो", "औ": "अौ", "ऐ": "एे"}


def _spelling_of(label: str) -> Spelling:
    if label == "ई":
        return Spelling(top="र्", centre="इ")
    text = VOWELS.get(label, label)
    if len(text) > 1 and text[-1] in SIGNS:
        return SIGNS[text[-1]]._replace(centre=text[:-1])
    return Spelling(centre=text)


def _route_of(label: str) -> Route:
    if script_of(label) == "Deva":
        return Route.HINDI
    return Route.CAPITAL if label.isupper() else Route.SMALL


def _examples(crop: GlyphCrop, label: str) -> dict[str, tuple[Array, str]]:
    """Return what each network learns from a sample: an image, and its class."""
    if (route := _route_of(label)) is not Route.HINDI:
        return {NETWORKS[route]: (crop.darkness, label)}
    found, spelling = sections_of(crop), _spelling_of(label)
    lost_stem = found.has_right_line and not spelling.has_right_line
    return {
        "top": (found.top, spelling.top),
        "centre": (found.centre, spelling.centre + STEMLESS * lost_stem),
        "bottom": (found.bottom, spelling.bottom),
    }


class PublishedRouted(Classifier):
    """Reads whole English letters and Hindi syllables, with no second try on another route."""

    @classmethod
    def fit(cls, samples: Samples, settings: Mapping[str, str], seed: int) -> dict[str, Array]:
        examples = defaultdict(list)
        for crop, index in zip(samples.crops, samples.classes.tolist(), strict=True):
            for name, (image, text) in _examples(crop, samples.labels[index]).items():
                examples[name].append((grid_of(image), text))
        arrays: dict[str, Array] = {}
        for name, pairs in examples.items():
            grids, texts = map(np.array, zip(*pairs, strict=True))
            arrays |= prefixed(name, fit_bipolar_network(grids, texts, HIDDEN[name], seed))
        return arrays

    @cached_property
    def _networks(self) -> dict[str, Arrays]:
        return {name: unprefixed(name, self.arrays) for name in HIDDEN}

    @cached_property
    def _routes(self) -> Array:
        return np.array([_route_of(label) for label in self.labels])

    @cached_property
    def _spellings(self) -> list[Spelling]:
        return [_spelling_of(label) for label in self.labels]

    def _run(self, name: str, image: Array) -> dict[str, float]:
        network = self._networks[name]
        values = outputs(network, grid_of(image))
        return dict(zip(network["classes"].tolist(), values.tolist(), strict=True))

    def _hindi_scores(self, found: Sections) -> list[float]:
        """Score each label by the sum of the outputs for its sections, and by its side lines."""
        top, centre, bottom = (self._run(name, getattr(found, name)) for name in SECTIONS)
        scores = []
        for wanted in self._spellings:
            body = centre.get(wanted.centre, -1) + (found.has_right_line == wanted.has_right_line)
            if found.has_right_line and not wanted.has_right_line:
                body = max(body, centre.get(wanted.centre + STEMLESS, -1) + 1)
            signs = top.get(wanted.top, -1) + bottom.get(wanted.bottom, -1)
            scores.append(body + signs + (found.has_left_line == wanted.has_left_line))
        return scores

    def _read(self, crop: GlyphCrop, route: Route) -> Array:
        if not (on_route := self._routes == route).any():
            return np.zeros(len(self.labels))
        if route is Route.HINDI:
            scores = self._hindi_scores(sections_of(crop))
        else:
            values = self._run(NETWORKS[route], crop.darkness)
            scores = [values.get(label, -1) for label in self.labels]
        return np.asarray(softmax(SHARPNESS * np.where(on_route, scores, -np.inf)[None])[0])

    def classify(self, crops: Sequence[GlyphCrop]) -> Array:
        return np.array([self._read(crop, Character(crop.darkness).route()[0]) for crop in crops])

    def explain(self, crop: GlyphCrop) -> Explanation:
        character = Character(crop.darkness)
        route, rule = character.route()
        views = [picture_of(character.paths, character.skeleton.shape)]
        reasons = [Reason(f"{rule}, so {route.value}")]
        if not (self._routes == route).any():
            return Explanation(views, [*reasons, Reason("the model has no network for that route")])
        if route is Route.HINDI:
            found = sections_of(crop)
            images = {name: getattr(found, name) for name in SECTIONS}
            left, right = (
                "a line" if each else "nothing"
                for each in (found.has_left_line, found.has_right_line)
            )
            reasons.append(Reason(f"{left} at the left, and {right} at the right"))
        else:
            images = {NETWORKS[route]: crop.darkness}
        for name, image in images.items():
            text, value = max(self._run(name, image).items(), key=lambda item: item[1])
            text = ABOVE + text if text and name in ("top", "bottom") else text
            shown = text.replace(STEMLESS, " without its stem") or "no sign"
            reasons.append(Reason(f"{name} network: {shown}, with an output of {value:.2f}"))
            views.append(grid_of(image).reshape(7, 7))
        return Explanation(views, reasons)
