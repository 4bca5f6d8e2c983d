"""The line network: convolutions, a layer that looks along the line, and CTC outputs."""

from torch import Tensor, autocast, channels_last, nn

from vaasi.training.recipe import Shape

ROWS_PER_FEATURE = 8


def _convolution(
    inputs: int, outputs: int, kernel: int = 3, stride: tuple[int, int] = (1, 1)
) -> nn.Sequential:
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, kernel // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class _Context(nn.Module):
    """A residual convolution along the line."""

    def __init__(self, channels: int, dilation: int) -> None:
        super().__init__()
        self.layers = nn.Sequential(
            nn.Conv2d(channels, channels, (1, 3), 1, (0, dilation), (1, dilation), bias=False),
            nn.BatchNorm2d(channels),
            nn.ReLU(inplace=True),
        )

    def forward(self, features: Tensor) -> Tensor:
        # In bfloat16, oneDNN gives some dilated kernels a gradient that is not a number.
        with autocast("cpu", enabled=False):
            context: Tensor = self.layers(features.float())
        return features + context


class LineNetwork(nn.Module):
    """Maps (lines, 1, height, width) to log-probabilities (lines, width / 4, classes)."""

    def __init__(self, shape: Shape, height: int, classes: int) -> None:
        super().__init__()
        first, second, third, *deeper = shape.channels
        self.features = nn.Sequential(
            _convolution(1, first, 5, (2, 2)),
            _convolution(first, second, 3, (2, 1)),
            _convolution(second, third, 3, (2, 2)),
            *map(_convolution, shape.channels[2:], deeper),
            nn.Conv2d(shape.channels[-1], shape.frame, (height // ROWS_PER_FEATURE, 1), bias=False),
            nn.BatchNorm2d(shape.frame),
            nn.ReLU(inplace=True),
            *(_Context(shape.frame, dilation) for dilation in shape.dilations),
        )
        self.memory = (
            nn.LSTM(shape.frame, shape.memory, bidirectional=True) if shape.memory else None
        )
        self.remembered = nn.Linear(2 * shape.memory, classes, bias=False) if shape.memory else None
        # The direct path speeds early learning, and keeps each output near its own ink.
        self.direct = nn.Linear(shape.frame, classes)

    def forward(self, strips: Tensor) -> Tensor:
        features = self.features(strips)
        if self.training:  # a gradient in another layout makes the layer below five times as slow
            features.register_hook(lambda each: each.contiguous(memory_format=channels_last))
        frames = features.squeeze(2).permute(2, 0, 1)
        scores: Tensor = self.direct(frames)
        if self.memory is not None and self.remembered is not None:
            scores = scores + self.remembered(self.memory(frames)[0])
        return scores.float().log_softmax(-1).transpose(0, 1)
