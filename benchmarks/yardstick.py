"""Paths in the data folder, and its scorer, from which all accuracy figures come."""

import importlib.util
import os
import sys
from functools import cache
from pathlib import Path
from types import ModuleType

SHARED = Path(__file__).resolve().parents[2] / "shared"
SCANS = SHARED / "scans"


@cache
def scorer() -> ModuleType:
    """Load tools/compare.py, and let it find the `vaasi` of this environment."""
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    spec = importlib.util.spec_from_file_location("compare", SHARED / "tools" / "compare.py")
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
