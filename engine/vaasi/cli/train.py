"""`vaasi train`."""

import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from vaasi.cli.messages import printable
from vaasi.errors import UsageError, VaasiError

TRAIN_EXTRA = ("torch", "onnx", "freetype", "uharfbuzz")


def train(
    recipe: Annotated[
        Path | None, typer.Argument(help="A recipe.toml. Options override it.")
    ] = None,
    script: Annotated[
        str | None, typer.Option(help="A script.toml, or an installed language.")
    ] = None,
    fonts: Annotated[
        list[Path] | None, typer.Option("--font", help="A font, or a folder of them.")
    ] = None,
    text: Annotated[
        list[Path] | None, typer.Option(help="Running text to draw in the fonts.")
    ] = None,
    lines: Annotated[
        list[Path] | None, typer.Option(help="A folder of line images with .gt.txt.")
    ] = None,
    start_from: Annotated[
        str | None, typer.Option("--from", help="A model or an installed language to start from.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", help="The model to write.")
    ] = None,
    steps: Annotated[int | None, typer.Option(help="Batches of 24 lines. Default: 4000.")] = None,
    seed: Annotated[int | None, typer.Option(help="Default: 0.")] = None,
    held_out: Annotated[
        list[str] | None, typer.Option("--hold-out", help="A font family to validate on.")
    ] = None,
    preview: Annotated[
        Path | None, typer.Option(help="Only draw some training lines, as a PNG.")
    ] = None,
) -> None:
    """Train a line model. After an interruption, run it again to resume."""
    if missing := [name for name in TRAIN_EXTRA if find_spec(name) is None]:
        raise UsageError(
            f"training needs the train extra ({', '.join(missing)} not found); "
            "in vaasi's source folder, run: pip install '.[train]'"
        )
    from vaasi.training.job import plan_job
    from vaasi.training.session import draw_preview, run_job

    options = {"script": script, "fonts": fonts, "text": text, "lines": lines, "output": output}
    options |= {"start_from": start_from, "steps": steps, "seed": seed, "held_out": held_out}  # type: ignore[dict-item]
    job = plan_job(recipe, options)
    try:
        if preview:
            draw_preview(job, preview, _report)
        else:
            run_job(job, _report)
    except OSError as error:
        raise VaasiError(f"{error.filename or job.output}: {error.strerror}") from error


def _report(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)
