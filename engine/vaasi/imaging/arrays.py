"""Names for arrays, which say what their values mean."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

# The element types are left open because OpenCV's stubs promise none for their results.
GreyImage: TypeAlias = NDArray[Any]
"""Rows by columns, uint8: 0 is black and 255 is white."""

InkMask: TypeAlias = NDArray[Any]
"""Rows by columns, uint8: 1 is ink and 0 is paper."""

Floats: TypeAlias = NDArray[Any]
Integers: TypeAlias = NDArray[Any]
