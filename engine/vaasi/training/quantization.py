"""Turning a line network to 8-bit arithmetic, which reads about half as fast again."""

import logging
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import onnx
from onnxruntime.quantization import QuantFormat, QuantType, quantize_dynamic, quantize_static

from vaasi.imaging.arrays import Floats
from vaasi.linemodel.model import INPUT_NAME

# Weights get seven bits, since eight overflow on processors without VNNI.
WEIGHTS = {"per_channel": True, "reduce_range": True, "weight_type": QuantType.QInt8}
# The first convolution has one channel, and is quicker in floats. Those along the line are added
# to their own input, and would lose more than they gain.
FIRST_LAYER, CONTEXT_LAYERS = "/features/features.0/", "/layers/"


class _Calibration:
    """Hands ONNX Runtime the inputs from which it learns the range of each layer."""

    def __init__(self, batches: Sequence[Floats]) -> None:
        self._inputs = iter([{INPUT_NAME: strips} for strips in batches])

    def get_next(self) -> dict[str, Floats] | None:
        return next(self._inputs, None)


def quantized(model: onnx.ModelProto, batches: Sequence[Floats]) -> onnx.ModelProto:
    """Quantize a model, given some typical inputs. Its scores stay floats."""
    names = [node.name for node in model.graph.node]
    kept = [name for name in names if name.startswith(FIRST_LAYER) or CONTEXT_LAYERS in name]
    with TemporaryDirectory() as folder:
        first, second = Path(folder, "first.onnx"), Path(folder, "second.onnx")
        logging.disable(logging.WARNING)  # it advises a step that these graphs do not need
        try:
            quantize_dynamic(model, first, ["LSTM", "MatMul"], **WEIGHTS)
            quantize_static(
                first,
                second,
                _Calibration(batches),
                QuantFormat.QOperator,
                ["Conv", "Relu"],
                activation_type=QuantType.QUInt8,
                nodes_to_exclude=kept,
                **WEIGHTS,
            )
        finally:
            logging.disable(logging.NOTSET)
        return onnx.load(second)
