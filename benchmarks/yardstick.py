"""Paths in the data folder, and its scorers, from which all accuracy figures come."""

import importlib
import os
import sys
from functools import cache
from pathlib import Path
from types import ModuleType

SHARED = Path(__file__).resolve().parents[2] / "shared"
SCANS = SHARED / "scans"


@cache
def tool(name: str) -> ModuleType:
    """Load a module of tools/, and let it find the `vaasi` of this environment."""
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    sys.path.append(str(SHARED / "tools"))  # they import one another
    return importlib.import_module(name)


def scorer() -> ModuleType:
    return tool("compare")
