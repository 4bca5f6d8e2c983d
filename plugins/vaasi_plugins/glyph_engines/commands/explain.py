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
    image: Annotated[Path, typer.Argument(help="A scan.")],
    engine: Annotated[str | None, typer.Option(help=f"One of {', '.join(RECOGNIZERS)}.")] = None,
    model: Annotated[Path | None, typer.Option(help="A glyph model that you trained.")] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", help="Default: NAME-explained.png, here.")
    ] = None,
    layout: Annotated[Layout, typer.Option(help="What the image holds.")] = "page",
    segmenter: Annotated[str | None, typer.Option(help="Such as profiles.")] = None,
    page: Annotated[int, typer.Option(min=1, help="Which page of the file.")] = 1,
    first: Annotated[int, typer.Option(min=1, help="The glyph to begin with.")] = 1,
    count: Annotated[int, typer.Option(min=1, max=2000, help="How many glyphs.")] = 100,
) -> None:
    """Show why a glyph engine chose each letter, as text and as a picture."""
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
