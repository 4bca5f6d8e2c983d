"""The page network: a small U-net, whose deepest level sees most of a page's width."""

import torch
from torch import Tensor, nn
from torch.nn.functional import interpolate

from vaasi_models.pages.maps import CHANNELS

WIDTHS = 24, 40, 56, 64  # channels at strides 4, 8, 16 and 32


def _convolution(
    inputs: int, outputs: int, stride: int = 1, dilation: tuple[int, int] = (1, 1), size: int = 3
) -> nn.Sequential:
    padding = (size - 1) // 2 * dilation[0], (size - 1) // 2 * dilation[1]
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, size, stride, padding, dilation, bias=False),
        nn.BatchNorm2d(outputs),
        nn.ReLU(inplace=True),
    )


class _Residual(nn.Module):
    def __init__(self, width: int, dilation: tuple[int, int]) -> None:
        super().__init__()
        self.branch = _convolution(width, width, dilation=dilation)

    def forward(self, features: Tensor) -> Tensor:
        # In bfloat16, oneDNN gives some dilated kernels a gradient that is not a number.
        with torch.autocast("cpu", enabled=False):
            total: Tensor = features + self.branch(features.float())
        return total


class PageNetwork(nn.Module):
    """Takes pages × 1 × height × width, and gives the channels of `maps.Map` for each cell."""

    def __init__(self) -> None:
        super().__init__()
        a, b, c, d = WIDTHS
        context = [_Residual(d, dilation) for dilation in [(1, 1), (1, 2), (2, 4), (1, 6), (1, 1)]]
        self.down = nn.ModuleList(
            [
                nn.Sequential(
                    _convolution(1, 8, 2, size=4), _convolution(8, a, 2), _convolution(a, a)
                ),
                nn.Sequential(_convolution(a, b, 2), _Residual(b, (1, 1))),
                nn.Sequential(_convolution(b, c, 2), _Residual(c, (1, 1)), _Residual(c, (2, 2))),
                nn.Sequential(_convolution(c, d, 2), *context),
            ]
        )
        self.narrow = nn.ModuleList(nn.Conv2d(i, o, 1) for i, o in [(d, c), (c, b), (b, a)])
        self.up = nn.ModuleList(_convolution(width, width) for width in (c, b, a))
        self.head = nn.Conv2d(a, CHANNELS, 1)
        # The maps of areas also get the wide view directly, which spares the fine levels.
        self.coarse_head = nn.Conv2d(b, CHANNELS, 1)

    def forward(self, pages: Tensor) -> Tensor:
        levels = [pages]
        for level in self.down:
            levels.append(level(levels[-1]))
        decoded = [levels.pop()]
        for narrow, up in zip(self.narrow, self.up, strict=True):
            decoded.append(up(levels.pop() + interpolate(narrow(decoded[-1]), scale_factor=2)))
        maps: Tensor = self.head(decoded[-1])
        return maps + interpolate(self.coarse_head(decoded[-2]), scale_factor=2)
