"""Rebuild the page network: `python -m vaasi_models.pages --data ../shared`."""

from pathlib import Path
from random import Random
from typing import Annotated

import typer

from vaasi.errors import VaasiError
from vaasi.training.trainer import use_one_thread
from vaasi_models import FOLDER
from vaasi_models.pages.generator.batches import preview
from vaasi_models.pages.generator.words import FontLibrary
from vaasi_models.pages.recipe import STEPS, export, train


def rebuild(
    data: Annotated[Path, typer.Option(help="The folder with fonts/ and text/.")],
    checkpoints: Annotated[Path, typer.Option(help="Where to resume from.")] = Path("checkpoints"),
    output: Annotated[Path, typer.Option(help="The model's folder.")] = FOLDER / "pages",
    steps: Annotated[int, typer.Option(help="Batches to train on.")] = STEPS,
    start: Annotated[Path | None, typer.Option("--from", help="A model to go on from.")] = None,
    picture: Annotated[Path | None, typer.Option(help="Only draw some training pages.")] = None,
) -> None:
    """Train the page network on generated pages. Run it again to resume."""
    use_one_thread()
    if picture:
        preview(FontLibrary(data), Random(0)).save(picture)
        return
    for folder in (checkpoints, output):
        folder.mkdir(parents=True, exist_ok=True)
    network = train(data, checkpoints / "pages.npz", steps, typer.echo, start)
    export(network, output / "model.onnx")


if __name__ == "__main__":
    try:
        typer.run(rebuild)
    except VaasiError as error:
        raise SystemExit(str(error)) from error
