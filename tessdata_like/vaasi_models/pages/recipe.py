"""How the page network is trained and exported."""

import time
from collections.abc import Callable
from itertools import islice, pairwise
from pathlib import Path
from random import Random

import onnx
import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, max_pool2d

from vaasi.training.checkpoint import restore_checkpoint, save_checkpoint
from vaasi.training.optimizer import Optimizer
from vaasi.training.trainer import mixed_precision
from vaasi_models.onnx_export import export_network
from vaasi_models.pages.generator.batches import batches
from vaasi_models.pages.generator.words import FontLibrary
from vaasi_models.pages.maps import CELL, FORMAT_VERSION, INPUT_NAME, SIZE_STEP, Map
from vaasi_models.pages.network import PageNetwork

STEPS = 18_750
STEPS_PER_CHECKPOINT = 250
WARM_UP_STEPS = 100
DECAY_SHARE = 0.6  # the last part of a run, over which the rate falls to nothing
FROZEN_SHARE = 0.12  # the last part, in which batch statistics are fixed as they are in reading
CONTINUING_RATE = 0.15  # of the rate for a new network
MAX_GRADIENT_NORM = 1.0
END_WEIGHT = 3.0  # extra, near the ends of cores: gutters, cell gaps and lone digits
FLAG_WEIGHTS = {
    Map.LIGHT: 0.35, Map.HEADING: 0.06, Map.FACING: 0.3, Map.ROWS: 0.55, Map.PICTURE: 0.2,
    Map.SIDEWAYS: 0.3, Map.FINE: 0.1, Map.RULE_ACROSS: 0.5, Map.RULE_DOWN: 1.2,
}  # fmt: skip


def losses(maps: Tensor, targets: Tensor) -> Tensor:
    """Return the loss of the cores, of the heights, and of each flag. NaN targets are ignored."""
    is_known, targets = ~targets.isnan(), targets.nan_to_num()
    entropy = binary_cross_entropy_with_logits(maps, targets.clamp(0, 1), reduction="none")
    cores, found = targets[:, :CELL], maps[:, :CELL].sigmoid()
    on_core = cores.amax(1, keepdim=True)
    ends = max_pool2d(on_core.diff(dim=3, prepend=on_core[..., :1]).abs(), 3, 1, 1)
    dice = 1 - (2 * (cores * found).sum() + 1) / (cores.square().sum() + found.square().sum() + 1)
    core = (entropy[:, :CELL] * (1 + END_WEIGHT * ends)).mean() + 0.5 * dice
    # Whether an area is read in rows matters most between the cells of a row.
    emphasis = is_known.float()
    emphasis[:, Map.ROWS] = 0.3 + on_core[:, 0].amax(2, keepdim=True)
    counts = emphasis.sum((0, 2, 3)) + 1
    error = (maps[:, Map.HEIGHT] - targets[:, Map.HEIGHT]).abs() * is_known[:, Map.HEIGHT]
    flags = (entropy * emphasis).sum((0, 2, 3)) / counts
    return torch.cat([core[None], error.sum()[None] / counts[Map.HEIGHT], flags[Map.LIGHT :]])


def train(
    data: Path,
    checkpoint: Path,
    steps: int,
    report: Callable[[str], None],
    start: Path | None = None,
) -> PageNetwork:
    """Train from nothing or from a `start` model, or from where the checkpoint left off."""
    torch.manual_seed(0)
    network = PageNetwork().to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    if start:
        _load(network, start)
    rate = CONTINUING_RATE if start else 1
    optimizer = Optimizer(network, hidden=("down", "narrow", "up"))
    step, seconds = 0, 0.0
    if checkpoint.exists():
        step, seconds = restore_checkpoint(checkpoint, network, optimizer)
    source = batches(FontLibrary(data), Random(step))
    weights = torch.tensor([1, 0.4, *FLAG_WEIGHTS.values()])
    while step < steps:
        started, recent = time.process_time(), []
        for pages, targets in islice(source, min(STEPS_PER_CHECKPOINT, steps - step)):
            remaining = 1 - step / steps
            network.train(remaining > FROZEN_SHARE and not start).zero_grad()
            with mixed_precision():
                maps = network(torch.from_numpy(pages).to(memory_format=torch.channels_last))
            parts = losses(maps.float().contiguous(), torch.from_numpy(targets))
            (parts @ weights).backward()  # type: ignore[no-untyped-call]
            torch.nn.utils.clip_grad_norm_(network.parameters(), MAX_GRADIENT_NORM)
            step += 1
            with mixed_precision():
                optimizer.step(rate * min(step / WARM_UP_STEPS, 1, remaining / DECAY_SHARE))
            recent.append(parts.detach())
        seconds += time.process_time() - started
        save_checkpoint(checkpoint, network, optimizer, step, seconds)
        means = zip(
            ["core", *(m.name.lower() for m in Map)], torch.stack(recent).mean(0), strict=True
        )
        figures = "  ".join(f"{name} {loss:.3f}" for name, loss in means)
        report(f"step {step}/{steps}  {figures}  {seconds / 60:.1f} CPU minutes")
    if start:
        _average_with(network, start)
    return network  # type: ignore[no-any-return]


@torch.no_grad()
def _average_with(network: PageNetwork, path: Path) -> None:
    """Move halfway back to a model. A short run forgets rare kinds of page, and this does not."""
    _load(other := PageNetwork(), path)
    for own, theirs in zip(network.parameters(), other.parameters(), strict=True):
        own.lerp_(theirs, 0.5)


@torch.no_grad()
def _load(network: PageNetwork, path: Path) -> None:
    """Take an exported model's weights. Its batch statistics are folded into them, and so fixed."""
    graph = onnx.load(path).graph
    arrays = {e.name: torch.tensor(onnx.numpy_helper.to_array(e)) for e in graph.initializer}
    layers: list[nn.Module] = []  # in the order in which they run, which is the graph's
    convolutions = (each for each in network.modules() if isinstance(each, nn.Conv2d))
    hooks = [e.register_forward_hook(lambda layer, *_: layers.append(layer)) for e in convolutions]
    network.eval()(torch.zeros(1, 1, SIZE_STEP, SIZE_STEP))
    for hook in hooks:
        hook.remove()
    following = dict(pairwise(network.modules()))
    nodes = (node for node in graph.node if node.op_type == "Conv")
    for layer, (_, kernel, bias) in zip(layers, (node.input for node in nodes), strict=True):
        layer.get_parameter("weight").copy_(arrays[kernel])
        owner = following[layer] if layer.bias is None else layer
        owner.get_parameter("bias").copy_(arrays[bias])


def export(network: PageNetwork, path: Path) -> None:
    example = {INPUT_NAME: torch.zeros(1, 1, 2 * SIZE_STEP, 2 * SIZE_STEP)}
    free = {INPUT_NAME: {2: "height", 3: "width"}, "maps": {2: "rows", 3: "columns"}}
    facts = {"format": FORMAT_VERSION, "name": "pages"}
    export_network(network, example, ["maps"], free, facts, path)
