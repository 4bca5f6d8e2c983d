"""ONNX Runtime reads its telemetry setting as it loads, so that is when it is looked at."""

import os
import subprocess
import sys

import pytest

from support import SAMPLE

# The watcher ends the process before ONNX Runtime loads, so even a failing test sends nothing.
WATCH = """
import os, sys
class Watcher:
    def find_spec(self, name, *_):
        if name == "onnxruntime":
            os.write(2, f"setting: {os.environ.get('ORT_DISABLE_TELEMETRY')}\\n".encode())
            os._exit(1)
sys.meta_path.insert(0, Watcher())
"""


@pytest.mark.parametrize(
    ("code", "arguments"),
    [
        ("import vaasi; vaasi.read(sys.argv[1])", [SAMPLE]),
        ("from vaasi.cli import main; main()", ["read", "-j", "1", SAMPLE]),
        ("from vaasi_plugins.tesseract import main; main()", [SAMPLE, "-"]),
        ("import vaasi.plugin, onnxruntime", []),
    ],
    ids=["api", "worker", "tesseract", "plugin"],
)
def test_telemetry_is_off_before_onnx_runtime_loads(code, arguments, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(WATCH)
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    del environment["ORT_DISABLE_TELEMETRY"]
    command = [sys.executable, "-c", f"import sys; {code}", *arguments]
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert "setting: 1\n" in result.stderr
