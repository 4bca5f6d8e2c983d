"""Muon for the hidden matrices and AdamW for the rest.

PyTorch's own Muon takes no convolution kernels and works in bfloat16, which most CPUs emulate.
"""

import torch
from torch import Tensor, nn

PEAK_RATE = 4e-3
WEIGHT_DECAY = 0.04
MOMENTUM = 0.93
NEWTON_SCHULZ = 3.4445, -4.7750, 2.0315  # the coefficients published with Muon


def orthogonalize(matrix: Tensor) -> Tensor:
    """Bring all singular values near 1."""
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonalize(matrix.T).T
    a, b, c = NEWTON_SCHULZ
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(4):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, torch.addmm(gram, gram, gram, beta=b, alpha=c), matrix, beta=a)
    return matrix


class Optimizer:
    """Updates a network's weights. `hidden` names the layers whose matrices Muon takes."""

    def __init__(
        self, network: nn.Module, hidden: tuple[str, ...] = ("features", "memory")
    ) -> None:
        learnt = {name: each for name, each in network.named_parameters() if each.requires_grad}
        self.matrices = [
            weights
            for name, weights in learnt.items()
            if weights.ndim > 1 and weights.shape[1] > 1 and name.startswith(hidden)
        ]
        self.velocities = [torch.zeros_like(matrix) for matrix in self.matrices]
        taken = set(self.matrices)
        rest = [weights for weights in learnt.values() if weights not in taken]
        self.adam = torch.optim.AdamW(rest, betas=(0.9, 0.98), weight_decay=0.01, fused=True)

    @torch.no_grad()
    def step(self, share_of_peak_rate: float) -> None:
        rate = PEAK_RATE * share_of_peak_rate
        self.adam.param_groups[0]["lr"] = rate
        self.adam.step()
        for matrix, velocity in zip(self.matrices, self.velocities, strict=True):
            if matrix.grad is None:  # its layer has been frozen
                continue
            velocity.lerp_(matrix.grad, 1 - MOMENTUM)
            update = orthogonalize(matrix.grad.lerp(velocity, MOMENTUM).flatten(1))
            adam_sized = 0.2 * max(update.shape) ** 0.5
            matrix.mul_(1 - rate * WEIGHT_DECAY)
            matrix.sub_(update.reshape(matrix.shape), alpha=rate * adam_sized)
