"""The training loop: seeded, and resumable from a checkpoint of plain arrays."""

import time
import unicodedata
from collections.abc import Callable
from itertools import groupby
from pathlib import Path

import cv2
import numpy as np
import torch
from rapidfuzz.distance import Levenshtein
from torch import Tensor

from vaasi.training.batches import Batch, batches_from, draw_pool
from vaasi.training.checkpoint import restore_checkpoint, save_checkpoint
from vaasi.training.export import StoredNetwork
from vaasi.training.network import LineNetwork
from vaasi.training.optimizer import Optimizer
from vaasi.training.recipe import Recipe

STEPS_PER_CHECKPOINT = 250
WARM_UP_STEPS = 100
DECAY_SHARE = 0.7  # the last part of a run, over which the rate falls to nothing
# The first two layers take a sixth of a step's time, and soon have little left to learn. After so
# many steps the first is frozen, and in the second half of a run the second too.
SETTLING_STEPS = 3000
MAX_GRADIENT_NORM = 2.0
OUTPUT_LAYERS = ("direct", "remembered")
TYPICAL_LABELS = 20  # scales the loss to about one label's worth


def use_one_thread() -> None:
    """Set up the process. One thread gives the same weights on any machine of a kind."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)  # tiny gradients are many times slower otherwise
    cv2.setNumThreads(1)


def mixed_precision() -> torch.autocast:
    """Return a context that multiplies in bfloat16, if the processor can. Emulating it is slow."""
    can_tell = hasattr(torch.cpu, "get_capabilities")  # older PyTorch cannot
    is_native = can_tell and bool(torch.cpu.get_capabilities().get("avx512_bf16"))
    return torch.autocast("cpu", torch.bfloat16, enabled=is_native)


def _fitted(weights: Tensor, wanted: Tensor) -> Tensor:
    """Stretch the kernel that spans a strip's height, if the strips are now of another."""
    if weights.shape == wanted.shape:
        return weights
    return torch.nn.functional.interpolate(weights, wanted.shape[2:], mode="bilinear")


class Trainer:
    """Trains a line network by a recipe, and saves checkpoints as it goes."""

    def __init__(
        self, recipe: Recipe, checkpoint: Path, start: StoredNetwork | None = None
    ) -> None:
        """Start a run, or take it up where `checkpoint` left it."""
        torch.manual_seed(recipe.seed)
        self.recipe, self.checkpoint = recipe, checkpoint
        self.network = LineNetwork(recipe.shape, recipe.geometry.height, len(recipe.alphabet) + 1)
        self.network.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
        self.network.features[: recipe.frozen_layers].requires_grad_(False)
        self.optimizer = Optimizer(self.network)
        self._precision = mixed_precision()
        self.step, self.cpu_seconds = 0, 0.0
        self._classes = {label: index for index, label in enumerate(recipe.alphabet, 1)}
        if checkpoint.exists():
            self.step, self.cpu_seconds = restore_checkpoint(
                checkpoint, self.network, self.optimizer
            )
        elif start:
            self._inherit(start)

    @torch.no_grad()
    def _inherit(self, start: StoredNetwork) -> None:
        """Take over a model's weights, and its outputs for the labels that the two share."""
        shared = [label for label in start.alphabet if label in self._classes]
        old = [0, *(start.alphabet.index(label) + 1 for label in shared)]
        new = [0, *(self._classes[label] for label in shared)]
        bases = {
            index: start.alphabet.index(base) + 1
            for label, index in self._classes.items()
            if label not in shared and (base := unicodedata.normalize("NFD", label)[0]) in shared
        }
        for name, tensor in self.network.state_dict().items():
            if name.startswith(OUTPUT_LAYERS):
                # A new label starts as the average of the others, which is seldom the likeliest.
                tensor.mul_(0.1).add_(start.weights[name][1:].mean(dim=0))
                tensor[new] = start.weights[name][old]
                # An accented letter starts as a weaker copy of the plain one.
                tensor[list(bases)] = 0.8 * start.weights[name][list(bases.values())]
            elif name in start.weights:
                tensor.copy_(_fitted(start.weights[name], tensor))

    def run(self, report: Callable[[str], None], until: int | None = None) -> None:
        recipe = self.recipe
        last = recipe.steps if until is None else min(until, recipe.steps)
        held_out = draw_pool(recipe.validation, recipe.geometry, "validation")
        batches = batches_from(self.step, recipe.training, recipe.geometry, recipe.seed)
        while self.step < last:
            started = time.process_time()
            stop, losses = min(self.step + STEPS_PER_CHECKPOINT, last), []
            while self.step < stop:
                losses.append(self._learn(next(batches)))
            self.cpu_seconds += time.process_time() - started
            save_checkpoint(
                self.checkpoint, self.network, self.optimizer, self.step, self.cpu_seconds
            )
            minutes = self.cpu_seconds / 60
            report(
                f"step {self.step}/{recipe.steps}  loss {np.mean(losses):.4f}  held-out CER "
                f"{self.error_rate(held_out):.2%}  {minutes:.1f} CPU minutes, "
                f"{minutes * (recipe.steps / self.step - 1):.0f} to go"
            )

    def _learn(self, batch: Batch) -> float:
        self.network.train()
        remaining = 1 - self.step / self.recipe.steps
        settled = 0 if self.step < SETTLING_STEPS else 1 if remaining > 0.5 else 2
        frozen = self.network.features[: max(settled, self.recipe.frozen_layers)]
        frozen.requires_grad_(False).eval()
        return self.take_step(
            batch, min((self.step + 1) / WARM_UP_STEPS, 1, remaining / DECAY_SHARE)
        )

    def take_step(self, batch: Batch, share_of_rate: float) -> float:
        self.network.zero_grad()
        with self._precision:
            scores = self._scores(batch).transpose(0, 1)
        frames, lines, _ = scores.shape
        targets = [self._classes[label] for labels in batch.labels for label in labels]
        loss = torch.nn.functional.ctc_loss(
            scores,
            torch.tensor(targets, dtype=torch.long),
            torch.full((lines,), frames),
            torch.tensor([len(labels) for labels in batch.labels]),
            reduction="sum",
            zero_infinity=True,
        ) / (lines * TYPICAL_LABELS)
        loss.backward()  # type: ignore[no-untyped-call]
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), MAX_GRADIENT_NORM)
        self.step += batch.steps
        with self._precision:
            self.optimizer.step(self.recipe.rate * share_of_rate)
        return loss.item()

    def _scores(self, batch: Batch) -> Tensor:
        strips = torch.from_numpy(batch.strips).to(memory_format=torch.channels_last)
        scores: Tensor = self.network(strips)
        return scores

    @torch.no_grad()
    def error_rate(self, batches: list[Batch]) -> float:
        self.network.eval()
        edits = length = 0
        for batch in batches:
            with self._precision:
                paths = self._scores(batch).argmax(-1).tolist()
            for path, truth in zip(paths, batch.labels, strict=True):
                read = "".join(self.recipe.alphabet[i - 1] for i, _ in groupby(path) if i)
                edits += Levenshtein.distance(read, truth)
                length += len(truth)
        return edits / length
