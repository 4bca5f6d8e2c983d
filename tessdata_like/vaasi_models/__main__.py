"""Rebuild a shipped model: `python -m vaasi_models tamil --data ../shared`."""

from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Annotated, Literal

import typer

from vaasi.errors import VaasiError
from vaasi.training.export import export, load_network
from vaasi.training.preview import preview
from vaasi.training.trainer import Trainer, use_one_thread
from vaasi_models import FOLDER

CONTINUING_RATE = 0.4  # of the rate for a new network
SETTLED_LAYERS = 2  # they have little left to learn, and take a sixth of a step's time


def rebuild(
    name: Literal["tamil", "roman", "numerals", "scripts"],
    data: Annotated[Path, typer.Option(help="The folder with fonts/, text/ and scans/.")],
    checkpoints: Annotated[Path, typer.Option(help="Where to resume from.")] = Path("checkpoints"),
    output: Annotated[Path | None, typer.Option(help="A folder. Default: in place.")] = None,
    start: Annotated[Path | None, typer.Option("--from", help="A model to go on from.")] = None,
    steps: Annotated[int | None, typer.Option(help="Default: the recipe's.")] = None,
    rate: Annotated[float, typer.Option(help="With --from: of the usual rate.")] = CONTINUING_RATE,
    until: Annotated[int | None, typer.Option(help="Stop and export at this step.")] = None,
    picture: Annotated[Path | None, typer.Option(help="Only draw some training lines.")] = None,
) -> None:
    """Train a model from its recipe. Run it again to resume."""
    use_one_thread()
    module = import_module(f"vaasi_models.{name}.recipe")
    recipe = module.recipe(data)
    recipe = replace(recipe, steps=steps or recipe.steps)
    if start:
        recipe = replace(recipe, rate=rate, frozen_layers=SETTLED_LAYERS)
    if picture:
        preview(recipe).save(picture)
        return
    trainer = Trainer(recipe, checkpoints / f"{name}.npz", load_network(start) if start else None)
    trainer.run(typer.echo, until)
    folder = output or FOLDER / name
    folder.mkdir(parents=True, exist_ok=True)
    export(trainer.network, recipe, folder / "model.onnx")
    if hasattr(module, "write_ngrams"):
        module.write_ngrams(data, folder / "ngrams.npz")


if __name__ == "__main__":
    try:
        typer.run(rebuild)
    except VaasiError as error:
        raise SystemExit(str(error)) from error
