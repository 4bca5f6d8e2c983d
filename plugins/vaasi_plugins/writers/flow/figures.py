"""Put the text of a page's figures together with their pictures."""

from collections.abc import Sequence

from vaasi import Block, Box


def figure_extents(blocks: Sequence[Block]) -> dict[int, Box]:
    """Return the box of the whole figure for each picture and each of its labels, by their `id`.

    A chart's axes and key lie outside what was found as its picture. So a figure grows to hold
    each label, the nearest first, and any picture that it then meets, unless it would cover text.
    """
    figures = [(block.box, [id(block)]) for block in blocks if block.kind == "picture"]
    if not figures:
        return {}
    paragraphs = [(each, each.box) for block in blocks for each in block.paragraphs]
    text = [box for each, box in paragraphs if each.kind != "figure-text"]
    labels = [(box, id(each)) for each, box in paragraphs if each.kind == "figure-text"]
    for box, key in sorted(labels, key=lambda e: min(_gap(e[0], own) for own, _ in figures)):
        nearest = min(figures, key=lambda figure: _gap(box, figure[0]))
        grown = Box.around([box, nearest[0]])
        met = [each for each in figures if each is nearest or _gap(grown, each[0]) < 0]
        grown = Box.around([grown, *(own for own, _ in met)])
        covered = (each for each in text if _gap(grown, each) < 0)
        if all(any(_gap(own, each) < 0 for own, _ in met) for each in covered):
            keys = [key, *(each for _, own in met for each in own)]
            figures = [*(each for each in figures if each not in met), (grown, keys)]
    return {key: box for box, keys in figures for key in keys}


def _gap(a: Box, b: Box) -> int:
    """Return how far two boxes are apart, which is negative if they overlap."""
    return max(a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom)
