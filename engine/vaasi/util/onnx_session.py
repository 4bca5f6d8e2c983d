"""Open an ONNX model under ONNX Runtime, in the one way that all our models use."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from vaasi.errors import ModelError

METADATA_KEY = "vaasi"
# In protobuf: a tensor's field 13, `external_data`, with its length and the key "location".
_EXTERNAL_DATA = re.compile(rb"\x6a[\x80-\xff]?[\x00-\x7f]\n\x08location\x12")


class OnnxModel(NamedTuple):
    """An `onnxruntime.InferenceSession`, and the JSON object under its metadata key `vaasi`."""

    session: Any
    metadata: dict[str, Any]


def open_onnx(
    path: Path, *, kind: str = "model", max_format: int = 1, optimize: bool = True
) -> OnnxModel:
    """Open a model to run on one CPU thread for each call. Threads may share the session.

    To `optimize` its graph more than doubles the time to open it, which small inputs never repay.
    Raises `ModelError` if the file is unreadable, is no vaasi `kind`, or has a `format` in its
    metadata that is above `max_format`.
    """
    return open_graph(read_graph(path, kind), path, kind, max_format, optimize)


def read_graph(path: Path, kind: str) -> bytes:
    """Return the contents of a model's file."""
    try:
        graph = path.read_bytes()
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror}") from error
    # Such weights would be sought in the current folder, and be outside the model's digest.
    if b"\x08location" in graph and _EXTERNAL_DATA.search(graph):
        raise ModelError(
            f"{path}: its weights are in another file, and a {kind} must be one file; "
            "join them with `onnx.save(onnx.load(IN), OUT)`"
        )
    return graph


def open_graph(graph: bytes, path: Path, kind: str, max_format: int, optimize: bool) -> OnnxModel:
    """Do as `open_onnx` does, with the contents that were read from `path`."""
    import onnxruntime

    # Importing vaasi turns telemetry off, but a program may have loaded ONNX Runtime before that.
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    # Whole lines and pages run side by side, which scales better than threads within one.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False  # a plan for each size of input would be kept for ever
    if not optimize:
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.log_severity_level = 4
    try:
        session = onnxruntime.InferenceSession(graph, options, ["CPUExecutionProvider"])
        metadata = json.loads(session.get_modelmeta().custom_metadata_map[METADATA_KEY])
        if metadata.get("format", 1) <= max_format:
            return OnnxModel(session, metadata)
    except Exception as error:  # ONNX Runtime's errors share no narrower base
        raise ModelError(f"{path}: damaged, or not a vaasi {kind}") from error
    raise ModelError(f"{path}: model format {metadata['format']} needs a newer vaasi")
