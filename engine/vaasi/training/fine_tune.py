"""Fine-tune a model for a number of steps, or until its time runs out."""

import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import torch

from vaasi.training.batches import Batch, draw_pool
from vaasi.training.export import StoredNetwork, export
from vaasi.training.planning import Report
from vaasi.training.recipe import Recipe
from vaasi.training.trainer import DECAY_SHARE, Trainer, use_one_thread

LINES_PER_BATCH = 12
BATCHES_PER_POOL = 6
WARM_UP_STEPS = 20
REPORTS = 10


def _pool(recipe: Recipe, number: int) -> list[Batch]:
    seed = f"{recipe.seed}/{number}"
    return draw_pool(recipe.training, recipe.geometry, seed, BATCHES_PER_POOL, LINES_PER_BATCH)


def fine_tune(
    recipe: Recipe, start: StoredNetwork, seconds: float, output: Path, report: Report
) -> None:
    """Take the recipe's steps, or fewer if `seconds` run out. The rate falls to nothing by then."""
    use_one_thread()
    trainer = Trainer(recipe, output.with_suffix(".checkpoint"), start)
    trainer.network.train()
    for layer in trainer.network.modules():
        if isinstance(layer, torch.nn.BatchNorm2d):
            layer.eval()  # a few lines would give poor statistics
    started, progress, pools = time.monotonic(), 0.0, 0
    with ThreadPoolExecutor(1) as drawer:  # the second core draws the next lines
        coming = drawer.submit(_pool, recipe, pools)
        while progress < 1:
            batches, coming = coming.result(), drawer.submit(_pool, recipe, pools := pools + 1)
            for batch in batches:
                rate = min((trainer.step + 1) / WARM_UP_STEPS, 1, (1 - progress) / DECAY_SHARE)
                trainer.take_step(batch, rate)
                before = progress
                progress = max(trainer.step / recipe.steps, (time.monotonic() - started) / seconds)
                if progress >= 1:
                    break
                if int(progress * REPORTS) > int(before * REPORTS):
                    report(f"step {trainer.step}, {progress:.0%} done")
    export(trainer.network, recipe, output)
