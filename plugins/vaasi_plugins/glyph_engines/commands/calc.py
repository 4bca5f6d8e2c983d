"""`vaasi calc`: read printed arithmetic and print its value."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from vaasi import Engine, InputError, Line
from vaasi.plugin import GreyImage, InkMask, Layout, Originals, Region, Segmenter, hookimpl
from vaasi_plugins.glyph_engines.commands.arithmetic import (
    MalformedError,
    evaluate,
    format_expression,
    format_value,
    tokenize,
)
from vaasi_plugins.glyph_engines.commands.doubts import doubts
from vaasi_plugins.glyph_engines.commands.png_output import check_target, save_picture
from vaasi_plugins.glyph_engines.segmentation.profiles import ProfileSegmenter

MIN_ROW = 0.35  # of the tallest row; a lower one is dirt or a rule


class _RowSegmenter(ProfileSegmenter):
    """A plugin whose segmenter takes each row of ink for one line, whatever the layout."""

    name = "rows"

    def segment(self, grey: GreyImage, ink: InkMask, layout: Layout) -> Sequence[Region]:
        for region in super().segment(grey, ink, "block"):
            rows = [row for paragraph in region.paragraphs for row in paragraph]
            tallest = max(len(row.ink) for row in rows)
            return [
                Region(region.box, [[row for row in rows if len(row.ink) >= MIN_ROW * tallest]])
            ]
        return []

    @hookimpl
    def vaasi_segmenters(self) -> list[Segmenter]:
        return [self]


def calc(
    image: Annotated[Path, typer.Argument(help="A scan with an expression on each line.")],
    picture: Annotated[
        Path | None, typer.Option(metavar="FILE.png", help="Draw the answers in this PNG.")
    ] = None,
    engine: Annotated[
        str | None, typer.Option(metavar="NAME", help="Read with line (the default), som or runs.")
    ] = None,
    model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Read with this model of numerals.")
    ] = None,
) -> None:
    """Read printed arithmetic, in European or Tamil numerals, and print its value.

    Examples:
        vaasi calc sum.png
        vaasi calc sum.png --engine som --picture answer.png
    """
    if picture:
        check_target(picture, image)
    # As a page, a minus that stands well apart would be taken for dirt and left out.
    reader = Engine(
        languages="num",
        engine=engine,
        models=[model] if model else [],
        layout="line",
        plugins=[_RowSegmenter()],
        segmenter=_RowSegmenter.name,
    )
    pages = reader.read(image).pages
    if not (lines := [(page, line) for page in pages for line in page.lines]):
        raise InputError(f"{image}: no expression was found in it")
    for warning in (warning for page in pages for warning in page.warnings):
        warnings.warn(f"{image}: {warning}", stacklevel=1)
    answers = []
    with Originals() as originals:
        for page, line in lines:
            scan = np.asarray(originals.image(page).convert("L"))
            if doubt := next(doubts(line, scan), None):
                raise InputError(f"{image}: “{line.text}” was not read surely enough: {doubt}")
            answers.append((page, line, _solve(image, line)))
    if picture:
        from vaasi_plugins.glyph_engines.commands.answer_image import draw_answers

        save_picture(draw_answers(answers, model), picture)


def _solve(image: Path, line: Line) -> str:
    try:
        tokens = tokenize(line.text)
        answer = format_value(evaluate(tokens))
    except MalformedError as error:
        raise InputError(f"{image}: “{line.text}” is no expression: {error}") from None
    except ZeroDivisionError:
        raise InputError(f"{image}: “{line.text}” divides by zero") from None
    print(f"{format_expression(tokens)} = {answer}")
    return answer
