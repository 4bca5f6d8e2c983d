"""Write a trained network as one ONNX file, with the facts that `open_onnx` reads."""

import io
import json
import warnings
from collections.abc import Mapping
from pathlib import Path

import onnx
import torch

from vaasi.util.atomic import replacing


def export_network(
    network: torch.nn.Module,
    example: Mapping[str, torch.Tensor],
    outputs: list[str],
    free_axes: dict[str, dict[int, str]],
    facts: dict[str, object],
    path: Path,
) -> None:
    """`example` has each input by its name, in the order that the network takes them."""
    graph = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the tracing exporter is deprecated, but needs no extras
        torch.onnx.export(
            network.eval(),
            tuple(example.values()),
            graph,  # type: ignore[arg-type]
            input_names=list(example),
            output_names=outputs,
            dynamic_axes=free_axes,
            opset_version=17,
            dynamo=False,
        )
    model = onnx.load_from_string(graph.getvalue())
    onnx.helper.set_model_props(model, {"vaasi": json.dumps(facts)})
    with replacing(path) as file:
        file.write(model.SerializeToString())
