"""Checkpoints: a network, its optimizer's state and a run's progress, as plain arrays."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from vaasi.errors import ModelError
from vaasi.training.optimizer import Optimizer
from vaasi.util.atomic import replacing

FORMAT_VERSION = 1


def save_checkpoint(
    path: Path, network: nn.Module, optimizer: Optimizer, step: int, cpu_seconds: float
) -> None:
    arrays = {name: tensor.numpy() for name, tensor in _tensors(network, optimizer).items()}
    arrays["version"] = np.array(FORMAT_VERSION)
    arrays["progress"] = np.array([step, cpu_seconds])
    with replacing(path) as file:
        np.savez(file, allow_pickle=False, **arrays)


def restore_checkpoint(path: Path, network: nn.Module, optimizer: Optimizer) -> tuple[int, float]:
    """Load a checkpoint into a network and its optimizer. Return its step and CPU seconds."""
    for weights in network.parameters():
        weights.grad = torch.zeros_like(weights)
    optimizer.step(0)  # AdamW has no state to fill until it has taken a step
    try:
        with np.load(path) as arrays:
            if arrays["version"] > FORMAT_VERSION:
                raise ValueError("it is of a newer format")
            for name, tensor in _tensors(network, optimizer).items():
                tensor.copy_(torch.from_numpy(arrays[name]))
            step, cpu_seconds = arrays["progress"].tolist()
    except Exception as error:
        raise ModelError(f"{path}: cannot resume from it: {error}") from error
    return int(step), cpu_seconds


def _tensors(network: nn.Module, optimizer: Optimizer) -> dict[str, Tensor]:
    tensors = dict(network.state_dict())
    tensors |= {f"velocity/{i}": tensor for i, tensor in enumerate(optimizer.velocities)}
    for index, state in optimizer.adam.state_dict()["state"].items():
        tensors |= {f"adam/{index}/{name}": tensor for name, tensor in state.items()}
    return tensors
