"""`vaasi train`: train a line model, or with `--engine` a model of another engine."""

import shlex
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from vaasi.batch.output.outputs import protect_inputs
from vaasi.cli.messages import print_status
from vaasi.cli.options import parse_settings
from vaasi.errors import UsageError, VaasiError
from vaasi.host.registry import Host, not_installed
from vaasi.host.training_data import TrainingData
from vaasi.host.validation import calling_provider
from vaasi.linemodel.recognizer import LineRecognizer
from vaasi.util.extras import require_extra

OTHER_ENGINES = "Other engines"


def train(
    recipe: Annotated[
        Path | None, typer.Argument(help="A recipe.toml. Options override it.")
    ] = None,
    script: Annotated[
        str | None,
        typer.Option(
            metavar="SCRIPT", help="Learn the script of this script.toml or installed language."
        ),
    ] = None,
    fonts: Annotated[
        list[Path] | None,
        typer.Option(
            "--font", metavar="PATH", help="Draw in this font, or in this folder's fonts."
        ),
    ] = None,
    text: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Draw lines of this file's running text."),
    ] = None,
    lines: Annotated[
        list[Path] | None,
        typer.Option(metavar="DIR", help="Learn from this folder of line images with .gt.txt."),
    ] = None,
    start_from: Annotated[
        str | None,
        typer.Option(
            "--from", metavar="MODEL", help="Start from this model or installed language."
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help="Write the model to this file."),
    ] = None,
    steps: Annotated[
        int | None,
        typer.Option(metavar="N", help="Train for this many steps of 24 lines. Default: 4000."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="Seed the random choices. Default: 0.")
    ] = None,
    held_out: Annotated[
        list[str] | None,
        typer.Option("--hold-out", metavar="FAMILY", help="Keep this font family for validation."),
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Only report what the fonts and the text cannot teach.")
    ] = False,
    preview: Annotated[
        Path | None,
        typer.Option(metavar="FILE.png", help="Only draw some training lines in this picture."),
    ] = None,
    engine: Annotated[
        str,
        typer.Option(
            metavar="NAME", help="Train this method, such as svm.", rich_help_panel=OTHER_ENGINES
        ),
    ] = LineRecognizer.engine,
    glyphs: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="DIR",
            help="Learn from this folder of labelled glyph images.",
            rich_help_panel=OTHER_ENGINES,
        ),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="Change a training setting of the engine.",
            rich_help_panel=OTHER_ENGINES,
        ),
    ] = None,
) -> None:
    """Train a model. After an interruption, run it again to resume.

    Examples:
        vaasi train recipe.toml --check
        vaasi train recipe.toml
        vaasi train --engine svm --font Latha.ttf -o latha.npz
    """
    if engine != LineRecognizer.engine:
        if any([recipe, script, text, lines, start_from, steps, held_out, check, preview]):
            raise UsageError(f"engine {engine!r} takes only --font, --glyphs, --set, --seed and -o")
        _train_engine(
            engine, fonts or [], glyphs or [], parse_settings(settings), seed or 0, output
        )
        return
    if check and preview:
        raise UsageError("give --check or --preview, not both")
    if glyphs or settings:
        raise UsageError("--glyphs and --set need --engine")
    require_extra("train", "torch", "onnx", "freetype", "uharfbuzz")
    from vaasi.training.job import plan_job
    from vaasi.training.run import check_job, draw_preview, run_job

    options = {"script": script, "fonts": fonts, "text": text, "lines": lines, "output": output}
    options |= {"start_from": start_from, "steps": steps, "seed": seed, "held_out": held_out}  # type: ignore[dict-item]
    job = plan_job(recipe, options)
    try:
        if check:
            check_job(job, print_status)
        elif preview:
            draw_preview(job, preview, print_status)
        else:
            run_job(job, print_status)
    except OSError as error:
        raise VaasiError(f"{error.filename or job.output}: {error.strerror}") from error


def _train_engine(
    engine: str,
    fonts: list[Path],
    folders: list[Path],
    settings: dict[str, str],
    seed: int,
    output: Path | None,
) -> None:
    trainable = [each for each in Host().providers("recognizer") if hasattr(each, "train")]
    recognizer = next((each for each in trainable if each.engine == engine), None)
    if recognizer is None:
        raise not_installed(
            "engine to train", engine, [LineRecognizer.engine, *(each.engine for each in trainable)]
        )
    if not fonts and not folders:
        raise UsageError("training needs --font or --glyphs, or both")
    if output is None:
        output = Path(f"{[*fonts, *folders][0].resolve().stem}-{engine}.npz")
    require_extra("glyphs", "freetype", "uharfbuzz")
    from vaasi.training.glyph_data import labelled_glyphs, open_fonts

    protect_inputs(fonts, [output])
    data = TrainingData(
        fonts=open_fonts(fonts),
        glyphs=[glyph for folder in folders for glyph in labelled_glyphs(folder)],
        settings=settings,
        seed=seed,
        report=print_status,
    )
    with calling_provider("recognizer", recognizer):
        recognizer.train(data, output)
    quote = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    print_status(f"wrote {output}; use it with: {quote(['vaasi', 'read', '--model', str(output)])}")
