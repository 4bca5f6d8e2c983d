"""Model files: writing a trained network as one, and taking it out again to train on."""

import io
import json
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
import onnx
import torch
from onnx import numpy_helper

from vaasi.errors import ModelError
from vaasi.imaging.arrays import Floats
from vaasi.imaging.strip import Geometry
from vaasi.linemodel.model import INPUT_NAME, LineModel, describe_model
from vaasi.training.batches import draw_pool
from vaasi.training.network import LineNetwork
from vaasi.training.quantization import quantized
from vaasi.training.recipe import Recipe, Shape
from vaasi.util.atomic import replacing

TRAINING_PREFIX = "training/"
SHAPE_KEY = "vaasi.shape"
CALIBRATION_BATCHES = 4


class StoredNetwork(NamedTuple):
    """What a model file holds for training to go on from."""

    name: str
    alphabet: str
    geometry: Geometry
    shape: Shape
    weights: dict[str, torch.Tensor]


def load_network(path: Path) -> StoredNetwork:
    described = LineModel(path)
    name, alphabet, geometry = described.name, described.alphabet, described.geometry
    model = onnx.load(path, load_external_data=False)
    metadata = {entry.key: entry.value for entry in model.metadata_props}
    if SHAPE_KEY not in metadata:
        raise ModelError(f"{path}: it holds no weights to train on from")
    weights = {
        tensor.name.removeprefix(TRAINING_PREFIX): torch.tensor(
            numpy_helper.to_array(tensor)
        ).float()
        for tensor in model.graph.initializer
        if tensor.name.startswith(TRAINING_PREFIX)
    }
    shape = Shape(**json.loads(metadata[SHAPE_KEY]))
    return StoredNetwork(name, alphabet, geometry, shape, weights)


def export(network: LineNetwork, recipe: Recipe, path: Path) -> None:
    graph = io.BytesIO()
    with warnings.catch_warnings():
        # The tracing exporter is deprecated, but only it keeps an LSTM's length free.
        warnings.simplefilter("ignore")
        torch.onnx.export(
            network.eval(),
            (torch.zeros(1, 1, recipe.geometry.height, 64),),
            graph,  # type: ignore[arg-type]
            input_names=[INPUT_NAME],
            output_names=["scores"],
            dynamic_axes={
                INPUT_NAME: {0: "lines", 3: "width"},
                "scores": {0: "lines", 1: "frames"},
            },
            opset_version=17,
            dynamo=False,
        )
    model = quantized(onnx.load_from_string(graph.getvalue()), _calibration_strips(recipe))
    # Unused by the graph: the weights as training had them, from which it can go on.
    for name, tensor in network.state_dict().items():
        if tensor.is_floating_point():
            weights = tensor.numpy().astype(np.float16 if tensor.ndim > 1 else np.float32)
            model.graph.initializer.append(numpy_helper.from_array(weights, TRAINING_PREFIX + name))
    metadata = describe_model(recipe.name, recipe.alphabet, recipe.geometry)
    onnx.helper.set_model_props(model, metadata | {SHAPE_KEY: json.dumps(vars(recipe.shape))})
    with replacing(path) as file:
        file.write(model.SerializeToString())


def _calibration_strips(recipe: Recipe) -> list[Floats]:
    pool = draw_pool(recipe.training, recipe.geometry, "calibration", CALIBRATION_BATCHES)
    return [batch.strips for batch in pool]
