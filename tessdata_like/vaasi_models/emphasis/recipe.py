"""How the emphasis network is trained and exported."""

import time
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from random import Random

import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from vaasi.training.checkpoint import restore_checkpoint, save_checkpoint
from vaasi.training.optimizer import Optimizer
from vaasi_models.emphasis.generator import draw_page, load_languages
from vaasi_models.emphasis.inputs import FEATURES, FORMAT_VERSION, ROWS, STRIDE, network_inputs
from vaasi_models.emphasis.network import EmphasisNetwork
from vaasi_models.onnx_export import export_network

STEPS = 7600
PAGES_PER_STEP = 4
STEPS_PER_CHECKPOINT = 200
WARM_UP_STEPS = 50
DECAY_SHARE = 0.6  # the last part of a run, over which the rate falls to nothing
GUESS_WEIGHT = 0.3
MAX_GRADIENT_NORM = 1.0

Example = tuple[dict[str, Tensor], Tensor]


def examples(data: Path, rng: Random) -> Iterator[Example]:
    languages = load_languages(data)
    while True:
        grey, lines, labels = draw_page(languages, rng)
        if lines:
            inputs = network_inputs(grey, lines)
            yield (
                {name: torch.from_numpy(e) for name, e in inputs.items()},
                torch.from_numpy(labels),
            )


def _loss(logits: Tensor, labels: Tensor) -> Tensor:
    """Return the loss of bold and of italic. NaN labels are ignored."""
    entropy = binary_cross_entropy_with_logits(logits, labels.nan_to_num(), reduction="none")
    return (entropy * ~labels.isnan()).mean(0)


def train(
    data: Path, checkpoint: Path, steps: int, report: Callable[[str], None]
) -> EmphasisNetwork:
    """Train from nothing, or from where the checkpoint left off."""
    torch.manual_seed(0)
    network = EmphasisNetwork().to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    optimizer = Optimizer(network, hidden=("features", "describe", "compare", "neighbours"))
    step, seconds = 0, 0.0
    if checkpoint.exists():
        step, seconds = restore_checkpoint(checkpoint, network, optimizer)
    source = examples(data, Random(step))
    while step < steps:
        started, recent = time.process_time(), []
        for _ in range(min(STEPS_PER_CHECKPOINT, steps - step)):
            network.zero_grad()
            for inputs, labels in islice(source, PAGES_PER_STEP):
                final, first = (_loss(logits, labels) for logits in network(**inputs))
                ((final + GUESS_WEIGHT * first).sum() / PAGES_PER_STEP).backward()  # type: ignore[no-untyped-call]
                recent.append(final.detach())
            torch.nn.utils.clip_grad_norm_(network.parameters(), MAX_GRADIENT_NORM)
            step += 1
            optimizer.step(min(step / WARM_UP_STEPS, 1, (1 - (step - 1) / steps) / DECAY_SHARE))
        seconds += time.process_time() - started
        save_checkpoint(checkpoint, network, optimizer, step, seconds)
        bold, italic = torch.stack(recent).mean(0)
        figures = f"bold {bold:.3f}  italic {italic:.3f}"
        report(f"step {step}/{steps}  {figures}  {seconds / 60:.1f} CPU minutes")
    return network  # type: ignore[no-any-return]


def export(network: EmphasisNetwork, path: Path) -> None:
    example = {
        "strip": torch.zeros(1, 1, ROWS, 6 * STRIDE),
        "edges": torch.tensor([0, 1, 3, 6]),
        "features": torch.zeros(3, FEATURES),
        "places": torch.zeros(3, 3),
        "scripts": torch.ones(3, 2),
    }
    free = {"strip": {3: "columns"}, "edges": {0: "edges"}, "scripts": {0: "words", 1: "scripts"}}
    free |= {name: {0: "words"} for name in ("features", "places", "logits", "guesses")}
    facts = {"format": FORMAT_VERSION, "name": "emphasis"}
    export_network(network, example, ["logits", "guesses"], free, facts, path)
