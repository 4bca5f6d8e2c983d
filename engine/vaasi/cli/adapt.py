"""`vaasi adapt`: fine-tune a line model on one book's corrected lines."""

import time
from pathlib import Path
from typing import Annotated

import typer

from vaasi.cli import options as shared
from vaasi.cli.messages import print_status, printable
from vaasi.errors import InputError, UsageError, VaasiError
from vaasi.formats.line_pairs import read_line_pairs
from vaasi.options import Options
from vaasi.proof.storage.project import Project, is_project
from vaasi.util.atomic import replacing
from vaasi.util.extras import require_extra


def adapt(
    folder: Annotated[
        Path,
        typer.Argument(help="A proofreading project, or line images with .gt.txt.", metavar="DIR"),
    ],
    output: Annotated[
        Path,
        typer.Option(
            "-o", "--output", metavar="MODEL.onnx", help="Write the adapted model to this file."
        ),
    ],
    language: Annotated[
        str | None,
        typer.Option(
            "-l",
            "--language",
            metavar="LANGUAGE",
            help="Adapt this language's model. Default: that of most of the text.",
        ),
    ] = None,
    fonts: Annotated[
        list[Path] | None,
        typer.Option(
            "--font",
            metavar="FILE",
            help="Draw the rendered lines in this font, not in the installed ones.",
        ),
    ] = None,
    text: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Add this file's text to the rendered lines."),
    ] = None,
    minutes: Annotated[
        float, typer.Option(min=0.5, metavar="N", help="Stop within this many minutes.")
    ] = 4.5,
    seed: Annotated[
        int,
        typer.Option(
            metavar="N", help="Seed the random choices, such as which lines to hold back."
        ),
    ] = 0,
    models: shared.Models = None,
    plugins: shared.PluginFiles = None,
) -> None:
    """Fine-tune a model on one book's corrected lines.

    Examples:
        vaasi adapt book/ -o book.onnx
        vaasi read book.pdf --model book.onnx
    """
    deadline = time.monotonic() + 60 * minutes
    if output.suffix != ".onnx":
        raise UsageError(f"{output}: a model's name must end in .onnx")
    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder")
    require_extra("train", "torch", "onnx", "freetype", "uharfbuzz")
    from vaasi.training.adapting import Adaptation, adapt_model

    if is_project(folder):
        lines = [pair for _, pair in Project(folder).accepted_lines()]
    else:
        lines = list(read_line_pairs(folder))
    options = Options(
        languages=language, models=models or [], plugins=plugins or [], emphasis=False
    )
    job = Adaptation(str(folder), lines, options, fonts or [], text or [], deadline, seed)
    try:
        # Opened first, so that a path that cannot be written costs no training.
        with replacing(output) as file:
            model, held_back, before, after = adapt_model(job, print_status)
            counts = f"{before.edits} and {after.edits} errors in {before.length} characters"
            print(
                f"CER on {held_back} held-back lines: {before} before, {after} after ({counts})",
                flush=True,
            )
            if after.edits > before.edits:
                raise VaasiError(f"the adapted model is worse, so {output} was not written")
            file.write(model)
    except OSError as error:
        raise VaasiError(f"{output}: {error.strerror}") from error
    print(printable(f"wrote {output}"))
