"""Writing a trained network as a model file."""

import io
import warnings
from pathlib import Path

import onnx
import torch

from vaasi.linemodel.model import INPUT_NAME, describe_model
from vaasi.training.network import LineNetwork
from vaasi.training.recipe import Recipe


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
    model = onnx.load_from_string(graph.getvalue())
    onnx.helper.set_model_props(model, describe_model(recipe.alphabet, recipe.geometry))
    onnx.save(model, path)
