"""Rebuild the structure network: `python -m vaasi_models.structure --data ../shared`."""

from pathlib import Path
from typing import Annotated

import typer

from vaasi.batch.workers.process_setup import tune_process
from vaasi.errors import VaasiError
from vaasi.training.trainer import use_one_thread
from vaasi_models import FOLDER
from vaasi_models.structure.generator.batches import examples
from vaasi_models.structure.generator.preview import preview
from vaasi_models.structure.generator.sampler import Sampler
from vaasi_models.structure.generator.text import load_languages
from vaasi_models.structure.recipe import STEPS, export, train


def rebuild(
    data: Annotated[Path, typer.Option(help="The folder with text/.")],
    checkpoints: Annotated[Path, typer.Option(help="Where to resume from.")] = Path("checkpoints"),
    output: Annotated[Path, typer.Option(help="The model's folder.")] = FOLDER / "structure",
    steps: Annotated[int, typer.Option(help="Steps to train for.")] = STEPS,
    picture: Annotated[Path | None, typer.Option(help="Only draw some training pages.")] = None,
) -> None:
    """Train the structure network on generated pages. Run it again to resume."""
    use_one_thread()
    tune_process()
    if picture:
        preview(examples(Sampler(), load_languages(data))).save(picture)
        return
    for folder in (checkpoints, output):
        folder.mkdir(parents=True, exist_ok=True)
    export(train(data, checkpoints / "structure.npz", steps, typer.echo), output / "model.onnx")


if __name__ == "__main__":
    try:
        typer.run(rebuild)
    except VaasiError as error:
        raise SystemExit(str(error)) from error
