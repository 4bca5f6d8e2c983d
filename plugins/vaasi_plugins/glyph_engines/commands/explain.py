"""`vaasi explain`: show why a glyph engine chose each letter."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from vaasi import Engine, InputError, UsageError, Word
from vaasi.plugin import COMMON_SCRIPT, Layout, Recognizer, Span, hookimpl
from vaasi_plugins.glyph_engines import RECOGNIZERS
from vaasi_plugins.glyph_engines.commands.png_output import check_target, save_picture
from vaasi_plugins.glyph_engines.recognizer import GlyphRecognizer


class _SpanCollector:
    """A plugin whose recognizer reads nothing, and keeps the lines that it is given."""

    name = engine = "explain"
    script = COMMON_SCRIPT
    on_request = True

    def __init__(self) -> None:
        self.spans: list[Span] = []

    def recognize(self, spans: Sequence[Span]) -> list[list[Word]]:
        self.spans += spans
        return [[] for _ in spans]

    @hookimpl
    def vaasi_recognizers(self) -> list[Recognizer]:
        return [self]


def explain(
    image: Annotated[Path, typer.Argument(help="The scan to explain.")],
    engine: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"Explain this engine: {', '.join(RECOGNIZERS)}."),
    ] = None,
    model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Explain this glyph model.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE.png",
            help="Draw in this file. Default: NAME-explained.png.",
        ),
    ] = None,
    layout: Annotated[Layout, typer.Option(help="Say what the image holds.")] = "page",
    segmenter: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Find lines with this segmenter, such as profiles."),
    ] = None,
    page: Annotated[
        int, typer.Option(min=1, metavar="N", help="Explain this page of the file.")
    ] = 1,
    first: Annotated[int, typer.Option(min=1, metavar="N", help="Begin with this glyph.")] = 1,
    count: Annotated[
        int, typer.Option(min=1, max=2000, metavar="N", help="Explain this many glyphs.")
    ] = 100,
) -> None:
    """Show why a glyph engine chose each letter, as text and as a picture.

    Examples:
        vaasi explain page.png --engine rules
        vaasi explain line.png --model paper.npz --layout line --first 20 --count 5
    """
    from vaasi_plugins.glyph_engines.commands.explanations import draw_reports, report_on
    from vaasi_plugins.glyph_engines.reading import classify_span

    output = output or Path(f"{image.stem}-explained.png")
    check_target(output, image)
    chosen, collector = _choose(engine, model).model, _SpanCollector()
    Engine(engine="explain", plugins=[collector], layout=layout, segmenter=segmenter, jobs=1).read(
        image, str(page)
    )
    readings = [
        each for span in collector.spans for word in classify_span(chosen, span) for each in word
    ]
    if len(readings) < first:
        raise InputError(f"{image}: {len(readings) or 'no'} glyphs were found in it")
    shown = list(enumerate(readings, 1))[first - 1 :][:count]
    reports = [report_on(number, reading, chosen) for number, reading in shown]
    save_picture(draw_reports(reports, chosen), output)
    for report in reports:
        print(*report.lines, sep="\n    ")
    print(f"Glyphs {first} to {shown[-1][0]} of {len(readings)} are drawn in {str(output)!r}.")


def _choose(engine: str | None, model: Path | None) -> GlyphRecognizer:
    if engine not in RECOGNIZERS and (engine or not model):
        raise UsageError(f"--engine must be one of {', '.join(RECOGNIZERS)}")
    if model is None:
        return RECOGNIZERS[str(engine)]
    recognizer = GlyphRecognizer("", ["explain"], "", model)
    if engine not in (None, actual := recognizer.model.engine):
        raise UsageError(f"{model}: it is a model for engine {actual!r}, not {engine!r}")
    return recognizer
