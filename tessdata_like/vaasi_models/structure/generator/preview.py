"""A picture of generated pages, with each token as a box in the colour of its label."""

from collections.abc import Iterable
from itertools import islice

from PIL import Image, ImageDraw

from vaasi_models.structure.generator.reading import Example

ACROSS, DOWN, SIDE = 6, 3, 330
COLOURS = "gray red green purple orange brown cyan magenta black blue navy olive".split()  # noqa: SIM905


def preview(examples: Iterable[Example]) -> Image.Image:
    sheet = Image.new("RGB", (ACROSS * SIDE, DOWN * SIDE * 3 // 2), "lightgray")
    for place, example in enumerate(islice(examples, ACROSS * DOWN)):
        sheet.paste(_drawn(example), (place % ACROSS * SIDE, place // ACROSS * SIDE * 3 // 2))
    return sheet


def _drawn(example: Example) -> Image.Image:
    page, owners = example
    left, top, right, bottom = page.bounds
    scale = min((SIDE - 6) / (right - left), (SIDE * 1.5 - 6) / (bottom - top))
    image = Image.new(
        "RGB", (round((right - left) * scale), round((bottom - top) * scale)), "white"
    )
    draw = ImageDraw.Draw(image)

    def box(x0: float, y0: float, x1: float, y1: float, colour: str) -> None:
        xs, ys = sorted([x0 - left, x1 - left]), sorted([y0 - top, y1 - top])
        draw.rectangle([scale * each for each in (xs[0], ys[0], xs[1], ys[1])], colour)

    for x0, y0, x1, y1 in page.pictures.tolist():
        box(x0, y0, x1, y1, "wheat")
    for y, start, stop in page.level_rules.tolist():
        box(start, y, stop, y, "black")
    for x, start, stop in page.upright_rules.tolist():
        box(x, start, x, stop, "black")
    for at, (token, owner) in enumerate(zip(page.tokens, owners, strict=True)):
        box(token.left, token.y - token.size, token.right, token.y, COLOURS[owner.label])
        if not at or owner is not owners[at - 1]:
            box(token.left, token.y - token.size, token.left + 0.6, token.y, "yellow")
    return image
