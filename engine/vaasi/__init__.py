"""OCR for print, extended by plugins.

    >>> import vaasi
    >>> vaasi.read("page.png").text  # doctest: +SKIP

The names in `__all__`, here, in `vaasi.plugin` and in `vaasi.testing`, are the host's public ones.
Everything else may change, and so may any member whose name begins with an underscore.
"""

import os
from typing import TYPE_CHECKING

from vaasi.errors import InputError, ModelError, PluginError, UsageError, VaasiError
from vaasi.formats.results import load
from vaasi.grid.grid import Grid, GridCell
from vaasi.page import (
    Block,
    Box,
    Cell,
    Document,
    Glyph,
    Kind,
    Line,
    Omission,
    Page,
    Paragraph,
    Role,
    Segment,
    Table,
    Word,
)
from vaasi.util.version import __version__

if TYPE_CHECKING:
    from vaasi.engine import Engine, read

# ONNX Runtime sends telemetry unless this is set when it loads. Workers inherit the setting.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

__all__ = [
    "Block",
    "Box",
    "Cell",
    "Document",
    "Engine",
    "Glyph",
    "Grid",
    "GridCell",
    "InputError",
    "Kind",
    "Line",
    "ModelError",
    "Omission",
    "Page",
    "Paragraph",
    "PluginError",
    "Role",
    "Segment",
    "Table",
    "UsageError",
    "VaasiError",
    "Word",
    "__version__",
    "load",
    "read",
]


def __getattr__(name: str) -> object:
    # NumPy loads late so that the command line can limit its threads first.
    if name in {"Engine", "read"}:
        from vaasi import engine

        return getattr(engine, name)
    raise AttributeError(f"module 'vaasi' has no attribute {name!r}")
