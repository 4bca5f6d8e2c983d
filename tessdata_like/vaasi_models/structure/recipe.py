"""How the structure network is trained and exported."""

import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path

import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from vaasi.training.checkpoint import restore_checkpoint, save_checkpoint
from vaasi.training.optimizer import Optimizer
from vaasi_models.onnx_export import export_network
from vaasi_models.structure.features import PAIR_FEATURES, TOKEN_FEATURES
from vaasi_models.structure.generator.batches import Truth, batches
from vaasi_models.structure.generator.sampler import Sampler
from vaasi_models.structure.generator.text import load_languages
from vaasi_models.structure.network import StructureNetwork
from vaasi_models.structure.shapes import FIRST, LAST
from vaasi_models.structure.tokens import FORMAT_VERSION, Label, Output, Relation

STEPS = 19_000
BATCHES_PER_STEP = 4  # each holds pages of one size, and so mostly of one kind
STEPS_PER_CHECKPOINT = 200
WARM_UP_STEPS = 100
DECAY_SHARE = 0.6  # the last part of a run, over which the rate falls to nothing
MAX_GRADIENT_NORM = 1.0
NEAR, NEAR_WEIGHT = 4, 9.0  # pairs within so many places of each other in order weigh more
SPAN_WEIGHT = 2.0  # of a cell that spans rows, which few do
USUAL_TOKENS = 70
WEIGHTS = {
    "label": 1.0, "level": 0.3, "alignment": 0.15, "ends": 0.6,
    "before": 0.06, "next": 1.0, "table": 0.03, "row": 0.25, "column": 0.15,
}  # fmt: skip


def losses(answers: Tensor, relations: Tensor, truth: Truth) -> Tensor:
    """Return each loss of `WEIGHTS`, summed over a batch's tokens."""
    label, level, alignment, continues, runs_on, element, table, top, bottom, first, last = (
        torch.as_tensor(each) for each in truth
    )
    is_token = label >= 0
    # A line of a long paragraph, or a cell, says less than a heading does.
    same_element = element[:, :, None] == element[:, None]
    share = same_element.sum(2) ** -0.5 * torch.where(table >= 0, 0.4, 1.5)
    scale = is_token * (USUAL_TOKENS / is_token.sum(1, keepdim=True)).sqrt().clamp(max=1.5)

    def choice(logits: Tensor, wanted: Tensor) -> Tensor:
        each = cross_entropy(logits.transpose(1, 2), wanted, ignore_index=-1, reduction="none")
        return (each * share * scale).sum()

    def flags(logits: Tensor, wanted: Tensor, weight: Tensor) -> Tensor:
        return binary_cross_entropy_with_logits(logits, wanted.float(), weight, reduction="sum")

    places = torch.arange(label.shape[1])
    ahead = places - places[:, None]
    pairs = scale[:, :, None] * is_token[:, None] * (ahead != 0)
    same_table = (table[:, :, None] == table[:, None]) & (table >= 0)[:, None]
    is_figure = label == Label.FIGURE_TEXT
    has_order = ~same_table & ~(is_figure[:, :, None] & is_figure[:, None])
    order_weight = torch.where(is_figure | (table >= 0), 0.4, 1.0)  # these go in large groups
    in_table, is_whole = pairs * same_table, first >= 0

    spans = torch.where(bottom > top, SPAN_WEIGHT, 1.0)[:, :, None]

    def covers(start: Tensor, stop: Tensor) -> Tensor:
        return (start[:, :, None] <= start[:, None]) & (start[:, None] <= stop[:, :, None])

    targets = {
        Relation.BEFORE: (
            (ahead > 0).expand_as(pairs),
            pairs
            * has_order
            * order_weight[:, :, None]
            * order_weight[:, None]
            * torch.where(ahead.abs() <= NEAR, NEAR_WEIGHT, 1.0),
        ),
        Relation.NEXT: (same_element & (ahead == 1), pairs),
        Relation.SAME_TABLE: (same_table, pairs),
        Relation.COVERS_ROW: (covers(top, bottom), in_table * spans * spans.transpose(1, 2)),
        Relation.COVERS_COLUMN: (
            covers(first, last),
            in_table * is_whole[:, :, None] * is_whole[:, None],
        ),
    }
    ends = (Output.CONTINUES, continues), (Output.RUNS_ON, runs_on)
    return torch.stack(
        [
            choice(answers[:, :, Output.LABEL], label),
            choice(answers[:, :, Output.LEVEL], level),
            choice(answers[:, :, Output.ALIGNMENT], alignment),
            torch.stack(
                [flags(answers[:, :, at], e > 0, scale * (e >= 0)) for at, e in ends]
            ).sum(),
            *(
                flags(logits, *targets[e])
                for e, logits in zip(Relation, relations.unbind(1), strict=True)
            ),
        ]
    )


def train(
    data: Path, checkpoint: Path, steps: int, report: Callable[[str], None]
) -> StructureNetwork:
    """Train from nothing, or from where the checkpoint left off."""
    torch.manual_seed(0)
    network = StructureNetwork()
    optimizer = Optimizer(network, hidden=("hidden",))
    step, seconds = 0, 0.0
    if checkpoint.exists():
        step, seconds = restore_checkpoint(checkpoint, network, optimizer)
    source = batches(Sampler(step), load_languages(data))
    weights = torch.tensor(list(WEIGHTS.values()))
    while step < steps:
        started, total, pages = time.process_time(), torch.zeros(len(WEIGHTS)), 0
        for _ in range(min(STEPS_PER_CHECKPOINT, steps - step)):
            network.zero_grad()
            for *features, facts in islice(source, BATCHES_PER_STEP):
                truth = Truth(*facts.transpose(2, 0, 1))
                padding = torch.from_numpy(truth.label < 0) * -1e4
                answers, relations = network(*map(torch.from_numpy, features), padding)
                parts = losses(answers, relations, truth) * weights
                (parts.sum() / 1000).backward()  # type: ignore[no-untyped-call]
                total, pages = total + parts.detach(), pages + len(facts)
            torch.nn.utils.clip_grad_norm_(network.parameters(), MAX_GRADIENT_NORM)
            step += 1
            optimizer.step(min(step / WARM_UP_STEPS, 1, (1 - step / steps) / DECAY_SHARE))
        seconds += time.process_time() - started
        save_checkpoint(checkpoint, network, optimizer, step, seconds)
        figures = "  ".join(
            f"{name} {e:.2f}" for name, e in zip(WEIGHTS, total / pages, strict=True)
        )
        report(f"step {step}/{steps}  {pages} pages  {figures}  {seconds / 60:.1f} CPU minutes")
    return network


def export(network: StructureNetwork, path: Path) -> None:
    count = 7
    example = {
        "tokens": torch.zeros(1, count, TOKEN_FEATURES),
        "symbols": torch.zeros(1, count, FIRST + LAST, dtype=torch.int64),
        "pairs": torch.zeros(1, PAIR_FEATURES, count, count),
    }
    free = {"tokens": {1: "count"}, "symbols": {1: "count"}, "pairs": {2: "count", 3: "count"}}
    facts = {"format": FORMAT_VERSION, "name": "structure"}
    export_network(network, example, ["answers", "relations"], free, facts, path)
