"""Rebuild the emphasis network: `python -m vaasi_models.emphasis --data ../shared`."""

from pathlib import Path
from typing import Annotated

import typer

from vaasi.errors import VaasiError
from vaasi.training.trainer import use_one_thread
from vaasi_models import FOLDER
from vaasi_models.emphasis.recipe import STEPS, export, train


def rebuild(
    data: Annotated[Path, typer.Option(help="The folder with fonts/ and text/.")],
    checkpoints: Annotated[Path, typer.Option(help="Where to resume from.")] = Path("checkpoints"),
    output: Annotated[Path, typer.Option(help="The model's folder.")] = FOLDER / "emphasis",
    steps: Annotated[int, typer.Option(help="Batches to train on.")] = STEPS,
) -> None:
    """Train the emphasis network on generated pages. Run it again to resume."""
    use_one_thread()
    for folder in (checkpoints, output):
        folder.mkdir(parents=True, exist_ok=True)
    export(train(data, checkpoints / "emphasis.npz", steps, typer.echo), output / "model.onnx")


if __name__ == "__main__":
    try:
        typer.run(rebuild)
    except VaasiError as error:
        raise SystemExit(str(error)) from error
