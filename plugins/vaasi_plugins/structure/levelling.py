"""Turning a page's boxes and rules so that its lines run from left to right."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vaasi import Box, Line, Segment
from vaasi_models.structure.tokens import Array, Token, TokenPage


class Graphics(NamedTuple):
    """What a page has beside its text, in its own pixels."""

    size: tuple[int, ...]  # its width and height
    rules: Sequence[Segment]
    pictures: Sequence[Box]


def rules_within(box: Box, rules: Iterable[Segment]) -> tuple[Segment, ...]:
    """Return the rules that reach into a box."""
    return tuple(
        ((x0, y0), (x1, y1))
        for (x0, y0), (x1, y1) in rules
        if min(x0, x1) < box.right and max(x0, x1) > box.left
        if min(y0, y1) < box.bottom and max(y0, y1) > box.top
    )


@dataclass(frozen=True)
class Levelling:
    """The direction of a page's lines. Dividing a point, as a complex number, by it levels that."""

    direction: complex

    @classmethod
    def of(cls, lines: Iterable[Line]) -> "Levelling":
        along = sum(complex(*line.baseline[1]) - complex(*line.baseline[0]) for line in lines)
        return cls(along / abs(along) if along else 1)

    def points(self, xy: Array) -> Array:
        return np.asarray((xy[..., 0] + 1j * xy[..., 1]) / self.direction)

    def boxes(self, boxes: Array) -> Array:
        """Return the level boxes that these were drawn around."""
        middles = self.points((boxes[:, :2] + boxes[:, 2:]) / 2)
        width, height = (boxes[:, 2:] - boxes[:, :2]).T / 2
        cos, sin = abs(self.direction.real), abs(self.direction.imag)
        if abs(cos - sin) > 0.3:  # nearer to a diagonal, a box tells nothing of what is in it
            sides = np.array([width * cos - height * sin, height * cos - width * sin])
            width, height = (sides / (cos**2 - sin**2)).clip(0.5)
        x, y = middles.real, middles.imag
        return np.column_stack([x - width, y - height, x + width, y + height])

    def box_in_input(self, left: float, top: float, right: float, bottom: float) -> Box:
        corners = [complex(x, y) * self.direction for x in (left, right) for y in (top, bottom)]
        xs = [max(0, round(corner.real)) for corner in corners]
        ys = [max(0, round(corner.imag)) for corner in corners]
        return Box(min(xs), min(ys), max(xs), max(ys))

    def page(self, tokens: Sequence[Token], graphics: Graphics) -> TokenPage:
        """Return a page of tokens that are level already, with its rules and pictures levelled."""
        size, rules, pictures = graphics
        boxes = self.boxes(np.array([(0, 0, *size), *pictures], float))
        ends = self.points(np.array(rules, float).reshape(-1, 2, 2))
        xs, ys = np.sort(ends.real), np.sort(ends.imag)
        is_level = xs[:, 1] - xs[:, 0] > ys[:, 1] - ys[:, 0]
        level = np.column_stack([ys.sum(axis=1) / 2, xs])[is_level]
        upright = np.column_stack([xs.sum(axis=1) / 2, ys])[~is_level]
        return TokenPage(tokens, tuple(boxes[0].tolist()), level, upright, boxes[1:])
